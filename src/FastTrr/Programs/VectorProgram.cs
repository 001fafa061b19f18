using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using static FastTrr.Simd.Jit;

namespace FastTrr.Programs;

/// <summary>A finished program, which is compiled for a vector width when it is first needed.</summary>
internal sealed class VectorProgram(IReadOnlyList<Loop> loops, int scratchRows)
{
    private readonly ConcurrentDictionary<(int Width, int Lanes), Lazy<CompiledLoop[]>> compiled = [];

    /// <summary>The vector operations of one run, for each vector of lanes.</summary>
    public double Operations { get; } = loops.Sum(loop => (double)loop.Passes * OperationsOfPass(loop));

    /// <summary>The program for one thread, on rows of so many lanes.</summary>
    public Routine Bind(int vectorWidth, int lanes)
    {
        CompiledLoop[] Compile() => [.. loops.Select(loop => LoopEmitter.Compile(loop, vectorWidth, lanes))];

        var code = compiled.GetOrAdd((vectorWidth, lanes), _ => new Lazy<CompiledLoop[]>(Compile));
        return new Routine(code.Value, new LaneMemory(scratchRows, lanes));
    }

    private static int OperationsOfPass(Loop loop)
    {
        const int CostOfFunction = 20;
        bool[] needed = loop.Graph.NeededFor(loop.Stores.Select(store => store.Node));
        int computing = loop.Graph.Nodes.Where((_, position) => needed[position]).Sum(node => node.Primitive switch
        {
            Primitive.Constant => 0,
            Primitive.Exp or Primitive.Log or Primitive.Tanh => CostOfFunction,
            Primitive.Sin or Primitive.Cos or Primitive.Atan => CostOfFunction,
            _ => 1,
        });
        return computing + loop.Stores.Count;
    }
}

/// <summary>A compiled program with scratch rows of its own. One thread owns it, and it does not allocate.</summary>
internal sealed unsafe class Routine(CompiledLoop[] loops, LaneMemory scratch)
{
    /// <summary>Runs over the first lanes of every row. Their number must fill whole vectors.</summary>
    [MethodImpl(Inline)]
    public void Run(LaneMemory state, int lanes, float* noise = null, float* scalars = null) =>
        Run(state.Pointer, lanes, noise, scalars);

    /// <summary>
    /// The same from a later lane on, to which the pointers lead in the first row of their banks. The lanes are
    /// rounded up to whole vectors, so the rows must be padded and the program must mask the surplus.
    /// </summary>
    [MethodImpl(Inline)]
    public void Run(float* state, int lanes, float* noise, float* scalars)
    {
        foreach (var loop in loops)
        {
            loop(state, noise, scratch.Pointer, scalars, lanes * sizeof(float));
        }
    }
}

/// <summary>A loop as machine code. It takes the banks in the order of <see cref="Bank"/>.</summary>
internal unsafe delegate void CompiledLoop(float* state, float* noise, float* scratch, float* scalars, nint rowBytes);
