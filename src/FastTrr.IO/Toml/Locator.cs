namespace FastTrr.IO.Toml;

/// <summary>Remembers where each key's values were written, and puts the file and line on the library's complaints about them.</summary>
internal sealed class Locator(string source)
{
    private readonly Dictionary<string, Func<int?, string>> places = [];

    public void Add(string key, Node node) => places[key] = item => (item is { } i && node.Value is List<Node> list && i < list.Count ? list[i] : node).Place;

    public void Add(string section, KeySet keys)
    {
        foreach (var (key, node) in keys.Present)
        {
            Add($"{section}.{key}", node);
        }
    }

    /// <summary>For a key whose items are the rows of another file.</summary>
    public void Add(string key, string file, IReadOnlyList<long> lines) => places[key] = item => item < lines.Count ? $"{file}:{lines[item.Value]}: {key}" : $"{file}: {key}";

    public T Guard<T>(Func<T> build)
    {
        try
        {
            return build();
        }
        catch (InputException fault) when (fault.Key is { } key)
        {
            throw InputException.Because($"{(places.TryGetValue(key, out var place) ? place(fault.Item) : $"{source}: {key}")}: {fault.Cause}");
        }
    }
}
