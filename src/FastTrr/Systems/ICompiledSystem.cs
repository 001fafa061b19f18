namespace FastTrr.Systems;

/// <summary>A study's system, ready to be sampled. All threads share it.</summary>
internal interface ICompiledSystem
{
    SampleCost Cost { get; }

    /// <summary>A sampler for one thread, on vectors of so many bits.</summary>
    IBlockSampler CreateSampler(int vectorWidth);

    /// <summary>A tracer of the very paths that a sampler averages.</summary>
    /// <exception cref="InputException">The kind cannot give what is asked for.</exception>
    IPathTracer CreateTracer(int vectorWidth, PathRequest request);
}
