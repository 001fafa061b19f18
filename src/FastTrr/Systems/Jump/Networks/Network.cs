using FastTrr.Exact;
using FastTrr.Input;
using FastTrr.Systems.Jump.Networks;

namespace FastTrr;

/// <summary>A connected Markov jump process that obeys detailed balance.</summary>
public sealed class Network
{
    internal const string StatesKey = "system.states";
    internal const string TransitionsKey = "system.transitions";

    private readonly Dictionary<string, int> indices = [];

    /// <summary>Builds a network and finds its equilibrium.</summary>
    /// <param name="states">The states' names, in the order that potentials and observables follow.</param>
    /// <param name="transitions">The transitions. Two between the same states must differ in split or work.</param>
    /// <param name="beta">The inverse temperature.</param>
    /// <param name="repairBalance">Restore detailed balance however far it is off. A mismatch up to 1% is always repaired.</param>
    /// <exception cref="InputException">The network is malformed, disconnected or out of balance.</exception>
    public Network(IEnumerable<string> states, IEnumerable<Transition> transitions, double beta = 1, bool repairBalance = false)
    {
        (States, Transitions, Beta, RepairsBalance) = ([.. states], [.. transitions], beta, repairBalance);
        Require.InverseTemperature("system.beta", beta);
        if (Transitions.Count is 0 or > Limits.Transitions)
        {
            throw InputException.At(TransitionsKey, $"needs from 1 to {Limits.Transitions:N0} transitions, but has {Transitions.Count:N0}");
        }

        NumberStates();
        HashSet<(int, int, double, double)> seen = new(Transitions.Count);
        Link[] links = [.. Transitions.Select((transition, item) => Connect(transition, item, seen))];
        Outgoing = new Adjacency(States.Count, links);
        var balance = new DetailedBalance(States, links, Outgoing, repairBalance);
        (Links, Equilibrium, Notice) = (balance.Links, Array.AsReadOnly(balance.Equilibrium), balance.Notice);
    }

    /// <summary>The states' names.</summary>
    public IReadOnlyList<string> States { get; }

    /// <summary>The transitions as they were given, before any repair.</summary>
    public IReadOnlyList<Transition> Transitions { get; }

    /// <summary>The inverse temperature.</summary>
    public double Beta { get; }

    /// <summary>Each state's probability in equilibrium.</summary>
    public IReadOnlyList<double> Equilibrium { get; }

    internal bool RepairsBalance { get; }

    /// <summary>The transitions, with rates in exact detailed balance.</summary>
    internal Link[] Links { get; }

    internal Adjacency Outgoing { get; }

    /// <summary>What was repaired, if anything.</summary>
    internal string? Notice { get; }

    internal int IndexOf(string state, string key, int? item = null) => indices.TryGetValue(state, out int index)
        ? index
        : throw InputException.At(key, $"unknown state {Spelling.Quote(state)}{Spelling.Hint(state, States)}", item);

    private void NumberStates()
    {
        if (States.Count > Limits.States)
        {
            throw InputException.At(StatesKey, $"{States.Count:N0} states exceed the limit of {Limits.States:N0}");
        }

        for (int i = 0; i < States.Count; i++)
        {
            if (string.IsNullOrWhiteSpace(States[i]) || States[i].Any(char.IsControl) || States[i].AsSpan().Trim().Length < States[i].Length)
            {
                throw InputException.At(StatesKey, $"the name {Spelling.Quote(States[i] ?? "")} is empty, has a control character, or starts or ends with a space", i);
            }

            if (!indices.TryAdd(States[i], i))
            {
                throw InputException.At(StatesKey, $"state {Spelling.Quote(States[i])} is listed twice", i);
            }
        }
    }

    private Link Connect(Transition transition, int item, HashSet<(int, int, double, double)> seen)
    {
        var (_, _, rate, reverse, split, work) = transition;
        int from = IndexOf(transition.From, TransitionsKey, item), to = IndexOf(transition.To, TransitionsKey, item);
        FormattableString? fault =
            from == to ? $"joins a state to itself"
            : !double.IsFinite(rate) || !double.IsFinite(reverse) ? $"has a rate that is not finite"
            : rate < 0 || reverse < 0 ? $"has the negative rate {Math.Min(rate, reverse)}"
            : rate == 0 && reverse == 0 ? $"has rate 0 both ways; leave it out"
            : rate == 0 || reverse == 0 ? $"is one-way; detailed balance needs a positive rate in both directions"
            : !double.IsFinite(split) || !double.IsFinite(work) ? $"has a split or work that is not finite"
            : !seen.Add(from < to ? (from, to, Math.Round(split, 12), work) : (to, from, Math.Round(1 - split, 12), -work)) ? $"is listed twice"
            : (FormattableString?)null;
        return fault is null
            ? new Link(from, to, rate, reverse)
            : throw InputException.At(TransitionsKey, $"the transition {transition.From} → {transition.To} {FormattableString.Invariant(fault)}", item);
    }
}
