using FastTrr.Diagnostics.Estimates;
using FastTrr.Recorded;
using FastTrr.Statistics;

namespace FastTrr.Diagnostics.Recordings;

/// <summary>Weighs what the probes find of one response's finite-ε bias.</summary>
internal sealed class BiasVerdict
{
    /// <summary>
    /// The share of unbiased responses that may be accused under a strong drive. Some bias is then to be expected,
    /// and a stricter test would pass over several standard errors of it.
    /// </summary>
    private const double RateIfStrong = 0.05;

    /// <summary>A drive is strong once εS′ has about this variance.</summary>
    private const double StrongDissipation = 0.25;

    /// <summary>In standard errors, however few comparisons there are.</summary>
    private const double LowestThreshold = 3;

    /// <summary>Once a bias shows over all times together, a single time needs only this many errors.</summary>
    private const double ThresholdIfShown = 2;

    /// <summary>A probe is sharp if its noise is at most this many times the response's.</summary>
    private const double MostNoise = 2;

    /// <summary>
    /// The threshold is higher by this factor for a probe that is not, whose false alarm would claim a huge bias,
    /// and at a point with heavy tails.
    /// </summary>
    private const double Caution = 1.6;

    /// <summary>In standard errors. With more, noise would now and then carry a point beyond five.</summary>
    private const double HarmfulBias = 1.5;

    /// <summary>A bias that changes ⟨O⟩ by less than this share of its spread is rounding.</summary>
    private const double Rounding = 1e-9;

    private readonly RecordedData data;
    private readonly Estimate estimate;
    private readonly BiasProbes probes;
    private readonly Course[] measured;
    private readonly double negligible;

    public BiasVerdict(RecordedData data, Estimate estimate)
    {
        this.data = data;
        this.estimate = estimate;
        var moments = data.Moments[estimate.Curve.Observable];
        probes = new BiasProbes(moments, estimate.Recipe, data.Settings.UsesPotential);
        measured = [.. probes.All().Select(Measure)];
        negligible = Rounding * moments.Summary.Spread / Math.Pow(Response.Epsilon, Response.Order);
    }

    /// <summary>Whether a sharp probe has seen all of the bias, so that no warning means little bias.</summary>
    public bool IsConclusive => measured.Any(course => course.Probe.IsComplete && course.IsSharp);

    private Response Response => estimate.Response;

    /// <summary>What the clearest probe finds, if that is beyond its own noise and the response's.</summary>
    public string? ByMeasurement()
    {
        foreach (var course in measured.OrderByDescending(course => course.Biases.Max(bias => bias.Significance)))
        {
            double threshold = Threshold(comparisons: measured.Length * data.TimeIndices.Length);
            double ifTrusted = course.IsSharp ? threshold : Caution * threshold;
            if (course.IsSharp && course.OverAllTimes > Threshold(comparisons: 2 * measured.Length))
            {
                ifTrusted = ThresholdIfShown;
            }

            double Needed(int timeIndex) => Response.FewEvents[timeIndex] ? Caution * threshold : ifTrusted;

            var largest = Largest(course.Biases.Zip(data.TimeIndices, (bias, time) => bias.SizeIfBeyond(Needed(time))));
            if (largest.StandardErrors > HarmfulBias)
            {
                return $"{Response.Label} has a finite-ε bias of {largest}, judging by {course.Probe.Means}.";
            }
        }

        return null;
    }

    /// <summary>A guess, for a bias that hides in the noise of the probes, unless they rule it out.</summary>
    public string? ByExtrapolation()
    {
        var biases = probes.Extrapolated(data.TimeIndices, seen: Threshold(comparisons: 2 * data.TimeIndices.Length))
            .Zip(data.TimeIndices, (guess, timeIndex) => Response.FewEvents[timeIndex] ? 0 : guess);
        foreach (var course in measured.Where(course => course.Probe.IsComplete))
        {
            biases = biases.Zip(course.Biases, (guess, bias) => Math.Min(guess, bias.AtMost(errors: 1)));
        }

        var largest = Largest(biases);
        return largest.StandardErrors > Deviation.NoticeableBias
            ? $"{Response.Label} may have a finite-ε bias of about {largest}, "
                + "judging by how far from linear the response is."
            : null;
    }

    private double Threshold(int comparisons)
    {
        SetupAverages[] setups = [.. estimate.Recipe.SetupsInOrder.Select(setup => data.Setups[setup])];
        bool IsStrong(SetupAverages setup) =>
            data.TimeIndices.Any(timeIndex => setup.Mean(timeIndex, data.Layout.Dissipation) > StrongDissipation);

        double rate = setups.Any(IsStrong) ? RateIfStrong : FalseAlarms.Rate;
        return Math.Max(LowestThreshold, FalseAlarms.Threshold(setups, comparisons, rate));
    }

    private Course Measure(BiasProbe probe)
    {
        Measured[] biases = Array.ConvertAll(data.TimeIndices, timeIndex => probe.At(timeIndex));
        double ownNoise = data.TimeIndices.Sum(timeIndex => Response.StandardErrors[timeIndex]);
        bool isSharp = biases.Sum(bias => bias.Error) <= MostNoise * ownNoise;

        // A bias tends to keep its sign, or to change it with χ₁.
        var linear = data.Linear(Response.Estimator).ElementAt(estimate.Curve.Observable).Response;
        double steady = SignificanceOfSum(biases, sign: _ => 1);
        double withLinear = SignificanceOfSum(biases, sign: timeIndex => Math.Sign(linear.Values[timeIndex]));
        return new Course(probe, [.. biases.Select(bias => bias.Reading)], isSharp, Math.Max(steady, withLinear));
    }

    /// <summary>Each time that is to be trusted enters in units of its own error.</summary>
    private double SignificanceOfSum(Measured[] biases, Func<int, int> sign)
    {
        var multiples =
            from point in biases.Zip(data.TimeIndices, (bias, timeIndex) => (Bias: bias, TimeIndex: timeIndex))
            where point.Bias.Error > 0 && !Response.FewEvents[point.TimeIndex]
            select new Measured.Multiple(sign(point.TimeIndex) / point.Bias.Error, point.Bias);
        return Measured.Sum([.. multiples]).Reading.Significance;
    }

    private Deviation Largest(IEnumerable<double> biases)
    {
        double[] atAllTimes = new double[data.Plan.Times.Length];
        foreach (var (timeIndex, bias) in data.TimeIndices.Zip(biases))
        {
            atAllTimes[timeIndex] = bias > negligible ? bias : 0;
        }

        return Deviation.Largest(atAllTimes, estimate);
    }

    /// <summary>What a probe finds at each time that the checks look at.</summary>
    /// <param name="Probe">The probe.</param>
    /// <param name="Biases">Its findings.</param>
    /// <param name="IsSharp">Whether its noise is not much above the response's.</param>
    /// <param name="OverAllTimes">The significance of those findings together.</param>
    private sealed record Course(BiasProbe Probe, Reading[] Biases, bool IsSharp, double OverAllTimes);
}
