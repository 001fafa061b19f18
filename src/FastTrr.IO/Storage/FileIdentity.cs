namespace FastTrr.IO.Storage;

/// <summary>Tells which file a path leads to, however it is spelt or linked.</summary>
internal static class FileIdentity
{
    /// <summary>Where Linux, too, takes a chain of links for a loop.</summary>
    private const int MostLinks = 40;

    /// <summary>Equal for two paths to the same file.</summary>
    public static string Of(string path)
    {
        string fullPath = Path.GetFullPath(path);
        if (OperatingSystem.IsLinux())
        {
            return Libc.InodeOf(fullPath) ?? WithoutLinks(fullPath);
        }

        // Other systems ignore letter case. Their hard links go unnoticed, but a rename leaves such a twin unharmed.
        return WithoutLinks(fullPath).ToUpperInvariant();
    }

    /// <summary>The same place, reached through no symbolic link.</summary>
    public static string WithoutLinks(string fullPath, int linksLeft = MostLinks)
    {
        string? parent = Path.GetDirectoryName(fullPath);
        if (parent is null || linksLeft == 0)
        {
            return fullPath;
        }

        string folder = WithoutLinks(parent, linksLeft);
        string path = Path.Join(folder, Path.GetFileName(fullPath));
        string? target = new FileInfo(path).LinkTarget;
        return target is null ? path : WithoutLinks(Path.GetFullPath(target, folder), linksLeft - 1);
    }

    public static bool IsLink(string path) => new FileInfo(path).LinkTarget is not null;
}
