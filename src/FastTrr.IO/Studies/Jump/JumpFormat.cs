using System.Text;
using FastTrr.Input;
using FastTrr.IO.Text;
using FastTrr.IO.Toml;
using FastTrr.Systems;
using FastTrr.Systems.Jump;
using static FastTrr.IO.Toml.TomlWriter;

namespace FastTrr.IO.Studies.Jump;

/// <summary>Reads and writes the studies of jump networks.</summary>
internal sealed class JumpFormat : IKindFormat
{
    /// <summary>More transitions than this are written as one embedded table, at half the size.</summary>
    private const int MostListed = 1000;

    public string Kind => "jump";

    public IReadOnlyList<string> PerturbationKeys => ["potential"];

    public bool Describes(ISystem system) => system is JumpSystem;

    public ISystem Read(GivenSystem given, Document document)
    {
        var potential = given.Perturbation["potential"];
        var valuesByState = given.Observables.Values.Append(potential).OfType<Node>();
        var reader = new NetworkReader(given.System, valuesByState, document);
        Observable ReadObservable(KeyValuePair<string, Node> entry) =>
            new(entry.Key, reader.Values(entry.Value, StudyKeys.Observable(entry.Key)));

        return new JumpSystem(
            reader.Network,
            reader.Values(potential, StudyKeys.Potential),
            given.Observables.Select(ReadObservable));
    }

    public WrittenSystem Write(ISystem system)
    {
        var jumps = (JumpSystem)system;
        var network = jumps.Network;
        object transitions = network.Transitions.Count <= MostListed
            ? ListOf(network.Transitions.Select(Entry))
            : Table(network.Transitions);
        var observables = new Section();
        foreach (var observable in jumps.Observed)
        {
            observables.Add(observable.Name, new Node(ListOf(observable.Values)));
        }

        return new WrittenSystem(
            System: Section.Of(
                ("beta", network.Beta),
                ("repair_balance", network.RepairsBalance ? true : null),
                ("states", ListOf(network.States)),
                ("transitions", transitions)),
            Perturbation: Section.Of(("potential", ListOf(jumps.Potential))),
            observables);
    }

    private static Section Entry(Transition transition) => Section.Of(
        ("from", transition.From),
        ("to", transition.To),
        ("rate", transition.Rate),
        ("reverse", transition.Reverse),
        ("split", transition.Split),
        ("work", transition.Work));

    private static Section Table(IReadOnlyList<Transition> transitions)
    {
        var text = new StringBuilder("from,to,rate,reverse,split,work\n");
        foreach (var (from, to, rate, reverse, split, work) in transitions)
        {
            text.AppendJoin(
                ',',
                Cell(from),
                Cell(to),
                Numbers.Format(rate),
                Numbers.Format(reverse),
                CellUnless(split, usual: 0.5),
                CellUnless(work, usual: 0));
            text.Append('\n');
        }

        return Section.Of(("table", text.ToString()));
    }

    private static string Cell(string state) =>
        state.All(char.IsLetterOrDigit) ? state : $"\"{state.Replace("\"", "\"\"")}\"";

    private static string CellUnless(double value, double usual) => value == usual ? "" : Numbers.Format(value);
}
