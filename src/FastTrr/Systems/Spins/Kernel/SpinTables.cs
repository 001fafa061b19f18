using FastTrr.Programs;
using FastTrr.Systems.Spins.Model;

namespace FastTrr.Systems.Spins.Kernel;

/// <summary>What the kernel reads of a magnet, whatever the study. The pilot and all threads share it.</summary>
internal sealed class SpinTables
{
    public SpinTables(Magnet magnet)
    {
        Sites = new SiteTable(magnet);
        Magnetisation = SpinSum.Magnetisation(magnet.Graph);
        Energy = SpinSum.Energy(magnet.Graph);

        // Rows without a unit take that of what is written to them.
        var layout = new RowLayout(Bank.State);
        WatchedRows = [.. magnet.Watched.Select(_ => layout.Add(1, unit: 0))];
        Watch = new SpinView(this, layout, magnet.Watched, WriteWatched);
    }

    public SiteTable Sites { get; }

    public SpinSum Magnetisation { get; }

    public SpinSum Energy { get; }

    /// <summary>Shows what the checks of the equilibrium look at.</summary>
    public SpinView Watch { get; }

    /// <summary>Where it shows them.</summary>
    public Rows[] WatchedRows { get; }

    private void WriteWatched(IPass pass, Term[] values)
    {
        foreach (var (rows, value) in WatchedRows.Zip(values))
        {
            pass.Write(rows, value);
        }
    }
}
