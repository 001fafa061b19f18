using System.Text.RegularExpressions;

namespace FastTrr.Tests;

/// <summary>Holds the source to what docs/architecture.md says of it.</summary>
public partial class ArchitectureTests
{
    private const int LongestLine = 120;

    private static readonly string Root = FindRoot();

    /// <summary>The first cell of a table's row: a project, or one of its folders.</summary>
    [GeneratedRegex(@"^\| `(src/[\w.]+|\w+)` \|", RegexOptions.Multiline)]
    private static partial Regex TableRow { get; }

    [GeneratedRegex(@"^public [a-z ]*(?:class|struct|record|enum|interface) (\w+)", RegexOptions.Multiline)]
    private static partial Regex PublicType { get; }

    /// <summary>Comments and strings, which may name anything.</summary>
    [GeneratedRegex(@"//.*|""(?:[^""\\\n]|\\.)*""")]
    private static partial Regex Prose { get; }

    [Fact]
    public void ThePageListsEveryFolder()
    {
        var actual = Directory.GetDirectories(Path.Join(Root, "src")).SelectMany(Directory.GetDirectories);

        Assert.Equal(actual.Order(), ListedFolders().Order());
    }

    [Fact]
    public void FoldersUseOnlyThoseListedBeforeThem()
    {
        foreach (var project in ListedFolders().GroupBy(Path.GetDirectoryName))
        {
            string[] folders = [.. project];
            for (int later = 1; later < folders.Length; later++)
            {
                Assert.Empty(FilesThatUse(folders[later], among: folders[..later].SelectMany(SourceFiles)));
            }
        }
    }

    [Fact]
    public void OnlyAKindsOwnFolderAndReaderKnowIt()
    {
        string[] kinds = Directory.GetDirectories(Path.Join(Root, "src", "FastTrr", "Systems"));
        Assert.NotEmpty(kinds);
        foreach (string kind in kinds)
        {
            string reader = Path.Join(Root, "src", "FastTrr.IO", "Studies", Path.GetFileName(kind));
            var others = SourceFiles(Path.Join(Root, "src")).Except(SourceFiles(kind)).Except(SourceFiles(reader));

            Assert.Empty(FilesThatUse(kind, among: others));
        }
    }

    [Theory]
    [InlineData("src")]
    [InlineData("tests")]
    [InlineData("bench")]
    public void EveryLineFitsOnAScreen(string folder)
    {
        var tooLong =
            from file in SourceFiles(Path.Join(Root, folder))
            from line in File.ReadLines(file).Index()
            where line.Item.Length > LongestLine
            select $"{Path.GetFileName(file)}:{line.Index + 1}";

        Assert.Empty(tooLong);
    }

    private static string FindRoot()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Join(folder.FullName, "FastTrr.sln")))
        {
            folder = folder.Parent;
        }

        return folder.FullName;
    }

    private static IEnumerable<string> ListedFolders()
    {
        string page = File.ReadAllText(Path.Join(Root, "docs", "architecture.md"));
        string project = "";
        foreach (string name in TableRow.Matches(page).Select(row => row.Groups[1].Value))
        {
            if (name.Contains('/'))
            {
                project = name;
                continue;
            }

            yield return Path.GetFullPath(Path.Join(Root, project, name));
        }
    }

    private static string[] SourceFiles(string folder) =>
        Directory.GetFiles(folder, "*.cs", SearchOption.AllDirectories);

    private static string CodeOf(string file) => Prose.Replace(File.ReadAllText(file), "");

    /// <summary>Internal types need their folder's namespace. Public ones share the root, so they go by name.</summary>
    private static IEnumerable<string> FilesThatUse(string folder, IEnumerable<string> among)
    {
        string name = Path.GetFileName(folder);
        List<string> uses = [$@"using FastTrr(\.IO|\.Cli|\.Systems)?\.{name}\b", $@"(?<![\w.]){name}\.[A-Z]\w+\."];
        foreach (Match type in SourceFiles(folder).SelectMany(file => PublicType.Matches(CodeOf(file))))
        {
            // A kind's folder holds a part of Study, which is not the kind's own.
            if (!type.Value.Contains("partial") || Path.GetFileName(Path.GetDirectoryName(folder)) != "Systems")
            {
                uses.Add(UseOf(type.Groups[1].Value));
            }
        }

        var anyUse = new Regex(string.Join('|', uses));
        return among.Where(file => anyUse.IsMatch(CodeOf(file)));
    }

    /// <summary>The type is constructed, asked for a member, declared, or given as a type argument.</summary>
    private static string UseOf(string type) => $@"(?<![\w.])(new {type}\b|{type}(\.\w|\?? [a-z]\w*[,);]|>))";
}
