using static FastTrr.Tests.Programs.CompiledFormula;

namespace FastTrr.Tests.Formulas;

public class IndexedFormulaTests
{
    [Theory]
    [InlineData("x[n - 1] + y", 103)]
    [InlineData("sum(x[i] for i in 1:n)", 10)]
    [InlineData("sum(x[i] * x[j] for i in 1:n for j in i+1:n)", 35)]
    [InlineData("sum((x[i] - sum(x[j] for j in 1:n)/n)^2 for i in 1:n)", 5)]
    [InlineData("sum(sum(x[j] for j in 1:i)^2 for i in 1:n)", 146)]
    [InlineData("sum(x[mod(i, n) + 1] * i for i in 1:n)", 24)]
    [InlineData("x[sum(i for i in 1:2)]", 3)]
    [InlineData("sum(x[i] for i in 9:8)", 0)]
    public void IndicesAndSumsMeanWhatTheySay(string text, double expected) =>
        Assert.Equal(expected, Parse(text).ValueAt([100], [1, 2, 3, 4]), 1e-12);

    [Theory]
    [InlineData("z", "unknown name 'z'")]
    [InlineData("x", "x needs an index")]
    [InlineData("y[1]", "y has no index")]
    [InlineData("n[1]", "is a number")]
    [InlineData("sum(x[i + 1] for i in 1:n)", "x[5] is out of range at i = 4")]
    [InlineData("x[0]", "x[0] is out of range")]
    [InlineData("x[1.5]", "whole number")]
    [InlineData("x[y]", "only parameters and other indices")]
    [InlineData("sum(x[1])", "expected 'for'")]
    [InlineData("sum(y for i in 1:1e18)", "over the limit of 2,000,000")]
    [InlineData("sum(sum(y*i for j in 1:1e4) for i in 1:1e4)", "over the limit of 2,000,000")]
    public void AFaultIsNamed(string text, string cause) => Check.Refused(() => Parse(text), cause);

    [Theory]
    [InlineData("2*y - sum(i * x[i] / n for i in 1:n)", true)]
    [InlineData("y * x[1]", false)]
    [InlineData("1 / y", false)]
    [InlineData("abs(y)", false)]
    public void ALinearFormulaIsKnownAsOne(string text, bool isLinear) => Assert.Equal(isLinear, Parse(text).IsLinear);
}
