using System.Runtime.CompilerServices;
using FastTrr.Programs;
using static FastTrr.Simd.Jit;

namespace FastTrr.Systems.Spins.Kernel;

/// <summary>Shows one thread's spins through a view, one setup at a time.</summary>
internal sealed unsafe class Viewer(SpinView view, SpinLanes spins)
{
    private readonly Routine routine = view.Program.Bind(spins.VectorWidth, spins.MostLanes);
    private readonly LaneMemory shown = new(view.Spins.First + view.Spins.Count, spins.MostLanes);
    private long shownVersion = -1;
    private int shownSlot;

    /// <summary>The view's rows for the setup in a slot. They last until the next call.</summary>
    [MethodImpl(HotLoop)]
    public LaneMemory Show(int slot)
    {
        bool spinsAreSame = shownVersion == spins.Version;
        if (spinsAreSame && slot == shownSlot)
        {
            return shown;
        }

        if (!spinsAreSame)
        {
            spins.Total(view.Sums);
        }

        spins.Unpack(view.Sites, slot, shown.PointerTo(view.Spins));
        routine.Run(shown, spins.Lanes, spins.SumsOf(slot));
        shownVersion = spins.Version;
        shownSlot = slot;
        return shown;
    }
}
