namespace FastTrr;

/// <summary>Input that cannot be used. The message names the cause and is written for the user.</summary>
public sealed class InputException : Exception
{
    internal InputException(string message)
        : base(message)
    {
    }

    /// <summary>The study key at fault, such as <c>run.epsilon</c>, from which a file reader finds the line.</summary>
    internal string? Key { get; private init; }

    /// <summary>The position of the fault within the key's list.</summary>
    internal int? Item { get; private init; }

    /// <summary>What is wrong, without the key.</summary>
    internal string Cause => Key is null ? Message : Message[(Key.Length + 2)..];

    internal static InputException At(string key, FormattableString cause, int? item = null) =>
        new($"{key}: {FormattableString.Invariant(cause)}") { Key = key, Item = item };

    internal static InputException Because(FormattableString cause) => new(FormattableString.Invariant(cause));
}
