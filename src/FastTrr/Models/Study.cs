using FastTrr.Input;
using FastTrr.Models;
using FastTrr.Protocols;

namespace FastTrr;

/// <summary>A system, how it is driven, what is observed and how it is run. It is valid once built, and never changes.</summary>
public sealed class Study
{
    internal const string PotentialKey = "perturbation.potential";

    /// <summary>Builds a study. The energy under the drive is U − εh(t)V, so positive εh favours large V.</summary>
    /// <param name="network">The system in equilibrium.</param>
    /// <param name="potential">V, in the order of the network's states.</param>
    /// <param name="protocol">h(t).</param>
    /// <param name="observables">What is observed. With none, V is observed under the name <c>potential</c>.</param>
    /// <param name="settings">What to estimate.</param>
    /// <exception cref="InputException">A part is out of range or does not fit the others.</exception>
    public Study(Network network, IEnumerable<double> potential, Protocol protocol, IEnumerable<Observable> observables, RunSettings settings)
    {
        (Network, Potential, Protocol, Observables, Settings) = (network, [.. potential], protocol, [.. observables], settings);
        settings.Check();
        CheckValues(PotentialKey, Potential);
        if (Observables.Count == 0)
        {
            Observables = [new Observable("potential", Potential)];
        }

        CheckNames([.. Observables.Select(observable => observable.Name)]);
        foreach (var observable in Observables)
        {
            CheckValues($"observables.{observable.Name}", observable.Values);
        }

        Drive = protocol.Resolve(settings.End);
        Edges = new Edge[2 * network.Links.Length];
        for (int i = 0; i < network.Links.Length; i++)
        {
            var (link, given) = (network.Links[i], network.Transitions[i]);
            double w = network.Beta * (Potential[link.To] - Potential[link.From] + given.Work);
            Edges[2 * i] = new Edge(link.To, link.Rate, given.Split * w, w);
            Edges[2 * i + 1] = new Edge(link.From, link.Reverse, -(1 - given.Split) * w, -w);
        }

        LargestStep = Drive.Peak * Edges.Max(edge => Math.Max(Math.Abs(edge.Entropy), Math.Abs(edge.Tilt)));
        if (!(Math.Pow(LargestStep, settings.Order) < 1e100))
        {
            throw InputException.At(PotentialKey, $"β·h·ΔV reaches {LargestStep:g3} in one jump, which is too large for order {settings.Order}; check the units");
        }
    }

    /// <summary>The system in equilibrium.</summary>
    public Network Network { get; }

    /// <summary>V, in the order of the network's states.</summary>
    public IReadOnlyList<double> Potential { get; }

    /// <summary>h(t).</summary>
    public Protocol Protocol { get; }

    /// <summary>What is observed.</summary>
    public IReadOnlyList<Observable> Observables { get; }

    /// <summary>What to estimate.</summary>
    public RunSettings Settings { get; }

    /// <summary>h(t) over the study's time.</summary>
    internal Waveform Drive { get; }

    /// <summary>Both directions of every transition, numbered as in <see cref="Adjacency"/>.</summary>
    internal Edge[] Edges { get; }

    /// <summary>The largest |h w| or |h a|: the natural unit of S′.</summary>
    internal double LargestStep { get; }

    /// <summary>What was repaired, and what is allowed but is more often a slip.</summary>
    internal IReadOnlyList<string> Warnings => [.. ((string?[])
    [
        Network.Notice,
        LargestStep == 0 ? "Nothing is driven: the protocol is zero, or no jump changes the potential or does work. Every response is zero." : null,
        Network.Transitions.FirstOrDefault(transition => transition.Split is < 0 or > 1) is { From: not null } odd
            ? FormattableString.Invariant($"The split of {odd.From} → {odd.To} is {odd.Split}. A share of the drive is usually from 0 to 1.")
            : null,
    ]).OfType<string>()];

    /// <summary>The same system, drive and observables with other settings.</summary>
    /// <exception cref="InputException">A setting is out of range.</exception>
    public Study With(RunSettings settings) => new(Network, Potential, Protocol, Observables, settings);

    internal static void CheckNames(IReadOnlyList<string> observables)
    {
        RunSettings.CheckRange("observables", observables.Count, Limits.Observables);
        HashSet<string> seen = [];
        if (observables.FirstOrDefault(name => string.IsNullOrWhiteSpace(name) || !seen.Add(name)) is { } bad)
        {
            throw InputException.At("observables", $"the name {Spelling.Quote(bad)} is empty or repeated");
        }
    }

    /// <summary>The mean and standard deviation of an observable in equilibrium.</summary>
    internal (double Mean, double Spread) InEquilibrium(Observable observable)
    {
        // Measuring from one of the values keeps a constant observable exactly constant.
        double origin = observable.Values[0];
        double mean = origin + Network.Equilibrium.Zip(observable.Values, (p, value) => p * (value - origin)).Sum();
        return (mean, Math.Sqrt(Network.Equilibrium.Zip(observable.Values, (p, value) => p * (value - mean) * (value - mean)).Sum()));
    }

    private void CheckValues(string key, IReadOnlyList<double> values)
    {
        if (values.Count != Network.States.Count)
        {
            throw InputException.At(key, $"has {values.Count} values for {Network.States.Count} states");
        }

        for (int i = 0; i < values.Count; i++)
        {
            if (!(Math.Abs(values[i]) <= 1e50))
            {
                throw InputException.At(key, $"the value {values[i]} of state {Spelling.Quote(Network.States[i])} is not finite, or beyond ±1e50");
            }
        }
    }
}
