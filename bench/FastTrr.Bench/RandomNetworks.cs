namespace FastTrr.Bench;

/// <summary>Seeded reversible networks of any size: states with random energies, joined over random barriers.</summary>
internal static class RandomNetworks
{
    public static IEnumerable<(int, int)> Chain(int states) => Enumerable.Range(1, states - 1).Select(i => (i - 1, i));

    public static IEnumerable<(int, int)> Star(int states) => Enumerable.Range(1, states - 1).Select(i => (0, i));

    public static IEnumerable<(int, int)> Dense(int states) => Enumerable.Range(1, states - 1).SelectMany(i => Enumerable.Range(0, i), (i, j) => (j, i));

    /// <summary>Random cycles through all states, so that nearly every state has exactly this even degree.</summary>
    public static IEnumerable<(int, int)> Regular(int states, int degree, Random random) => Enumerable.Range(0, degree / 2).SelectMany(_ =>
    {
        int[] order = [.. Enumerable.Range(0, states)];
        random.Shuffle(order);
        return order.Select((state, i) => (Math.Min(state, order[(i + 1) % states]), Math.Max(state, order[(i + 1) % states])));
    }).Distinct();

    /// <summary>Exit rates are about 1, times up to <paramref name="decades"/> powers of ten.</summary>
    public static Network Build(int states, IEnumerable<(int From, int To)> pairs, Random random, double decades = 0, bool randomDrive = false)
    {
        string[] names = [.. Enumerable.Range(0, states).Select(i => $"s{i}")];
        double[] energies = [.. names.Select(_ => 2 * random.NextDouble())];
        (int From, int To)[] links = [.. pairs];
        return new Network(names, links.Select(link =>
        {
            double scale = (0.5 + random.NextDouble()) * states / (2.0 * links.Length) * Math.Pow(10, decades * random.NextDouble());
            double half = (energies[link.From] - energies[link.To]) / 2;
            return new Transition(names[link.From], names[link.To], scale * Math.Exp(half), scale * Math.Exp(-half), randomDrive ? random.NextDouble() : 0.5, randomDrive ? random.NextDouble() - 0.5 : 0);
        }));
    }

    /// <summary>A study with a random V between 0 and 1, which is also the observable.</summary>
    public static Study StudyOf(Network network, Random random, string protocol, RunSettings settings) =>
        new(network, network.States.Select(_ => random.NextDouble()), Protocol.FromFormula(protocol), [], settings);
}
