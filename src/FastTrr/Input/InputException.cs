using static System.FormattableString;

namespace FastTrr;

/// <summary>Input that cannot be used. The message names the cause and is written for the user.</summary>
public sealed class InputException : Exception
{
    private InputException(string? key, string cause, int? item)
        : base(key is null ? cause : $"{key}: {cause}")
    {
        Key = key;
        Cause = cause;
        Item = item;
    }

    /// <summary>The study key at fault, such as <c>run.epsilon</c>, from which a file reader finds the line.</summary>
    internal string? Key { get; }

    /// <summary>What is wrong, without the key.</summary>
    internal string Cause { get; }

    /// <summary>The position of the fault within the key's list.</summary>
    internal int? Item { get; }

    /// <summary>A fault in the value of a key. Numbers in the cause are written the same in every locale.</summary>
    internal static InputException At(string key, FormattableString cause, int? item = null) =>
        new(key, Invariant(cause), item);

    /// <summary>The same for a cause in two parts, which are joined by a space.</summary>
    internal static InputException At(string key, FormattableString cause, FormattableString more, int? item = null) =>
        At(key, $"{cause} {more}", item);

    /// <summary>A fault that belongs to no key.</summary>
    internal static InputException Because(FormattableString cause) => new(key: null, Invariant(cause), item: null);

    /// <summary>The same for a cause in two parts, which are joined by a space.</summary>
    internal static InputException Because(FormattableString cause, FormattableString more) =>
        Because($"{cause} {more}");
}
