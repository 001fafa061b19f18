namespace FastTrr.Bench;

/// <summary>Seeded reversible networks of any size: states with random energies, joined over random barriers.</summary>
internal static class RandomNetworks
{
    public static IEnumerable<(int, int)> Chain(int states) =>
        Enumerable.Range(1, states - 1).Select(state => (state - 1, state));

    public static IEnumerable<(int, int)> Star(int states) =>
        Enumerable.Range(1, states - 1).Select(state => (0, state));

    public static IEnumerable<(int, int)> Dense(int states) =>
        from higher in Enumerable.Range(1, states - 1)
        from lower in Enumerable.Range(0, higher)
        select (lower, higher);

    /// <summary>Random cycles through all states, so that nearly every state has exactly this even degree.</summary>
    public static IEnumerable<(int, int)> Regular(int states, int degree, Random random) =>
        Enumerable.Range(0, degree / 2)
            .SelectMany(_ => RandomCycle(states, random))
            .Distinct();

    /// <summary>Exit rates are about 1, times up to <paramref name="decades"/> powers of ten.</summary>
    public static Network Build(
        int states,
        IEnumerable<(int From, int To)> pairs,
        Random random,
        double decades = 0,
        bool randomDrive = false)
    {
        string[] names = [.. Enumerable.Range(0, states).Select(state => $"s{state}")];
        double[] energies = [.. names.Select(_ => 2 * random.NextDouble())];
        (int From, int To)[] links = [.. pairs];

        List<Transition> transitions = [];
        foreach (var (from, to) in links)
        {
            // A state has 2 × links / states exits on average, and they share a total rate of about 1.
            double attemptRate = (0.5 + random.NextDouble()) * states / (2.0 * links.Length);
            attemptRate *= Math.Pow(10, decades * random.NextDouble());

            double energyDrop = energies[from] - energies[to];
            double rate = attemptRate * Math.Exp(energyDrop / 2);
            double reverse = attemptRate * Math.Exp(-energyDrop / 2);
            double split = randomDrive ? random.NextDouble() : 0.5;
            double work = randomDrive ? random.NextDouble() - 0.5 : 0;
            transitions.Add(new Transition(names[from], names[to], rate, reverse, split, work));
        }

        return new Network(names, transitions);
    }

    /// <summary>A study with a random V between 0 and 1, which is also the observable.</summary>
    public static Study StudyOf(Network network, Random random, string protocol, RunSettings settings)
    {
        double[] potential = [.. network.States.Select(_ => random.NextDouble())];
        return new Study(network, potential, Protocol.FromFormula(protocol), observables: [], settings);
    }

    /// <summary>Each pair has its lower state first, so that one which two cycles share can be recognised.</summary>
    private static IEnumerable<(int, int)> RandomCycle(int states, Random random)
    {
        int[] cycle = [.. Enumerable.Range(0, states)];
        random.Shuffle(cycle);
        for (int i = 0; i < states; i++)
        {
            int here = cycle[i];
            int next = cycle[(i + 1) % states];
            yield return (Math.Min(here, next), Math.Max(here, next));
        }
    }
}
