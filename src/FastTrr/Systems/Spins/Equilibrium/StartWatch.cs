using FastTrr.Sampling;
using FastTrr.Systems.Spins.Kernel;
using FastTrr.Systems.Spins.Model;

namespace FastTrr.Systems.Spins.Equilibrium;

/// <summary>Watches the starts of one thread's first bundle, for the checks of a run.</summary>
internal sealed class StartWatch(SpinSystem system, SpinLanes spins)
{
    /// <summary>Finding E costs about as much as a short sample, and successive starts are much alike.</summary>
    private const int WavesPerLook = 8;

    private readonly Viewer watcher = new(system.Tables.Watch, spins);
    private readonly StartMemory memory = new(system.Equilibrium.Watched, system.Tables.WatchedRows, Bundle.Lanes);
    private long starts;
    private long escapes;

    /// <summary>Notes where the chains stand before their burn-in.</summary>
    public void Begin() => memory.Begin(watcher.Show(SpinLanes.Undriven), Bundle.Lanes);

    /// <summary>Looks at the starts of a block's first wave, and of some of the others.</summary>
    public void Add(WaveTurn turn)
    {
        if (turn.Done % (WavesPerLook * turn.Lanes) != 0)
        {
            return;
        }

        var shown = watcher.Show(SpinLanes.Undriven);
        memory.Add(shown, Bundle.Lanes);
        starts += Bundle.Lanes;
        if (system.Magnet.Start is not { } phase)
        {
            return;
        }

        foreach (float magnetisation in shown[system.Tables.WatchedRows[Magnet.WatchedMagnetisation]][..Bundle.Lanes])
        {
            bool hasEscaped = phase == SpinStart.Up ? magnetisation < 0 : magnetisation > 0;
            escapes += hasEscaped ? 1 : 0;
        }
    }

    /// <summary>Writes the block's gauges, and starts afresh.</summary>
    public void Finish(Span<double> gauges)
    {
        memory.Finish(gauges[system.Gauges.Start.Memory]);
        gauges[system.Gauges.Escape] = (double)escapes / starts;
        starts = 0;
        escapes = 0;
    }
}
