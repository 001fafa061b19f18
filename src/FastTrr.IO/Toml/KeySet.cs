using FastTrr.Input;

namespace FastTrr.IO.Toml;

/// <summary>A table whose keys are fixed. They match in any letter case, and any other key is an error.</summary>
internal sealed class KeySet
{
    private readonly Node table;
    private readonly Dictionary<string, Node> found = [];

    public KeySet(Node table, params string[] known)
    {
        this.table = table;
        foreach (var (key, node) in table.AsSection())
        {
            int index = Spelling.IndexOf(known, key.Replace('-', '_'));
            if (index < 0)
            {
                throw node.Fault($"unknown key{Spelling.Hint(key, known)}");
            }

            if (!found.TryAdd(known[index], node))
            {
                throw node.Fault($"the key is repeated");
            }
        }
    }

    public IEnumerable<KeyValuePair<string, Node>> Present => found;

    public Node? this[string key] => found.GetValueOrDefault(key);

    public Node Required(string key) => this[key] ?? throw table.Fault($"the key '{key}' is missing");

    /// <summary>A table under a key, or an empty one if it is absent.</summary>
    public Node Table(string key) => this[key] ?? table with { Value = new Section(), Key = key };

    /// <summary>Lets options win over the file.</summary>
    public KeySet Override(IReadOnlyDictionary<string, string> options)
    {
        foreach (var (key, text) in options)
        {
            found[key] = new Node(text, key, Source: "--" + key.Replace('_', '-'));
        }

        return this;
    }
}
