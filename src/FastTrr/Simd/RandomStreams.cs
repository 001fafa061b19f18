using System.Runtime.CompilerServices;

namespace FastTrr.Simd;

/// <summary>
/// The random numbers of one block. Every stream is named by seed, block, group of setups, purpose and lane.
/// </summary>
/// <param name="Seed">The study's seed.</param>
/// <param name="Block">The block's index in the run.</param>
/// <param name="Group">The first of the setups that share these numbers.</param>
internal readonly record struct RandomStreams(ulong Seed, long Block, int Group)
{
    /// <summary>The words in the state of one lane's stream.</summary>
    public const int WordsOfState = 4;

    /// <summary>What a stream is for. Stored runs depend on the order, so a new purpose goes last.</summary>
    internal enum Purpose
    {
        /// <summary>The jumps, or the noise, along the paths.</summary>
        Events,

        /// <summary>The draws from the equilibrium.</summary>
        Starts,

        /// <summary>The noise within a step, when a path is run again with half the step.</summary>
        Bridges,

        /// <summary>The search for the equilibrium before a run, which takes no seed from the study.</summary>
        Pilot,

        /// <summary>The jumps of a network's samples once their setups have parted.</summary>
        Parted,
    }

    /// <summary>One stream beside the lanes' own, for what is drawn one number at a time.</summary>
    public ScalarStream Scalar(Purpose purpose)
    {
        const ulong BesideTheHalves = 2;
        return new ScalarStream(SplitMix.Hash(Seed, BesideTheHalves, (ulong)Block, (ulong)Group, (ulong)purpose));
    }

    /// <summary>Writes the four words of each lane's xoshiro state, a whole row of lanes for each word.</summary>
    [MethodImpl(Jit.HotLoop)]
    public void Fill(Span<uint> state, Purpose purpose)
    {
        // Two separate hashes, so that streams have 128-bit names and none coincide even in the longest run.
        int lanes = state.Length / WordsOfState;
        for (int half = 0; half < 2; half++)
        {
            ulong key = SplitMix.Hash(Seed, (ulong)half, (ulong)Block, (ulong)Group, (ulong)purpose);
            for (int lane = 0; lane < lanes; lane++)
            {
                ulong words = SplitMix.Hash(key, (ulong)lane);
                state[2 * half * lanes + lane] = (uint)words;
                state[(2 * half + 1) * lanes + lane] = (uint)(words >> 32);
            }
        }
    }
}
