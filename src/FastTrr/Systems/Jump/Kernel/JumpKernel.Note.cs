using System.Runtime.CompilerServices;
using static FastTrr.Simd.Jit;

namespace FastTrr.Systems.Jump.Kernel;

// What a round's jumps do to the moments. The steps before it move the paths.
internal sealed unsafe partial class JumpKernel<V, TSlots>
{
    /// <summary>Step 5: update S′ and the observables, and note how each S′^m·O changes.</summary>
    [MethodImpl(Inline)]
    private void Note()
    {
        if (channels == 1 && Tally.QuadsPerChannel == 1)
        {
            NoteOneQuad();
        }
        else
        {
            NoteAnyQuads();
        }
    }

    /// <summary>With these constants the JIT drops the inner loops, for the commonest size of study.</summary>
    [MethodImpl(HotLoop)]
    private void NoteOneQuad() => Note(channelCount: 1, quads: 1);

    [MethodImpl(HotLoop)]
    private void NoteAnyQuads() => Note(channels, Tally.QuadsPerChannel);

    [MethodImpl(Inline)]
    private void Note(nint channelCount, nint quads)
    {
        Lanes* shared = Shared;
        SetupLanes* firstSetup = setups.Pointer;
        SetupLanes* endOfSetups = firstSetup + paths;
        var slots = TSlots.Of(tables);
        nint valuesPerSetup = channelCount * Lanes.Count;
        float* changes = Tally.Changes;
        float* values = observed.Pointer;
        nint active = ActiveLanes;
        for (nint lane = 0; lane < active; lane += V.Count)
        {
            V restart = V.Load(shared->Restart + lane);
            V h = V.Load(shared->Drive + lane);
            V startEntropy = V.Load(shared->StartEntropy + lane);
            V changedBits = default;
            float* nextChange = changes + lane;
            float* startValues = values + lane;
            float* ownValues = startValues;
            V start = V.Load(startValues);
            for (var setup = firstSetup; setup < endOfSetups; setup++)
            {
                // A jump adds h·w to S′.
                slots.ReadEffect(setup->Proposed + lane, out V w, out V entered);
                V stays = V.Load(setup->Stays + lane);
                V entropy = V.Select(restart, startEntropy, V.Load(setup->Entropy + lane));
                V newEntropy = V.Select(stays, entropy, V.Fma(h, w, entropy));
                newEntropy.Store(setup->Entropy + lane);

                ownValues += valuesPerSetup;
                changedBits |= (newEntropy ^ entropy)
                    | Observe(ownValues, restart, start, stays, entered, out V old, out V now);
                nextChange = MomentTally.Note(nextChange, quads, entropy, old, newEntropy, now);

                // The first channel came with w. Any others are read one by one.
                for (nint offset = Lanes.Count; offset < valuesPerSetup; offset += Lanes.Count)
                {
                    int channel = (int)((nuint)offset / Lanes.Count);
                    entered = slots.ReadObserved(setup->Proposed + lane, channel);
                    V channelStart = V.Load(startValues + offset);
                    changedBits |= Observe(ownValues + offset, restart, channelStart, stays, entered, out old, out now);
                    nextChange = MomentTally.Note(nextChange, quads, entropy, old, newEntropy, now);
                }
            }

            changedBits.Store(shared->ChangedBits + lane);
        }
    }

    /// <summary>Moves one channel of one setup on, and gives O before and after the event.</summary>
    /// <returns>The bits of O that changed.</returns>
    [MethodImpl(Inline)]
    private static V Observe(float* stored, V restart, V start, V stays, V entered, out V old, out V now)
    {
        old = V.Select(restart, start, V.Load(stored));
        now = V.Select(stays, old, entered);
        now.Store(stored);
        return now ^ old;
    }
}
