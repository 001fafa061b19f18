using FastTrr.Tests.Seam;

namespace FastTrr.Tests.Langevin;

public class LangevinFeatureTests : SharedFeatureTests
{
    protected override string SomeCoordinate => "y[2]";

    protected override string Toml => """
        [parameters]
        k = 0.5

        [system]
        kind = "langevin"
        coordinates = [{ name = "x", period = "2*pi" }, { name = "y", count = 2, friction = "i" }]
        energy = "-k*cos(x) + sum((y[i] - sin(x)/4)^2 + exp(-y[i]^2) for i in 1:2)"

        [perturbation]
        potential = "tanh(y[1]) + cos(x)/2"

        [observables]
        O = "tanh(y[1]) + cos(x)/2"

        [run]
        end = 0.4
        intervals = 4
        order = 2
        estimators = ["trr", "conventional", "path_weight"]
        """;
}
