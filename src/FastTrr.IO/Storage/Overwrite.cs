using FastTrr.IO.Text;

namespace FastTrr.IO.Storage;

/// <summary>
/// The one rule for what may be written over or deleted. An input never may, and a file that FastTrr did not write
/// only when the user insists. <see cref="StagedFiles"/> applies it to every change.
/// </summary>
/// <param name="MayReplaceOwn">Whether FastTrr's own files may go.</param>
/// <param name="MayReplaceOthers">Whether the rest may too, but for the inputs.</param>
internal sealed record Overwrite(bool MayReplaceOwn, bool MayReplaceOthers)
{
    /// <summary>How the user insists, for messages.</summary>
    public string HowToForce { get; init; } = "use --force";

    public static Overwrite OwnFiles(bool force) => new(MayReplaceOwn: true, MayReplaceOthers: force);

    public static Overwrite Nothing(bool force) => new(MayReplaceOwn: force, MayReplaceOthers: force);

    /// <summary>Those of the paths that lead to an input.</summary>
    public static IEnumerable<string> InputsAmong(IEnumerable<string> paths)
    {
        // There may be thousands of inputs, and usually nothing to compare them with.
        var inputs = new Lazy<HashSet<string>>(() => [.. Inputs.All.Select(FileIdentity.Of)]);
        return paths.Where(path => File.Exists(path) && inputs.Value.Contains(FileIdentity.Of(path)));
    }

    /// <summary>Throws an input error unless whatever lies at these paths may go.</summary>
    public void Check(IEnumerable<string> paths)
    {
        string[] taken = [.. paths.Where(Path.Exists)];
        string? input = InputsAmong(taken).FirstOrDefault();
        if (input is not null)
        {
            throw InputException.Because(
                $"{input} is one of the inputs, which are never replaced; write the output elsewhere");
        }

        foreach (string path in taken)
        {
            CheckOwner(path);
        }
    }

    private void CheckOwner(string path)
    {
        if (Directory.Exists(path))
        {
            throw InputException.Because($"{path}: is a folder");
        }

        if (MayReplaceOthers)
        {
            return;
        }

        string remedy = $"write the output elsewhere, or {HowToForce} to replace it";
        if (!MayReplaceOwn)
        {
            throw InputException.Because($"{path} exists; {remedy}");
        }

        if (!Authorship.IsOwn(path))
        {
            throw InputException.Because($"{path} exists, and is not as FastTrr wrote it; {remedy}");
        }
    }
}
