using FastTrr.Programs;
using FastTrr.Sampling;
using FastTrr.Simd;

namespace FastTrr.Systems.Langevin.Equilibrium;

/// <summary>The equilibrium of a Langevin model.</summary>
internal interface ILangevinEquilibrium : IEquilibrium
{
    /// <summary>The positions of each array, which set their origin and unit in the lanes.</summary>
    IReadOnlyList<Typical> Positions { get; }

    /// <summary>Some configurations from it, each by array and element.</summary>
    IReadOnlyList<double[][]> Points { get; }

    /// <summary>Plans the draws for samples that each take so many vector operations.</summary>
    IStartPlan Plan(double? burnIn, double sampleOperations);
}

/// <summary>How a run draws its starts. All threads share it.</summary>
internal interface IStartPlan
{
    /// <summary>The vector operations for each vector of lanes, before a block's first wave.</summary>
    double BurnInOperations { get; }

    /// <summary>The same before every wave.</summary>
    double DrawOperations { get; }

    IStarts Create(int vectorWidth, int lanes);
}

/// <summary>Draws the starting positions of one thread's samples.</summary>
internal interface IStarts
{
    /// <summary>Starts a block on the first so many lanes.</summary>
    void Begin(RandomStreams streams, int lanes, CancellationToken cancellation);

    /// <summary>Draws the positions of a wave, which are the first rows of the memory that is returned.</summary>
    LaneMemory Draw(int lanes);

    /// <summary>Writes what the block showed of the quality of its starts.</summary>
    void Finish(Span<double> gauges);
}
