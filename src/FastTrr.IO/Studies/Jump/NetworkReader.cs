using FastTrr.Input;
using FastTrr.IO.Matrices;
using FastTrr.IO.Toml;

namespace FastTrr.IO.Studies.Jump;

/// <summary>Reads <c>[system]</c> into a network, and the values that are given for its states.</summary>
internal sealed class NetworkReader
{
    /// <summary>Enough states for a notice to show their order, and few enough for one line.</summary>
    private const int StatesInNotice = 8;

    private static readonly string[] Keys =
        ["kind", "beta", "states", "transitions", "rate_matrix", "orientation", "repair_balance"];

    private readonly Document document;

    /// <summary>The columns of the state table that V and the observables name.</summary>
    private readonly Dictionary<string, List<double>> columns = [];

    /// <summary>False if the states are known only from the transitions that name them.</summary>
    private readonly bool orderIsKnown;

    /// <param name="system">The table.</param>
    /// <param name="valueNodes">V and the observables, some of which may name columns of the state table.</param>
    /// <param name="document">The file.</param>
    public NetworkReader(Node system, IEnumerable<Node> valueNodes, Document document)
    {
        this.document = document;
        var keys = new KeySet(system, Keys);
        document.Locator.Add("system", keys);
        RequireOneSourceOfRates(system, keys);

        IReadOnlyList<string>? states = ReadStates(keys["states"], valueNodes);
        List<Transition> transitions;
        if (keys["rate_matrix"] is { } file)
        {
            Matrix matrix = ReadMatrix(file);
            states ??= StatesOf(matrix);
            transitions = TransitionsOf(matrix, states, file, keys["orientation"]);
        }
        else
        {
            transitions = new TransitionReader(document).Read(keys.Required("transitions"));
        }

        orderIsKnown = states is not null;
        double beta = document.OptionalNumber(keys["beta"]) ?? 1;
        bool repairBalance = keys["repair_balance"]?.AsFlag() ?? false;
        Network = new Network(states ?? StatesOf(transitions), transitions, beta, repairBalance);
    }

    public Network Network { get; }

    /// <summary>A value for each state: by name, as a list in state order, or as a column's name.</summary>
    public IEnumerable<double> Values(Node? node, string key) => node?.Value switch
    {
        null or 0L or 0.0 => new double[Network.States.Count],
        List<Node> list => ValuesInOrder(list, key),
        string column => ValuesInColumn(node, column),
        Section named => ValuesByName(node, named, key),
        _ => throw node.Fault($"expected values by state such as {{ A = 1 }}, a list, or a column's name"),
    };

    private static void RequireOneSourceOfRates(Node system, KeySet keys)
    {
        bool hasTransitions = keys["transitions"] is not null;
        bool hasMatrix = keys["rate_matrix"] is not null;
        bool hasStrayOrientation = keys["orientation"] is not null && !hasMatrix;
        if (hasTransitions == hasMatrix || hasStrayOrientation)
        {
            throw system.Fault($"give either transitions, or a rate_matrix and perhaps its orientation");
        }
    }

    private static IReadOnlyList<string> StatesOf(Matrix matrix) =>
        matrix.Labels ?? [.. Enumerable.Range(1, matrix.Size).Select(number => $"{number}")];

    private static IEnumerable<string> StatesOf(List<Transition> transitions) =>
        transitions.SelectMany(transition => new[] { transition.From, transition.To }).Distinct();

    /// <summary>The first few of a list, and its end as a sentence's.</summary>
    private static string FirstFew(IEnumerable<string> items, int count) =>
        string.Join(", ", items.Take(StatesInNotice)) + (count > StatesInNotice ? ", …" : ".");

    /// <summary>
    /// The state of each row of a matrix. Labels that are the states' names are followed, in whatever order.
    /// Others, such as 0, 1, 2, only count positions, and a notice shows what became of them.
    /// </summary>
    private IReadOnlyList<string> StatesOfRows(Matrix matrix, IReadOnlyList<string> states, Node file)
    {
        if (matrix.Labels is not { } labels || labels.ToHashSet().SetEquals(states))
        {
            return matrix.Labels ?? states;
        }

        bool areNumbers = labels.All(label => label.All(char.IsAsciiDigit));
        bool onlyCaseDiffers = labels.SequenceEqual(states, StringComparer.OrdinalIgnoreCase);
        if (!areNumbers && !onlyCaseDiffers && labels.Intersect(states, StringComparer.OrdinalIgnoreCase).Any())
        {
            if (labels.Except(states).FirstOrDefault() is not string stray)
            {
                throw file.Fault($"the matrix gives one label twice");
            }

            throw file.Fault($"label {Spelling.Quote(stray)} is not in system.states{Spelling.Hint(stray, states)}");
        }

        string pairs = FirstFew(labels.Zip(states, (label, state) => $"{label} is {state}"), states.Count);
        document.Notices.Add($"{matrix.Name}: its labels are not system.states, so they go by position: {pairs}");
        return states;
    }

    private List<string>? ReadStates(Node? node, IEnumerable<Node> valueNodes) => node?.Value switch
    {
        null => null,
        List<Node> names => [.. names.Select(name => name.AsText())],
        _ => ReadStateTable(node, valueNodes),
    };

    private List<string> ReadStateTable(Node node, IEnumerable<Node> valueNodes)
    {
        using var table = document.OpenTable(node, ["state"], numeric: false);
        int nameColumn = table.Require("state");
        List<ValueColumn> valueColumns = [];
        foreach (string heading in valueNodes.Select(each => each.Value).OfType<string>().Distinct())
        {
            var column = new ValueColumn(table.Require(heading), Values: []);
            valueColumns.Add(column);
            columns[heading] = column.Values;
        }

        // One state over the limit is enough for the network to refuse the table.
        List<string> states = [];
        List<long> lines = [];
        while (states.Count <= Limits.States && table.MoveNext())
        {
            states.Add(table.Text(nameColumn).ToString());
            lines.Add(table.Line);
            foreach (var column in valueColumns)
            {
                column.Values.Add(table.Number(column.Position));
            }
        }

        document.Locator.Add(Network.StatesKey, table.Name, lines);
        return states;
    }

    private Matrix ReadMatrix(Node file)
    {
        var matrix = MatrixFile.Read(document.ExistingFile(file), document.Notices);
        document.Locator.Add(Network.TransitionsKey, file);
        return matrix;
    }

    private List<Transition> TransitionsOf(Matrix matrix, IReadOnlyList<string> states, Node file, Node? orientation)
    {
        if (states.Count != matrix.Size)
        {
            throw file.Fault($"the matrix has {matrix.Size} states, but system.states has {states.Count}");
        }

        var statesOfRows = StatesOfRows(matrix, states, file);
        return new RateMatrix(matrix, orientation, document.Notices).Transitions(statesOfRows);
    }

    private IEnumerable<double> ValuesInOrder(List<Node> list, string key)
    {
        if (!orderIsKnown)
        {
            document.Notices.Add(
                $"{key} follows the states in the order in which the transitions first name them: "
                + FirstFew(Network.States, Network.States.Count));
        }

        return list.Select(document.Number);
    }

    private List<double> ValuesInColumn(Node node, string column)
    {
        if (!columns.TryGetValue(column, out var values))
        {
            throw node.Fault($"{Spelling.Quote(column)} names a column, but system.states is not a table file");
        }

        return values;
    }

    private double[] ValuesByName(Node node, Section named, string key)
    {
        double[] values = new double[Network.States.Count];
        foreach (var (state, value) in named)
        {
            // An unknown state is blamed on its own line, and any later fault on the whole table.
            document.Locator.Add(key, value);
            values[Network.IndexOf(state, key)] = document.Number(value);
        }

        document.Locator.Add(key, node);
        return values;
    }

    /// <summary>A column of the state table, and the values read from it so far.</summary>
    private sealed record ValueColumn(int Position, List<double> Values);
}
