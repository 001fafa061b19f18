using System.Text.RegularExpressions;

namespace FastTrr.Tests;

public partial class ArchitectureTests
{
    [GeneratedRegex(@"^\| `(src/[\w.]+|\w+)` \|", RegexOptions.Multiline)]
    private static partial Regex TableRow { get; }

    [GeneratedRegex(@"^(?:public|internal) [a-z ]*(?:class|struct|record|enum|interface) (\w+)", RegexOptions.Multiline)]
    private static partial Regex Declaration { get; }

    /// <summary>Comments and strings, which may name anything.</summary>
    [GeneratedRegex(@"//.*|""(?:[^""\\\n]|\\.)*""")]
    private static partial Regex Prose { get; }

    [Fact]
    public void FoldersUseOnlyThoseListedBeforeThem()
    {
        var root = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Join(root.FullName, "FastTrr.sln")))
        {
            root = root.Parent;
        }

        List<string> folders = [];
        string project = "";
        foreach (string name in TableRow.Matches(File.ReadAllText(Path.Join(root.FullName, "docs", "architecture.md"))).Select(row => row.Groups[1].Value))
        {
            project = name.Contains('/') ? Path.Join(root.FullName, name) : project;
            folders.AddRange(name.Contains('/') ? [] : [Path.Join(project, name)]);
        }

        Assert.Equal(Directory.GetDirectories(Path.Join(root.FullName, "src")).SelectMany(Directory.GetDirectories).Select(Path.GetFullPath).Order(), folders.Select(Path.GetFullPath).Order());
        string[] code = [.. folders.Select(folder => Prose.Replace(string.Concat(Directory.GetFiles(folder, "*.cs", SearchOption.AllDirectories).Select(File.ReadAllText)), ""))];
        var upward =
            from later in Enumerable.Range(0, folders.Count)
            from earlier in Enumerable.Range(0, later)
            where Path.GetDirectoryName(folders[earlier]) == Path.GetDirectoryName(folders[later])
            from pattern in Uses(Path.GetFileName(folders[later]), code[later])
            where Regex.IsMatch(code[earlier], pattern)
            select $"{folders[earlier]} uses {pattern}";
        Assert.Empty(upward);
    }

    /// <summary>Internal types need their folder's namespace. Public ones share the root namespace, so they are sought by name.</summary>
    private static IEnumerable<string> Uses(string folder, string code) => Declaration.Matches(code)
        .Where(match => match.Value.StartsWith("public", StringComparison.Ordinal))
        .Select(match => $@"(?<![\w.])(new {match.Groups[1].Value}\b|{match.Groups[1].Value}(\.\w|\?? [a-z]\w*[,);]|>))")
        .Append($@"using FastTrr(\.IO|\.Cli)?\.{folder}\b|(?<![\w.]){folder}\.[A-Z]\w+\.");
}
