using FastTrr.Input;
using FastTrr.IO.Matrices;
using FastTrr.IO.Toml;

namespace FastTrr.IO.Studies.Jump;

/// <summary>Reads <c>[system]</c> into a network, and the values that are given for its states.</summary>
internal sealed class NetworkReader
{
    private readonly Document document;
    private readonly Dictionary<string, List<double>> columns = [];
    private readonly bool orderIsKnown;

    /// <param name="system">The table.</param>
    /// <param name="valueNodes">V and the observables, some of which may name columns of the state table.</param>
    /// <param name="document">The file.</param>
    public NetworkReader(Node system, IEnumerable<Node> valueNodes, Document document)
    {
        this.document = document;
        var keys = new KeySet(system, "kind", "beta", "states", "transitions", "rate_matrix", "orientation", "repair_balance");
        document.Locator.Add("system", keys);
        if ((keys["transitions"] is null) == (keys["rate_matrix"] is null) || (keys["orientation"] is not null && keys["rate_matrix"] is null))
        {
            throw system.Fault($"give either transitions, or a rate_matrix and perhaps its orientation");
        }

        IReadOnlyList<string>? states = keys["states"] switch
        {
            null => null,
            { Value: List<Node> names } => [.. names.Select(name => name.AsText())],
            var table => ReadStateTable(table, [.. valueNodes.Select(node => node.Value).OfType<string>().Distinct()]),
        };
        var transitions = keys["rate_matrix"] is { } file ? ReadMatrix(file, keys["orientation"], ref states) : new TransitionReader(document).Read(keys.Required("transitions"));
        orderIsKnown = states is not null;
        states ??= [.. transitions.SelectMany(transition => (string[])[transition.From, transition.To]).Distinct()];
        Network = new Network(states, transitions, keys["beta"]?.AsNumber() ?? 1, keys["repair_balance"]?.AsFlag() ?? false);
    }

    public Network Network { get; }

    /// <summary>A value for each state: by name, as a list in state order, or as a column's name.</summary>
    public IEnumerable<double> Values(Node? node, string key)
    {
        double[] values = new double[Network.States.Count];
        switch (node?.Value)
        {
            case null or 0L or 0.0:
                return values;
            case List<Node> list:
                if (!orderIsKnown)
                {
                    document.Notices.Add($"{key} follows the states in the order in which the transitions first name them: {string.Join(", ", Network.States.Take(8))}{(values.Length > 8 ? ", …" : ".")}");
                }

                return list.Select(item => item.AsNumber());
            case string column:
                return columns.GetValueOrDefault(column) ?? throw node.Fault($"{Spelling.Quote(column)} names a column, but system.states is not a table file");
            case Section named:
                foreach (var (state, value) in named)
                {
                    document.Locator.Add(key, value);
                    values[Network.IndexOf(state, key)] = value.AsNumber();
                }

                document.Locator.Add(key, node);
                return values;
            default:
                throw node.Fault($"expected values by state such as {{ A = 1 }}, a list, or a column's name");
        }
    }

    private List<string> ReadStateTable(Node node, string[] wanted)
    {
        using var table = document.OpenTable(node, ["state"], numeric: false);
        int name = table.Require("state");
        var targets = wanted.Select(column => (At: table.Require(column), Values: columns[column] = [])).ToList();
        List<string> states = [];
        List<long> lines = [];
        while (states.Count <= Limits.States && table.MoveNext())
        {
            states.Add(table.Text(name).ToString());
            lines.Add(table.Line);
            targets.ForEach(target => target.Values.Add(table.Number(target.At)));
        }

        document.Locator.Add(Network.StatesKey, table.Name, lines);
        return states;
    }

    private List<Transition> ReadMatrix(Node file, Node? orientation, ref IReadOnlyList<string>? states)
    {
        var matrix = MatrixFile.Read(document.ExistingFile(file), document.Notices);
        document.Locator.Add(Network.TransitionsKey, file);
        states ??= matrix.Labels ?? [.. Enumerable.Range(1, matrix.Size).Select(i => $"{i}")];

        // Labels that are the states' names are followed, in whatever order. Others, such as 0, 1, 2, only count positions.
        bool labelled = matrix.Labels?.Intersect(states).Any() == true && (matrix.Labels.ToHashSet().SetEquals(states) || !matrix.Labels.All(label => label.All(char.IsAsciiDigit)));
        return states.Count == matrix.Size
            ? new RateMatrix(matrix, orientation, document.Notices).Transitions(labelled ? matrix.Labels! : states)
            : throw file.Fault($"the matrix has {matrix.Size} states, but system.states has {states.Count}");
    }
}
