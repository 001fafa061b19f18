using FastTrr.Tests.Seam;

namespace FastTrr.Tests.Spins;

/// <summary>Its sites are counted, weighed or pushed, so that every path of the kernel is taken.</summary>
public class SpinFeatureTests : SharedFeatureTests
{
    protected override string SomeCoordinate => "s[14]";

    protected override string Toml => """
        [parameters]
        k = 0.5

        [system]
        kind = "spins"
        field = 0.2
        bonds = [
          { from = 1, to = 2 }, { from = 2, to = 3 }, { from = 3, to = 1, coupling = -1 },
          { from = 3, to = 4, coupling = "k" }, { from = 4, to = 5, coupling = -0.7 }, { from = 5, to = 14 },
        ]

        [perturbation]
        potential = "s[1]/2 + s[4]/4"

        [observables]
        O = "s[1]/2 + s[4]/4"
        other = "tanh(E/N) + (M/N)^2"

        [run]
        end = 4
        intervals = 4
        order = 2
        estimators = ["trr", "conventional", "path_weight"]
        """;
}
