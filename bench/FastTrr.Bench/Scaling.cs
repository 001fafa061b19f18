using FastTrr.IO;
using FastTrr.Simd;
using static FastTrr.Bench.Measure;

namespace FastTrr.Bench;

/// <summary>What finer grids, more moments, larger tables and the other schemes cost, on one thread.</summary>
internal static class Scaling
{
    public static void Compare()
    {
        Study step = WarmedUp(StudyFile.Load("four-state-step").Where(run => run with { Samples = 50_000_000 }));
        Console.WriteLine("four-state-step with one thing changed:");
        CompareSpeed("with 1,000 intervals against 100", step, run => run with { Intervals = 1000 });
        CompareSpeed("with a time step of 0.001", step, run => run with { TimeStep = 0.001 });
        CompareSpeed("with independent setups", step, run => run with { Coupling = Coupling.Independent });

        for (int order = 4; order <= 6; order++)
        {
            CompareCost($"of order {order}", step, step.Where(run => run with { Order = order }));
        }

        CompareCost("of four observables", step, ObservingEachState(step));

        ComparePathWeight(step);
        ComparePathWeight(Workloads.Named(Workloads.Sine));
        Contest.Hold(
            "stderr² × time for χ₃, trr against path_weight",
            () => Inefficiency(step, Estimator.Trr),
            () => Inefficiency(step, Estimator.PathWeight),
            unit: "s");

        CompareRings();
    }

    private static void CompareSpeed(string what, Study plain, Func<RunSettings, RunSettings> change)
    {
        Study changed = plain.Where(change);
        Contest.Hold($"speed {what}", () => Rate(WarmedUp(changed)), () => Rate(plain), unit: "samples/s");
    }

    private static void CompareCost(string what, Study plain, Study changed)
    {
        Contest.Hold(
            $"cost {what}, with {Moments(changed) / Moments(plain):0.##} × the moments",
            () => 1 / Rate(WarmedUp(changed)),
            () => 1 / Rate(plain),
            unit: "s/sample");
    }

    private static void ComparePathWeight(Study study)
    {
        Study Alone(Estimator estimator, long samples) =>
            WarmedUp(study.Where(run => run with { Estimators = [estimator], Samples = samples }));

        Study weighed = Alone(Estimator.PathWeight, samples: 10_000_000);
        Study plain = Alone(Estimator.Trr, samples: 50_000_000);
        string protocol = study.Drive.IsConstant ? "step" : "sine";
        Contest.Hold(
            $"cost of path_weight against trr, for the {protocol}",
            () => 1 / Rate(weighed),
            () => 1 / Rate(plain),
            unit: "s/sample");
    }

    /// <summary>The largest ring whose tables fit in registers, against one with a state more.</summary>
    private static void CompareRings()
    {
        const int SlotsPerState = 2;
        int slots = VectorWidth.Widest == 512 ? V512.TableSize : V256.TableSize;
        int mostStates = slots / SlotsPerState;
        Study fitting = WarmedUp(Ring(mostStates));
        Study tooLarge = WarmedUp(Ring(mostStates + 1));

        Console.WriteLine("A ring that outgrows the registers:");
        Contest.Hold(
            $"time per round with {mostStates + 1} states against {mostStates}",
            () => 1 / Rounds(tooLarge).PerSecond,
            () => 1 / Rounds(fitting).PerSecond,
            unit: "s/round");
    }

    private static double Moments(Study study) => study.Plan.Channels * study.Plan.Epsilons.Count * study.Plan.Powers;

    /// <summary>The mean stderr² of χ₃ times the seconds, with only the setups that the estimator needs.</summary>
    private static double Inefficiency(Study study, Estimator estimator)
    {
        Study alone = WarmedUp(study.Where(run => run with { Estimators = [estimator], Samples = 10_000_000 }));
        Result result = Simulation.Run(alone, new RunOptions { Threads = 1 });
        Response third = result.Responses.First(response => response.Order == 3);
        return third.StandardErrors.Average(error => error * error) * result.State!.Seconds;
    }

    private static Study ObservingEachState(Study study)
    {
        int states = study.Network.States.Count;
        List<Observable> indicators = [];
        for (int state = 0; state < states; state++)
        {
            double[] values = new double[states];
            values[state] = 1;
            indicators.Add(new Observable($"in{state}", values));
        }

        return new Study(study.Network, study.Potential, study.Protocol, indicators, study.Settings);
    }

    private static Study Ring(int states)
    {
        string[] names = [.. Enumerable.Range(0, states).Select(state => $"s{state}")];
        var transitions = names.Select((name, i) => new Transition(name, names[(i + 1) % states], Rate: 1, Reverse: 1));
        var potential = Enumerable.Range(0, states).Select(state => state % 3.0);
        var settings = new RunSettings { End = 5, Samples = 10_000_000 };
        return new Study(new Network(names, transitions), potential, Protocol.Step, observables: [], settings);
    }
}
