using FastTrr.Simd;

namespace FastTrr.Systems.Spins.Kernel;

/// <summary>The vector code that works on a bundle's words, whatever its width.</summary>
internal unsafe interface ISpinKernel
{
    static ISpinKernel Create(int vectorWidth, SiteTable table, VisitStream visits) => vectorWidth switch
    {
        512 => new SpinKernel<V512>(table, visits),
        256 => new SpinKernel<V256>(table, visits),
        _ => new SpinKernel<V128>(table, visits),
    };

    /// <summary>Takes a bundle from one time to another. The first pack starts with the setup ε = 0.</summary>
    void Run(ReadOnlySpan<Pack> packs, SpinDrive drive, double from, double until, CancellationToken cancellation);

    /// <summary>Gives every setup of some words the spins of the first setup of others, or of the same.</summary>
    void Spread(uint* source, uint* target);

    /// <summary>Writes M or E of each setup of a pack to a row of its sums.</summary>
    void Total(SpinSum sum, in Pack pack, int row);

    /// <summary>Writes one setup's spins at some sites as ±1, each to the row of its site.</summary>
    void Unpack(int[] sites, in Pack pack, int setup, float* rows, int rowLength);
}
