using FastTrr.IO;
using FastTrr.Simd;
using static FastTrr.Bench.Measure;

namespace FastTrr.Bench;

/// <summary>What finer grids, more moments, larger tables and the other schemes cost, on one thread.</summary>
internal static class Scaling
{
    public static void Compare()
    {
        var step = WarmedUp(StudyFile.Load("four-state-step").Where(run => run with { Samples = 50_000_000 }));
        Console.WriteLine("four-state-step with one thing changed:");
        void Speed(string what, Study study) => Against(what, () => Rate(WarmedUp(study)), () => Rate(step), "samples/s");
        Speed("speed with 1,000 intervals against 100", step.Where(run => run with { Intervals = 1000 }));
        Speed("speed with a time step of 0.001", step.Where(run => run with { TimeStep = 0.001 }));
        Speed("speed with independent setups", step.Where(run => run with { Coupling = Coupling.Independent }));

        static double Moments(Study study) => study.Plan is var plan ? plan.Channels * plan.Epsilons.Count * plan.Powers : 0;
        void Cost(string what, Study study) => Against($"cost {what}, with {Moments(study) / Moments(step):0.##} × the moments", () => 1 / Rate(WarmedUp(study)), () => 1 / Rate(step), "s/sample");
        Array.ForEach([4, 5, 6], order => Cost($"of order {order}", step.Where(run => run with { Order = order })));
        var indicators = Enumerable.Range(0, 4).Select(state => new Observable($"in{state}", Enumerable.Range(0, 4).Select(other => other == state ? 1.0 : 0)));
        Cost("of four observables", new Study(step.Network, step.Potential, step.Protocol, indicators, step.Settings));

        Against("stderr² × time for χ₃, trr against path_weight", () => Inefficiency(step, Estimator.Trr), () => Inefficiency(step, Estimator.PathWeight), "s");

        // A ring has two slots for each state.
        int fits = (VectorWidth.Widest == 512 ? V512.TableSize : V256.TableSize) / 2;
        Study inside = WarmedUp(Ring(fits)), outside = WarmedUp(Ring(fits + 1));
        Console.WriteLine("A ring that outgrows the registers:");
        Against($"time per round with {fits + 1} states against {fits}", () => 1 / Rounds(outside).PerSecond, () => 1 / Rounds(inside).PerSecond, "s/round");
    }

    private static void Against(string what, Func<double> changed, Func<double> plain, string unit)
    {
        var results = InTurns(changed, plain);
        Report(what, results[0], results[1], unit);
    }

    /// <summary>With only the setups that the estimator needs.</summary>
    private static double Inefficiency(Study study, Estimator estimator)
    {
        var result = Simulation.Run(WarmedUp(study.Where(run => run with { Estimators = [estimator], Samples = 10_000_000 })), new RunOptions { Threads = 1 });
        return result.Responses[2].StandardErrors.Average(error => error * error) * result.State!.Seconds;
    }

    private static Study Ring(int states)
    {
        string[] names = [.. Enumerable.Range(0, states).Select(i => $"s{i}")];
        var network = new Network(names, names.Select((name, i) => new Transition(name, names[(i + 1) % states], 1, 1)));
        return new Study(network, names.Select((_, i) => i % 3.0), Protocol.Step, [], new RunSettings { End = 5, Samples = 10_000_000 });
    }
}
