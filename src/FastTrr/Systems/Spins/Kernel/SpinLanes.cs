using System.Runtime.CompilerServices;
using FastTrr.Programs;
using FastTrr.Simd;
using static FastTrr.Simd.Jit;
using static FastTrr.Systems.Spins.Kernel.Bundle;

namespace FastTrr.Systems.Spins.Kernel;

/// <summary>
/// One thread's spins, in some bundles of lanes. Each of the setups that share their random numbers has a slot.
/// </summary>
internal sealed unsafe class SpinLanes
{
    /// <summary>The slot of ε = 0. It stays in equilibrium, so it always runs, and gives the next start.</summary>
    public const int Undriven = 0;

    private readonly int size;
    private readonly SpinDrive drive;
    private readonly VisitStream visits;
    private readonly ISpinKernel kernel;
    private readonly Pinned<uint> words;
    private readonly Pinned<float> epsilons;
    private readonly LaneMemory sums;

    /// <summary>For each bundle, as many as its slots take.</summary>
    private readonly Pack[][] packs;

    private int slots;

    public SpinLanes(SpinTables tables, SpinDrive drive, int vectorWidth, int mostLanes)
    {
        this.drive = drive;
        size = tables.Sites.Size;
        VectorWidth = vectorWidth;
        Lanes = mostLanes;
        visits = new VisitStream(size);
        kernel = ISpinKernel.Create(vectorWidth, tables.Sites, visits);
        epsilons = new Pinned<float>(drive.Setups);
        sums = new LaneMemory(drive.Setups * SumRows.Count, mostLanes);
        packs = new Pack[mostLanes / Bundle.Lanes][];
        words = new Pinned<uint>(packs.Length * PacksFor(drive.Setups) * WordsOfPack);
    }

    public int VectorWidth { get; }

    public int MostLanes => sums.Lanes;

    /// <summary>The lanes in use, in whole bundles.</summary>
    public int Lanes { get; set; }

    /// <summary>It changes whenever the spins do.</summary>
    public long Version { get; private set; }

    private ReadOnlySpan<Pack[]> Bundles => packs.AsSpan(0, Lanes / Bundle.Lanes);

    /// <summary>They include the spare site of <see cref="SpinSum"/>.</summary>
    private int WordsOfPack => OffsetOf(size + 1);

    /// <summary>Starts the random numbers of a block, and gives the slots after the first their ε.</summary>
    public void Begin(RandomStreams streams, RandomStreams.Purpose purpose, ReadOnlySpan<float> driven)
    {
        visits.Begin(streams, purpose);
        driven.CopyTo(epsilons.Span[1..]);
        slots = 1 + driven.Length;
        for (int bundle = 0; bundle < packs.Length; bundle++)
        {
            packs[bundle] = [.. Enumerable.Range(0, PacksFor(slots)).Select(pack => PackOf(bundle, pack, slots))];
        }
    }

    /// <summary>Sets a lane's undriven spins.</summary>
    [MethodImpl(HotLoop)]
    public void Place(int lane, bool[] areUp)
    {
        uint* first = UndrivenWords(lane);
        for (int site = 0; site < areUp.Length; site++)
        {
            first[OffsetOf(site)] = areUp[site] ? 1u : 0u;
        }

        Version++;
    }

    public bool[] Read(int lane)
    {
        uint* first = UndrivenWords(lane);
        bool[] areUp = new bool[size];
        for (int site = 0; site < size; site++)
        {
            areUp[site] = (first[OffsetOf(site)] & 1) == 1;
        }

        return areUp;
    }

    /// <summary>Runs the undriven spins alone, for a time.</summary>
    public void Rest(double time, CancellationToken cancellation)
    {
        for (int bundle = 0; bundle < Bundles.Length; bundle++)
        {
            kernel.Run([PackOf(bundle, pack: 0, setups: 1)], SpinDrive.None, from: 0, until: time, cancellation);
        }

        Version++;
    }

    /// <summary>Gives all bundles the undriven spins of the first.</summary>
    public void CopyFirstBundle()
    {
        foreach (var bundle in Bundles[1..])
        {
            kernel.Spread(packs[0][0].Words, bundle[0].Words);
        }

        Version++;
    }

    /// <summary>Starts a path in every setup from the undriven spins.</summary>
    public void Restart()
    {
        foreach (var bundle in Bundles)
        {
            foreach (var pack in bundle)
            {
                kernel.Spread(bundle[0].Words, pack.Words);
            }
        }

        sums.All[..(slots * SumRows.Count * MostLanes)].Clear();
        Version++;
    }

    /// <summary>Runs all setups under the drive.</summary>
    [MethodImpl(HotLoop)]
    public void Run(double from, double until, CancellationToken cancellation)
    {
        foreach (var bundle in Bundles)
        {
            kernel.Run(bundle, drive, from, until, cancellation);
        }

        Version++;
    }

    /// <summary>Works out M or E or both, in all slots.</summary>
    [MethodImpl(HotLoop)]
    public void Total(SpinSum[] wanted)
    {
        foreach (var sum in wanted)
        {
            foreach (var bundle in Bundles)
            {
                foreach (var pack in bundle)
                {
                    kernel.Total(sum, pack, sum.Result.First);
                }
            }
        }
    }

    /// <summary>Writes a slot's spins at some sites to rows of floats.</summary>
    [MethodImpl(Inline)]
    public void Unpack(int[] sites, int slot, float* rows)
    {
        var (pack, setup) = Math.DivRem(slot, SetupsPerWord);
        foreach (var bundle in Bundles)
        {
            kernel.Unpack(sites, bundle[pack], setup, rows, MostLanes);
            rows += Bundle.Lanes;
        }
    }

    /// <summary>A slot's <see cref="SumRows"/>.</summary>
    public float* SumsOf(int slot) => sums.Pointer + slot * SumRows.Count * MostLanes;

    private static int PacksFor(int setups) => (setups + SetupsPerWord - 1) / SetupsPerWord;

    private uint* UndrivenWords(int lane) => packs[lane / Bundle.Lanes][0].Words + lane % Bundle.Lanes;

    private Pack PackOf(int bundle, int pack, int setups)
    {
        int firstSlot = pack * SetupsPerWord;
        return new Pack(
            words.Pointer + (pack * packs.Length + bundle) * WordsOfPack,
            Math.Min(SetupsPerWord, setups - firstSlot),
            epsilons.Pointer + firstSlot,
            new SumPointer(SumsOf(firstSlot) + bundle * Bundle.Lanes, MostLanes));
    }
}
