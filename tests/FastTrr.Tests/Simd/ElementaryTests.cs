using FastTrr.Simd;

namespace FastTrr.Tests.Simd;

public unsafe class ElementaryTests
{
    private static readonly float[] Special =
        [0, 1e-30f, -1e-30f, 200, -200, float.PositiveInfinity, float.NegativeInfinity, float.NaN];

    [Fact]
    public void ExpIsRight() => Compare(Elementary<V128>.Exp, Math.Exp, from: -85, to: 87);

    [Fact]
    public void LogIsRight() => Compare(Elementary<V128>.Log, Math.Log, from: -1, to: 50);

    [Fact]
    public void SinIsRight() => Compare(Elementary<V128>.Sin, Math.Sin, from: -100, to: 100);

    [Fact]
    public void CosIsRight() => Compare(Elementary<V128>.Cos, Math.Cos, from: -100, to: 100);

    [Fact]
    public void TanhIsRight() => Compare(Elementary<V128>.Tanh, Math.Tanh, from: -5, to: 5);

    [Fact]
    public void AtanIsRight() => Compare(Elementary<V128>.Atan, Math.Atan, from: -5, to: 5);

    private static void Compare(Func<V128, V128> vector, Func<double, double> scalar, double from, double to)
    {
        const double RelativeError = 6e-7;
        var random = new Random(3);
        var ordinary = Enumerable.Range(0, 20_000).Select(_ => (float)double.Lerp(from, to, random.NextDouble()));
        float* lanes = stackalloc float[V128.Count];
        foreach (float x in ordinary.Concat(Special))
        {
            vector(V128.Of(x)).Store(lanes);

            float expected = (float)scalar(x);
            bool isClose = Math.Abs(lanes[0] - expected) <= RelativeError * Math.Abs(expected);
            Assert.True(float.IsFinite(expected) ? isClose : expected.Equals(lanes[0]), $"{x} gives {lanes[0]}");
        }
    }
}
