using FastTrr.Simd;

namespace FastTrr.Tests.Simd;

public unsafe class SimdTests
{
    [Theory]
    [ClassData(typeof(Widths))]
    public void EveryWidthAgreesWithScalarCode(int width)
    {
        Action[] checks = width switch { 512 => For<V512>(), 256 => For<V256>(), _ => For<V128>() };
        Assert.Multiple(checks);
    }

    private static Action[] For<V>()
        where V : unmanaged, ISimd<V> => [GeneratorGivesThePublishedSequence<V>, LogarithmsAreAccurate<V>, LanesMoveAsDescribed<V>];

    private static T[] Lanes<V, T>(V vector)
        where V : unmanaged, ISimd<V>
        where T : unmanaged => new Span<T>(&vector, V.Count).ToArray();

    private static void GeneratorGivesThePublishedSequence<V>()
        where V : unmanaged, ISimd<V>
    {
        fixed (uint* state = Enumerable.Range(0, 4 * V.Count).Select(i => (uint)(1 + i / V.Count)).ToArray())
        {
            var generator = new Xoshiro<V>(state, V.Count);
            foreach (uint expected in (uint[])[641, 1573767, 3222811527])
            {
                Assert.All(Lanes<V, uint>(generator.NextBits()), bits => Assert.Equal(expected, bits));
            }
        }
    }

    private static void LogarithmsAreAccurate<V>()
        where V : unmanaged, ISimd<V>
    {
        var random = new Random(4);
        foreach (float x in Enumerable.Range(0, 20_000).Select(_ => MathF.Exp(-23 * MathF.Pow(random.NextSingle(), 3))).Append(1).Append(1e-30f))
        {
            double hazard = x < 1e-8 ? x : -Math.Log(1.0 - x);
            Assert.Equal(Math.Log(x), Lanes<V, float>(Wide.Log(V.Of(x)))[^1], 3e-7 * Math.Abs(Math.Log(x)));
            Assert.True(x == 1 || Math.Abs(Lanes<V, float>(Wide.Hazard(V.Of(x)))[0] - hazard) <= 3e-7 * hazard, $"hazard of {x}");
        }

        Assert.InRange(Lanes<V, float>(Wide.Hazard(V.Of(1)))[0], 17, 100);
    }

    private static void LanesMoveAsDescribed<V>()
        where V : unmanaged, ISimd<V>
    {
        var random = new Random(5);
        float[] table = [.. Enumerable.Range(1, 100).Select(i => (float)i)], packed = new float[V.Count];
        for (int trial = 0; trial < 2000; trial++)
        {
            int[] mask = [.. packed.Select(_ => -random.Next(2))], index = [.. packed.Select(_ => random.Next(V.TableSize))];
            fixed (float* values = table, target = packed)
            fixed (int* masks = mask, indices = index)
            {
                int taken = 0;
                Assert.Equal([.. mask.Select(set => set != 0 ? table[taken++] : 0)], Lanes<V, float>(V.Expand(V.Load(masks), values)));
                V.Compress(V.Load(masks), V.Load(values), target);
                Assert.Equal(table.Take(V.Count).Where((_, i) => mask[i] != 0), packed[..taken]);
                Assert.Equal(index.Select(i => table[i]), Lanes<V, float>(V.Lookup(V.Load(values), V.Load(values + V.Count), V.Load(indices))));
                Assert.Equal(index.Select(i => table[i]), Lanes<V, float>(V.Gather(values, V.Load(indices))));
                Wide.Gather(values, (uint*)indices, out V a, out V b, out V c, out V d);
                Assert.All([a, b, c, d], (field, offset) => Assert.Equal(index.Select(i => table[i + offset]), Lanes<V, float>(field)));
            }
        }
    }
}
