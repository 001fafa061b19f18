namespace FastTrr.IO.Toml;

/// <summary>
/// Remembers where each key's values were written, and puts the file and line on the library's complaints about them.
/// </summary>
internal sealed class Locator(string source)
{
    private readonly Dictionary<string, PlaceOfItem> places = [];

    /// <summary>Says where an item of a key's list was written, or the whole value if no item is given.</summary>
    private delegate string PlaceOfItem(int? item);

    public void Add(string key, Node node) => places[key] = item => PlaceInNode(node, item);

    public void Add(string section, KeySet keys)
    {
        foreach (var (key, node) in keys.Present)
        {
            Add($"{section}.{key}", node);
        }
    }

    /// <summary>For a key whose items are the rows of another file.</summary>
    public void Add(string key, string file, IReadOnlyList<long> lines) =>
        places[key] = item => $"{PlaceInFile(file, lines, item)}: {key}";

    /// <summary>Calls the library. If it objects to a key, the complaint says where that key was written.</summary>
    public T Guard<T>(Func<T> build)
    {
        try
        {
            return build();
        }
        catch (InputException fault) when (fault.Key is not null)
        {
            throw InputException.Because($"{PlaceOf(fault.Key, fault.Item)}: {fault.Cause}");
        }
    }

    public void Guard(Action check) => Guard(() =>
    {
        check();
        return true;
    });

    private static string PlaceInNode(Node node, int? item)
    {
        if (node.Value is List<Node> list && item < list.Count)
        {
            return list[item.Value].Place;
        }

        return node.Place;
    }

    private static string PlaceInFile(string file, IReadOnlyList<long> lines, int? item) =>
        item < lines.Count ? $"{file}:{lines[item.Value]}" : file;

    private string PlaceOf(string key, int? item) =>
        places.TryGetValue(key, out var placeOf) ? placeOf(item) : $"{source}: {key}";
}
