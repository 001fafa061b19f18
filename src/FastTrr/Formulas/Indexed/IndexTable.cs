namespace FastTrr.Formulas.Indexed;

/// <summary>The values of the indices in each term of a sum.</summary>
internal sealed class IndexTable(int terms, IReadOnlyDictionary<string, double[]> indices)
{
    /// <summary>A formula outside all sums has one term, and no indices.</summary>
    public static IndexTable Single { get; } = new(1, new Dictionary<string, double[]>());

    public int Terms => terms;

    /// <summary>Null if there is no such index.</summary>
    public double[]? Find(string index) => indices.GetValueOrDefault(index);

    /// <summary>The index values of one term, such as "i = 3, j = 4".</summary>
    public string Describe(int term) =>
        string.Join(", ", indices.Select(index => FormattableString.Invariant($"{index.Key} = {index.Value[term]}")));

    /// <summary>A table whose terms are those at some positions of this one, with one more index.</summary>
    public IndexTable Extended(int[] parents, string index, double[] values)
    {
        var extended = indices.ToDictionary(column => column.Key, column => Picked(column.Value, parents));
        extended[index] = values;
        return new IndexTable(parents.Length, extended);
    }

    /// <summary>The different combinations of some of the indices, and which of them each term has.</summary>
    public (IndexTable Distinct, int[] CombinationOfTerm) Project(IEnumerable<string> names)
    {
        string[] kept = [.. names.Where(indices.ContainsKey)];
        int[] combinations = new int[terms];
        List<int> firstTerms = [0];
        foreach (string index in kept)
        {
            firstTerms = Refine(combinations, indices[index]);
        }

        var distinct = kept.ToDictionary(index => index, index => Picked(indices[index], [.. firstTerms]));
        return (new IndexTable(firstTerms.Count, distinct), combinations);
    }

    private static double[] Picked(double[] values, int[] positions) => Array.ConvertAll(positions, at => values[at]);

    /// <summary>Splits the combinations by the value of one more index. Returns the first term of each.</summary>
    private static List<int> Refine(int[] combinations, double[] values)
    {
        Dictionary<(int Combination, double Value), int> refined = [];
        List<int> firstTerms = [];
        for (int term = 0; term < combinations.Length; term++)
        {
            var key = (combinations[term], values[term]);
            if (refined.TryAdd(key, firstTerms.Count))
            {
                firstTerms.Add(term);
            }

            combinations[term] = refined[key];
        }

        return firstTerms;
    }
}
