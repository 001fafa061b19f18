using System.Numerics;
using System.Runtime.CompilerServices;
using FastTrr.Simd;
using FastTrr.Systems.Jump.Tables;
using static FastTrr.Simd.Jit;

namespace FastTrr.Systems.Jump.Kernel;

// Steps 1 to 4 of "The kernel's round" in docs/method.md, in its symbols. A V holds one number of several lanes, so
// an `if` becomes V.Select(condition, yes, no), and V.Unless(condition, x) is 0 where the condition holds, else x.
// Each step first copies the fields that it needs, since the JIT would read them again after every store.
internal sealed unsafe partial class JumpKernel<V, TSlots>
{
    /// <summary>Step 1: random numbers for all setups, and the wait on the fastest one's clock.</summary>
    [MethodImpl(HotLoop)]
    private void Draw()
    {
        Lanes* shared = Shared;
        nint active = ActiveLanes;
        bool fixedStep = tables.Timeline.FixedStep;
        bool areApart = this.areApart;
        for (nint lane = 0; lane < active; lane += V.Count)
        {
            var generator = new Xoshiro<V>(shared->Random + lane, Lanes.Count);
            generator.NextUniform().Store(shared->Scratch.WaitUniform + lane);
            generator.NextBits().Store(shared->Pick + lane);
            generator.NextUniform().Store(shared->LogUniform + lane);
            if (areApart)
            {
                (generator.NextUniform() * V.Load(shared->ClockRate + lane)).Store(shared->Level + lane);
            }

            generator.Store(shared->Random + lane, Lanes.Count);
        }

        for (nint lane = 0; lane < active; lane += V.Count)
        {
            V u1 = V.Load(shared->Scratch.WaitUniform + lane);
            V wait = Clock.Wait(u1, V.Load(shared->ClockRate + lane), fixedStep);
            (V.Load(shared->Fraction + lane) + wait).Store(shared->Fraction + lane);
        }

        for (nint lane = 0; lane < active; lane += V.Count)
        {
            Wide.Log(V.Load(shared->LogUniform + lane)).Store(shared->LogUniform + lane);
        }
    }

    /// <summary>Step 2: move to the event. A lane that passes the end takes the pool's next sample.</summary>
    /// <returns>Whether any lane has an event.</returns>
    [MethodImpl(HotLoop)]
    private bool Advance()
    {
        Lanes* shared = Shared;
        float* nextSample = pool.Next;
        float* startValues = observed.Pointer;
        Timeline timeline = tables.Timeline;
        int active = ActiveLanes;
        int channelCount = channels;
        bool fixedStep = timeline.FixedStep;
        bool areApart = this.areApart;
        int intervalBits = BitOperations.Log2((uint)timeline.TicksPerInterval);
        V end = V.OfInt(timeline.Ticks);
        V anyEvent = default;
        for (nint lane = 0; lane < active; lane += V.Count)
        {
            // The wait is counted from the lane's last whole tick.
            V tick = V.Load(shared->Tick + lane);
            V wait = V.Load(shared->Fraction + lane);
            V restart = wait >= V.ToFloat(V.IntSubtract(end, tick));
            restart.Store(shared->Restart + lane);

            // The pool's next samples are dealt to the lanes that restart.
            tick = V.Unless(restart, tick);
            wait = V.Select(restart, V.Expand(restart, nextSample + Pool.Wait), wait);
            V.Expand(restart, nextSample + Pool.State).Store(shared->StartState + lane);
            V.Expand(restart, nextSample + Pool.ClockRate).Store(shared->StartRate + lane);
            if (areApart)
            {
                tick = V.IntAdd(tick, V.Expand(restart, nextSample + Pool.Tick));
                V.Expand(restart, nextSample + Pool.Entropy).Store(shared->StartEntropy + lane);
                Deal(restart, nextSample + Pool.Pick, shared->Pick + lane);
                Deal(restart, nextSample + Pool.LogUniform, shared->LogUniform + lane);
            }

            for (nint channel = 0; channel < channelCount; channel++)
            {
                V value = V.Expand(restart, nextSample + Pool.Observed + channel * Pool.Length);
                value.Store(startValues + channel * Lanes.Count + lane);
            }

            nextSample += BitOperations.PopCount(V.Bits(restart));

            // In the fixed-step scheme an event uses up the whole of its step.
            V wholeTicks = V.Truncate(V.Min(wait, V.Of(Timeline.MostTicks)));
            tick = V.IntMin(V.IntAdd(tick, wholeTicks), end);
            tick.Store(shared->Tick + lane);
            V fraction = fixedStep ? V.Of(1) : wait - V.ToFloat(wholeTicks);
            fraction.Store(shared->Fraction + lane);
            V interval = fixedStep ? Divide(tick, timeline.TicksPerInterval) : tick >> intervalBits;
            V.IntAdd(interval, V.OfInt(1)).Store(shared->Row + lane);

            // On restart every setup is in the same state and takes part: level 0. Past the end none does: level ∞.
            V hasEvent = V.IntGreater(end, tick);
            V level = V.Unless(restart, V.Load(shared->Level + lane));
            V.Select(hasEvent, level, V.Of(float.PositiveInfinity)).Store(shared->Level + lane);
            anyEvent |= hasEvent;
        }

        pool.Next = nextSample;
        return V.Bits(anyEvent) != 0;
    }

    /// <summary>Step 3: u₃ picks one of the state's edges, in proportion to their largest rates.</summary>
    [MethodImpl(HotLoop)]
    private void Propose()
    {
        Lanes* shared = Shared;
        SetupLanes* firstSetup = setups.Pointer;
        SetupLanes* endOfSetups = firstSetup + paths;
        var slots = TSlots.Of(tables);
        nint active = ActiveLanes;
        for (nint lane = 0; lane < active; lane += V.Count)
        {
            V restart = V.Load(shared->Restart + lane);
            V startState = V.Load(shared->StartState + lane);
            V pick = V.Load(shared->Pick + lane);
            for (var setup = firstSetup; setup < endOfSetups; setup++)
            {
                V state = V.Select(restart, startState, V.Load(setup->State + lane));
                state.Store(setup->State + lane);

                // In binary a state's handle is T 0 1…1, where T locates its alias table, and the next number is
                // T 1 0…0. The pick's low bits c name a column, whose two slots are T 0 c and T 1 c.
                V secondHalf = V.IntAdd(state, V.OfInt(1));
                V firstSlot = state & (pick | secondHalf);
                V secondSlot = (state & pick) | secondHalf;
                V takesSecond = V.IntGreater(pick, slots.ReadThreshold(firstSlot));
                V slot = V.Select(takesSecond, secondSlot, firstSlot);
                slots.Address(slot).Store(setup->Proposed + lane);
            }
        }
    }

    /// <summary>Step 4: jump, with the ratio of the edge's present rate to the rate at which it is proposed.</summary>
    [MethodImpl(HotLoop)]
    private void JumpApart()
    {
        Lanes* shared = Shared;
        float* firstStrength = strengths.Pointer;
        SetupLanes* firstSetup = setups.Pointer;
        SetupLanes* endOfSetups = firstSetup + paths;
        var slots = TSlots.Of(tables);
        nint active = ActiveLanes;
        for (nint lane = 0; lane < active; lane += V.Count)
        {
            V startRate = V.Load(shared->StartRate + lane);
            V restart = V.Load(shared->Restart + lane);
            V h = V.Load(shared->Drive + lane);
            V level = V.Load(shared->Level + lane);
            V logUniform = V.Load(shared->LogUniform + lane);
            V fastest = default;
            float* strength = firstStrength;
            for (var setup = firstSetup; setup < endOfSetups; setup++)
            {
                V clockRate = V.Select(restart, startRate, V.Load(setup->ClockRate + lane));
                slots.ReadJump(setup->Proposed + lane, out V logShare, out V tilt, out V target, out V targetRate);

                // The margins are Λ(x) − u₂Λ and ε h a + log(k / pΛ(x)) − log u₄. If either is negative, it stays.
                V clockMargin = clockRate - level;
                V edgeMargin = V.Fma(V.Of(*strength) * h, tilt, logShare - logUniform);
                V stays = (clockMargin | edgeMargin) >> Mask.FromSignBit;
                stays.Store(setup->Stays + lane);

                V.Select(stays, V.Load(setup->State + lane), target).Store(setup->State + lane);
                clockRate = V.Select(stays, clockRate, targetRate);
                clockRate.Store(setup->ClockRate + lane);
                fastest = V.Max(fastest, clockRate);
                strength++;
            }

            fastest.Store(shared->ClockRate + lane);
        }
    }

    /// <summary>
    /// Step 4 for setups on one path, which has one clock and so needs no u₂. The margin is linear in ε, so all
    /// setups agree if the outermost two do. Otherwise the path stays, and waits for <see cref="HandOver"/>.
    /// </summary>
    [MethodImpl(HotLoop)]
    private void JumpTogether()
    {
        Lanes* shared = Shared;
        SetupLanes* path = setups.Pointer;
        var slots = TSlots.Of(tables);
        V lowest = V.Of(strengths.Span[0]);
        V highest = V.Of(strengths.Span[^1]);
        nint active = ActiveLanes;
        for (nint lane = 0; lane < active; lane += V.Count)
        {
            slots.ReadJump(path->Proposed + lane, out V logShare, out V tilt, out V target, out V targetRate);
            V h = V.Load(shared->Drive + lane);
            V undrivenMargin = logShare - V.Load(shared->LogUniform + lane);
            V ofLowest = V.Fma(lowest * h, tilt, undrivenMargin);
            V ofHighest = V.Fma(highest * h, tilt, undrivenMargin);
            V isIdle = V.Load(shared->Level + lane) > V.Of(0);
            V anyRefuses = (ofLowest | ofHighest) >> Mask.FromSignBit;
            V disagree = (ofLowest ^ ofHighest) >> Mask.FromSignBit;
            V stays = isIdle | anyRefuses;
            stays.Store(path->Stays + lane);
            V.Unless(isIdle, disagree).Store(shared->Parting + lane);

            V restart = V.Load(shared->Restart + lane);
            V clockRate = V.Select(restart, V.Load(shared->StartRate + lane), V.Load(shared->ClockRate + lane));
            V.Select(stays, clockRate, targetRate).Store(shared->ClockRate + lane);
            V.Select(stays, V.Load(path->State + lane), target).Store(path->State + lane);
        }
    }

    /// <summary>Replaces a number in the lanes that restart by that of their new samples.</summary>
    [MethodImpl(Inline)]
    private static void Deal(V restart, float* pooled, void* ofLanes) =>
        V.Select(restart, V.Expand(restart, pooled), V.Load(ofLanes)).Store(ofLanes);

    /// <summary>The whole part of a quotient, for which vectors have no instruction.</summary>
    [MethodImpl(Inline)]
    private static V Divide(V dividend, int divisor)
    {
        // With this factor the estimate is right or one too small, whichever way the floats round.
        const float JustBelowOne = 1 - 1e-6f;
        V estimate = V.Truncate(V.ToFloat(dividend) * V.Of(JustBelowOne / divisor));
        V remainder = V.IntSubtract(dividend, V.IntMultiply(estimate, V.OfInt(divisor)));
        V tooSmall = V.IntGreater(remainder, V.OfInt(divisor - 1));

        // A mask is −1 where it holds, so this adds one there.
        return V.IntSubtract(estimate, tooSmall);
    }
}
