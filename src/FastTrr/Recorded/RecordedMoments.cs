using FastTrr.Estimation;
using FastTrr.Statistics;

namespace FastTrr.Recorded;

/// <summary>What can be formed from the recorded sums of one observable, at one time and with its error.</summary>
internal sealed class RecordedMoments
{
    private readonly SumLayout layout;
    private readonly double offset;

    /// <summary>⟨O⟩ at the start, over all setups.</summary>
    private readonly Measured equilibriumMean;

    /// <param name="layout">Where each quantity lies among the sums.</param>
    /// <param name="setups">The averages of each setup, by rising ε.</param>
    /// <param name="observable">The observable's index.</param>
    /// <param name="name">Its name.</param>
    /// <param name="centre">Whether estimates measure it from its mean.</param>
    public RecordedMoments(SumLayout layout, SetupAverages[] setups, int observable, string name, bool centre)
    {
        this.layout = layout;
        Setups = setups;
        Observable = observable;

        int plain = layout.Moment(observable, power: 0);
        equilibriumMean = SetupAverages.Pool(setups, timeIndex: 0, plain);
        var largest = setups.MaxBy(setup => setup.Trajectories)!;
        Summary = new ObservableSummary(name, equilibriumMean.Value, largest.Spread(timeIndex: 0, plain));
        offset = Summary.Offset(centre);
    }

    public SetupAverages[] Setups { get; }

    public int Observable { get; }

    public ObservableSummary Summary { get; }

    /// <summary>M(power, ε) as the estimators read it.</summary>
    public Measured Moment(int setup, int power, int timeIndex) => MomentAbout(offset, setup, power, timeIndex);

    public Measured Estimate(Recipe recipe, int timeIndex)
    {
        List<Measured.Multiple> multiples = [];
        foreach (var (power, coefficient, stencil) in recipe.Terms)
        {
            foreach (var (setup, weight) in stencil.Points)
            {
                double factor = coefficient * weight;
                multiples.Add(new(factor, Channel(Observable, setup, power, timeIndex)));
                multiples.Add(new(-offset * factor, Channel(layout.ConstantChannel, setup, power, timeIndex)));
            }
        }

        return Measured.Sum([.. multiples]);
    }

    /// <summary>
    /// G(ε) = (⟨O⟩ at ε − ⟨O⟩ at 0)/ε = χ₁ + χ₂ε + …, from the mean of O itself. At ε = 0 it is the χ₁ of trr.
    /// </summary>
    public Measured SecantOfMean(int setup, int timeIndex)
    {
        double epsilon = Setups[setup].Epsilon;
        return epsilon == 0
            ? MomentAbout(Summary.Mean, setup, power: 1, timeIndex)
            : (Channel(Observable, setup, power: 0, timeIndex) - equilibriumMean) / epsilon;
    }

    /// <summary>
    /// The same as ⟨(1 − exp(−εS′))·O⟩/ε, which sums up all the moments of S′ that trr leaves out.
    /// It is far less noisy at a small ε, and at a large one it needs rare paths.
    /// </summary>
    public Measured SecantOfFlux(int setup, int timeIndex)
    {
        var averages = Setups[setup];
        if (averages.Epsilon == 0)
        {
            return SecantOfMean(setup, timeIndex);
        }

        var ofObservable = averages.Measure(timeIndex, layout.Reweighted(Observable));
        var ofConstant = averages.Measure(timeIndex, layout.Reweighted(layout.ConstantChannel));
        return (Summary.Mean * ofConstant - ofObservable) / averages.Epsilon;
    }

    /// <summary>From the flux as long as the sample holds the paths that it needs, and else from the mean.</summary>
    public Measured Secant(int setup, int timeIndex)
    {
        // For a Gaussian S′, the kurtosis of exp(−εS′) is about the fourth power of its mean square.
        double meanSquare = 1 + Setups[setup].Mean(timeIndex, layout.Dissipation);
        bool isWellSampled = Math.Pow(meanSquare, 4) < Setups[setup].Trajectories;
        return isWellSampled ? SecantOfFlux(setup, timeIndex) : SecantOfMean(setup, timeIndex);
    }

    private Measured MomentAbout(double origin, int setup, int power, int timeIndex) =>
        Channel(Observable, setup, power, timeIndex)
        - origin * Channel(layout.ConstantChannel, setup, power, timeIndex);

    private Measured Channel(int channel, int setup, int power, int timeIndex) =>
        Setups[setup].Measure(timeIndex, layout.Moment(channel, power));
}
