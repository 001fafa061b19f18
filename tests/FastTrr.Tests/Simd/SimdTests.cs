using FastTrr.Simd;

namespace FastTrr.Tests.Simd;

/// <summary>Every vector width that this processor has agrees with scalar code.</summary>
public unsafe class SimdTests
{
    /// <summary>Two or three units in the last place of a float.</summary>
    private const double RelativeError = 3e-7;

    private const int Trials = 2000;

    private static readonly float[] Table = [.. Enumerable.Range(1, 100).Select(i => (float)i)];

    /// <summary>Vector operations on plain arrays, so that a test need not be generic in the width.</summary>
    private interface IVectors
    {
        int Count { get; }

        int TableSize { get; }

        List<uint[]> RandomBits(uint[] state, int draws);

        float Log(float x);

        float Hazard(float p);

        float[] Expand(bool[] mask);

        float[] Compress(bool[] mask);

        float[] Lookup(int[] indices);

        float[] Gather(int[] indices);

        float[][] GatherFour(int[] indices);
    }

    [Theory]
    [ClassData(typeof(Widths))]
    public void TheGeneratorGivesThePublishedSequenceInEveryLane(int width)
    {
        var vectors = VectorsOf(width);
        uint[] published = [641, 1573767, 3222811527];

        var draws = vectors.RandomBits(state: [1, 2, 3, 4], published.Length);

        Assert.Equal(published.Select(bits => Enumerable.Repeat(bits, vectors.Count).ToArray()), draws);
    }

    [Theory]
    [ClassData(typeof(Widths))]
    public void TheLogarithmIsAccurate(int width)
    {
        var vectors = VectorsOf(width);
        foreach (float x in Probabilities())
        {
            double exact = Math.Log(x);
            Assert.Equal(exact, vectors.Log(x), RelativeError * Math.Abs(exact));
        }
    }

    [Theory]
    [ClassData(typeof(Widths))]
    public void TheHazardIsAccurateHoweverSmallTheProbability(int width)
    {
        // Below this, 1 − p loses too much even in a double, and −log(1 − p) is p to a float's precision.
        const double Tiny = 1e-8;
        var vectors = VectorsOf(width);
        foreach (float p in Probabilities().Where(p => p < 1))
        {
            double exact = p < Tiny ? p : -Math.Log(1.0 - p);
            Assert.Equal(exact, vectors.Hazard(p), RelativeError * exact);
        }
    }

    [Theory]
    [ClassData(typeof(Widths))]
    public void TheHazardOfACertaintyIsLargeButFinite(int width) => Assert.InRange(VectorsOf(width).Hazard(1), 17, 100);

    [Theory]
    [ClassData(typeof(Widths))]
    public void ExpandDealsValuesToTheLanesOfAMask(int width)
    {
        var vectors = VectorsOf(width);
        foreach (bool[] mask in RandomMasks(vectors))
        {
            var deck = new Queue<float>(Table);
            float[] expected = [.. mask.Select(isSet => isSet ? deck.Dequeue() : 0)];
            Assert.Equal(expected, vectors.Expand(mask));
        }
    }

    [Theory]
    [ClassData(typeof(Widths))]
    public void CompressPacksTheLanesOfAMask(int width)
    {
        var vectors = VectorsOf(width);
        foreach (bool[] mask in RandomMasks(vectors))
        {
            float[] expected = [.. Table.Take(vectors.Count).Where((_, lane) => mask[lane])];
            Assert.Equal(expected, vectors.Compress(mask)[..expected.Length]);
        }
    }

    [Theory]
    [ClassData(typeof(Widths))]
    public void LookupAndGatherReadEachLanesEntry(int width)
    {
        var vectors = VectorsOf(width);
        foreach (int[] indices in RandomIndices(vectors))
        {
            float[] expected = [.. indices.Select(index => Table[index])];
            Assert.Equal(expected, vectors.Lookup(indices));
            Assert.Equal(expected, vectors.Gather(indices));
        }
    }

    [Theory]
    [ClassData(typeof(Widths))]
    public void AWideGatherReadsFourNeighboursForEachLane(int width)
    {
        var vectors = VectorsOf(width);
        foreach (int[] indices in RandomIndices(vectors))
        {
            float[][] fields = vectors.GatherFour(indices);
            Assert.All(fields, (field, offset) => Assert.Equal(indices.Select(index => Table[index + offset]), field));
        }
    }

    private static IVectors VectorsOf(int width) => width switch
    {
        512 => new Vectors<V512>(),
        256 => new Vectors<V256>(),
        _ => new Vectors<V128>(),
    };

    /// <summary>From 1e-10 to 1, crowded towards 1 where the logarithm is small, and two extremes.</summary>
    private static IEnumerable<float> Probabilities()
    {
        var random = new Random(4);
        for (int i = 0; i < 20_000; i++)
        {
            yield return MathF.Exp(-23 * MathF.Pow(random.NextSingle(), 3));
        }

        yield return 1;
        yield return 1e-30f;
    }

    private static IEnumerable<bool[]> RandomMasks(IVectors vectors)
    {
        var random = new Random(5);
        return Enumerable.Range(0, Trials).Select(_ => random.GetItems([false, true], vectors.Count));
    }

    private static IEnumerable<int[]> RandomIndices(IVectors vectors)
    {
        var random = new Random(5);
        int[] reachable = [.. Enumerable.Range(0, vectors.TableSize)];
        return Enumerable.Range(0, Trials).Select(_ => random.GetItems(reachable, vectors.Count));
    }

    /// <summary>The operations at one width. Those that need values take them from <see cref="Table"/>.</summary>
    private sealed class Vectors<V> : IVectors
        where V : unmanaged, ISimd<V>
    {
        public int Count => V.Count;

        public int TableSize => V.TableSize;

        public List<uint[]> RandomBits(uint[] state, int draws)
        {
            uint[] inEveryLane = [.. state.SelectMany(word => Enumerable.Repeat(word, V.Count))];
            fixed (uint* words = inEveryLane)
            {
                var generator = new Xoshiro<V>(words, stride: V.Count);
                return [.. Enumerable.Range(0, draws).Select(_ => Lanes<uint>(generator.NextBits()))];
            }
        }

        public float Log(float x) => Lanes<float>(Wide.Log(V.Of(x)))[^1];

        public float Hazard(float p) => Lanes<float>(Wide.Hazard(V.Of(p)))[0];

        public float[] Expand(bool[] mask)
        {
            fixed (float* table = Table)
            {
                return Lanes<float>(V.Expand(MaskOf(mask), table));
            }
        }

        public float[] Compress(bool[] mask)
        {
            V packed;
            V.Compress(MaskOf(mask), Load(Table), &packed);
            return Lanes<float>(packed);
        }

        public float[] Lookup(int[] indices) =>
            Lanes<float>(V.Lookup(Load(Table), Load(Table[V.Count..]), Load(indices)));

        public float[] Gather(int[] indices)
        {
            fixed (float* table = Table)
            {
                return Lanes<float>(V.Gather(table, Load(indices)));
            }
        }

        public float[][] GatherFour(int[] indices)
        {
            fixed (float* table = Table)
            fixed (int* offsets = indices)
            {
                Wide.Gather(table, (uint*)offsets, out V a, out V b, out V c, out V d);
                return [Lanes<float>(a), Lanes<float>(b), Lanes<float>(c), Lanes<float>(d)];
            }
        }

        private static V MaskOf(bool[] mask) => Load(Array.ConvertAll(mask, isSet => isSet ? ~0 : 0));

        private static V Load<T>(T[] lanes)
            where T : unmanaged
        {
            fixed (T* first = lanes)
            {
                return V.Load(first);
            }
        }

        private static T[] Lanes<T>(V vector)
            where T : unmanaged => new Span<T>(&vector, V.Count).ToArray();
    }
}
