using FastTrr.Estimation;
using FastTrr.Sampling;
using FastTrr.Systems.Spins.Kernel;
using FastTrr.Systems.Spins.Model;

namespace FastTrr.Systems.Spins;

/// <summary>A spin study as the tables and programs that its threads run.</summary>
internal sealed class CompiledSpins : ICompiledSystem
{
    /// <summary>The sites of all bundles together: 64 kB of words. More would wait for the cache.</summary>
    private const int SitesInCache = 1024;

    /// <summary>Several bundles share the cost of an output time. More than this gain nothing.</summary>
    private const int MostBundles = 16;

    /// <summary>The nanoseconds that a vector operation takes for each lane of a bundle.</summary>
    private const double WorkPerOperation = 0.3 / Bundle.Lanes;

    /// <summary>About what it takes to add one channel of one setup to the tally.</summary>
    private const int OperationsOfTally = 20;

    /// <summary>A stronger drive decides every flip already, and could overflow a float.</summary>
    private const double LargestEpsilon = 1e20;

    public CompiledSpins(SpinSystem system, Study study)
    {
        System = system;
        Study = study;
        BurnIn = study.Completed.BurnIn;
        Views = new PathViews(system, study);
        int bundles = Math.Clamp(SitesInCache / system.Magnet.Size, 1, MostBundles);
        Lanes = bundles * Bundle.Lanes;

        var run = study.Settings;
        var groups = Waves.Groups(run.Coupling, Plan.Epsilons.Count);
        Drive = new SpinDrive(
            study.Drive.Scaled(system.Magnet.LargestFlip / Views.Observed.Entropy.Unit),
            Setups: 1 + groups.Max(group => Plan.Epsilons.Take(group).Count(epsilon => epsilon != 0)),
            WeightTerms: Plan.LogWeightTerms);

        var sites = system.Tables.Sites;
        double ofVisits = run.End * sites.Work(Drive.Setups, isDriven: true);
        double ofOutput = Views.Driven.Operations(Drive.Setups) + Drive.Setups * Plan.Channels * OperationsOfTally;
        double operations = Plan.Times.Length * ofOutput + system.Tables.Watch.Operations(setups: 1);
        Cost = new SampleCost(
            Work: groups.Length * (ofVisits + operations * WorkPerOperation),
            Events: run.End * sites.Size,
            Lanes,
            BurnIn: groups.Length * (BurnIn ?? 0) * sites.Work(setups: 1, isDriven: false) / bundles);
    }

    public SpinSystem System { get; }

    public Study Study { get; }

    public EstimationPlan Plan => Study.Plan;

    /// <summary>Null where the starts are exact.</summary>
    public double? BurnIn { get; }

    /// <summary>The samples of a full wave. It follows from the magnet's size alone.</summary>
    public int Lanes { get; }

    public PathViews Views { get; }

    public SpinDrive Drive { get; }

    public SampleCost Cost { get; }

    /// <summary>A setup's ε, per unit of the stored S′.</summary>
    public float EpsilonOf(int setup) =>
        (float)Math.Clamp(Plan.Epsilons[setup] * Views.Observed.Entropy.Unit, -LargestEpsilon, LargestEpsilon);

    public IBlockSampler CreateSampler(int vectorWidth) => new SpinSampler(this, vectorWidth);

    public IPathTracer CreateTracer(int vectorWidth, PathRequest request)
    {
        if (request.EveryJump)
        {
            throw InputException.Because($"--jumps: single flips are not written; raise run.intervals for more rows");
        }

        var views = new PathViews(System, Study, request);
        var spins = Enumerable.Range(0, System.Magnet.Size)
            .Select(site => new PathColumn($"{Magnet.Spin}[{site + 1}]", views.Driven.Spins, site));
        var rows = new TracedRows(views.Potential!, views.Observed, spins);
        return new WaveTracer(Study, System.Magnet, new SpinWave(this, views, vectorWidth), rows, request);
    }
}
