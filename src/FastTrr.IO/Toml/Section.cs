namespace FastTrr.IO.Toml;

/// <summary>A TOML table, in the order of its file.</summary>
internal sealed class Section : OrderedDictionary<string, Node>
{
    /// <summary>A table of plain values. Nulls are left out.</summary>
    public static Section Of(params IEnumerable<(string Key, object? Value)> entries)
    {
        var section = new Section();
        foreach (var (key, value) in entries)
        {
            if (value is not null)
            {
                section.Add(key, value as Node ?? new Node(value));
            }
        }

        return section;
    }
}
