namespace FastTrr.Bench;

/// <summary>Thirteen Lennard-Jones particles in a trap that the drive stiffens along x.</summary>
internal static class LennardJones
{
    private const string Squared = "((x[i]-x[j])^2 + (y[i]-y[j])^2 + (z[i]-z[j])^2)";
    private const string Width = "sum(x[i]^2 for i in 1:13)";

    public static LangevinModel Cluster { get; } = new()
    {
        Coordinates = [Axis("x"), Axis("y"), Axis("z")],
        Energy = $"sum(4/{Squared}^6 - 4/{Squared}^3 for i in 1:13 for j in i+1:13) "
            + "+ sum(x[i]^2 + y[i]^2 + z[i]^2 for i in 1:13)",
        Potential = $"-{Width}",
        Observables = new Dictionary<string, string> { ["width"] = Width },
        Beta = 2,
    };

    private static Coordinate Axis(string name) => new(name) { Count = 13, Start = ("-1.5", "1.5") };
}
