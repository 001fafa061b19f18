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
    /// <param name="repairBalance">
    /// Restore detailed balance however far it is off. A mismatch up to 1% is always repaired.
    /// </param>
    /// <exception cref="InputException">The network is malformed, disconnected or out of balance.</exception>
    public Network(
        IEnumerable<string> states,
        IEnumerable<Transition> transitions,
        double beta = 1,
        bool repairBalance = false)
    {
        States = [.. states];
        Transitions = [.. transitions];
        Beta = beta;
        RepairsBalance = repairBalance;
        Require.InverseTemperature(StudyKeys.Beta, beta);
        if (Transitions.Count is 0 or > Limits.Transitions)
        {
            throw InputException.At(
                TransitionsKey,
                $"needs from 1 to {Limits.Transitions:N0} transitions, but has {Transitions.Count:N0}");
        }

        NumberStates();
        Link[] givenLinks = LinkStates();
        Outgoing = new Adjacency(States.Count, givenLinks);

        var balance = new DetailedBalance(States, givenLinks, Outgoing, repairBalance);
        Links = balance.Links;
        Equilibrium = Array.AsReadOnly(balance.Equilibrium);
        Notice = balance.Notice;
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

    /// <summary>A state's number. An unknown state is blamed on the key and item that named it.</summary>
    internal int IndexOf(string state, string key, int? item = null)
    {
        if (!indices.TryGetValue(state, out int index))
        {
            throw InputException.At(key, $"unknown state {Spelling.Quote(state)}{Spelling.Hint(state, States)}", item);
        }

        return index;
    }

    private static bool IsValidName(string name) =>
        !string.IsNullOrWhiteSpace(name) && !name.Any(char.IsControl) && name.AsSpan().Trim().Length == name.Length;

    /// <summary>What is wrong with a transition's numbers, if anything.</summary>
    private static FormattableString? FaultInNumbers(Transition transition)
    {
        double rate = transition.Rate;
        double reverse = transition.Reverse;
        if (!double.IsFinite(rate) || !double.IsFinite(reverse))
        {
            return $"has a rate that is not finite";
        }

        if (rate < 0 || reverse < 0)
        {
            return $"has the negative rate {Math.Min(rate, reverse)}";
        }

        if (rate == 0 && reverse == 0)
        {
            return $"has rate 0 both ways; leave it out";
        }

        if (rate == 0 || reverse == 0)
        {
            return $"is one-way; detailed balance needs a positive rate in both directions";
        }

        if (!double.IsFinite(transition.Split) || !double.IsFinite(transition.Work))
        {
            return $"has a split or work that is not finite";
        }

        return null;
    }

    private void NumberStates()
    {
        if (States.Count > Limits.States)
        {
            throw InputException.At(StatesKey, $"{States.Count:N0} states exceed the limit of {Limits.States:N0}");
        }

        foreach (var (item, name) in States.Index())
        {
            if (!IsValidName(name))
            {
                throw InputException.At(
                    StatesKey,
                    $"the name {Spelling.Quote(name ?? "")} is empty, has a control character,",
                    $"or starts or ends with a space",
                    item);
            }

            if (!indices.TryAdd(name, item))
            {
                throw InputException.At(StatesKey, $"state {Spelling.Quote(name)} is listed twice", item);
            }
        }
    }

    private Link[] LinkStates()
    {
        var links = new Link[Transitions.Count];
        HashSet<Identity> seen = new(Transitions.Count);
        for (int item = 0; item < links.Length; item++)
        {
            Transition transition = Transitions[item];
            int from = IndexOf(transition.From, TransitionsKey, item);
            int to = IndexOf(transition.To, TransitionsKey, item);
            if (from == to)
            {
                throw Refusal(item, $"joins a state to itself");
            }

            if (FaultInNumbers(transition) is { } fault)
            {
                throw Refusal(item, fault);
            }

            if (!seen.Add(Identity.Of(from, to, transition)))
            {
                throw Refusal(item, $"is listed twice");
            }

            links[item] = new Link(from, to, transition.Rate, transition.Reverse);
        }

        return links;
    }

    private InputException Refusal(int item, FormattableString fault)
    {
        Transition transition = Transitions[item];
        return InputException.At(TransitionsKey, $"the transition {transition.From} → {transition.To}", fault, item);
    }

    /// <summary>What tells one transition from another, whichever way round it is written.</summary>
    private readonly record struct Identity(int LowerState, int HigherState, double Split, double Work)
    {
        /// <summary>Splits are rounded, since 1 − 0.7 is not quite 0.3.</summary>
        private const int SplitDecimals = 12;

        public static Identity Of(int from, int to, Transition transition) => from < to
            ? new Identity(from, to, Math.Round(transition.Split, SplitDecimals), transition.Work)
            : new Identity(to, from, Math.Round(1 - transition.Split, SplitDecimals), -transition.Work);
    }
}
