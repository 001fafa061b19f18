namespace FastTrr.Tests.Support;

internal static class Check
{
    /// <summary>The standard error times √N, as a root mean square over time.</summary>
    public static double Spread(this Response response) => Math.Sqrt(response.StandardErrors.Average(error => error * error) * response.Samples);

    /// <summary>The largest deviation in standard errors. Where there is no error bar, there must be no deviation.</summary>
    public static double Deviation(this Response response, IReadOnlyList<double> truth, double slack = 0)
    {
        Assert.Equal(response.Values.Count, truth.Count);
        double rounding = slack + 1e-7 * truth.Max(Math.Abs) + 1e-12;
        return truth.Select((value, i) => Math.Abs(response.Values[i] - value) is var miss && miss <= rounding ? 0 : (miss - slack) / response.StandardErrors[i]).Aggregate(Math.Max);
    }

    /// <summary>Within five standard errors everywhere, with error bars small enough for that to mean something.</summary>
    public static void Agrees(Response response, IReadOnlyList<double> truth, double largestError, double slack = 0)
    {
        Assert.True(response.Deviation(truth, slack) < 5, $"{response.Label} is {response.Deviation(truth, slack):F1} standard errors off");
        Assert.True(response.StandardErrors.Max() < largestError, $"{response.Label} has a standard error of {response.StandardErrors.Max():G3}, not below {largestError:G3}");
    }

    /// <summary>Every response agrees with its expected value, and χ₁ is known to a share of its peak.</summary>
    public static void AgreesWithExpected(Result result, double share, double largestSpread = 200)
    {
        Assert.NotEmpty(result.Responses);
        foreach (var response in result.Responses)
        {
            Agrees(response, response.Expected, response.Order == 1 ? share * response.Exact.Max(Math.Abs) : largestSpread / Math.Sqrt(response.Samples));
        }
    }

    public static void Close(IEnumerable<double> expected, IEnumerable<double> actual, double tolerance)
    {
        Assert.Equal(expected.Count(), actual.Count());
        Assert.InRange(expected.Zip(actual, (a, b) => Math.Abs(a - b)).Aggregate(Math.Max), 0, tolerance);
    }

    public static void Identical(Result expected, Result actual)
    {
        static long[] Bits(Result result) =>
        [..
            result.Responses.SelectMany(response => response.Values.Concat(response.StandardErrors))
                .Concat(result.Moments.SelectMany(moment => moment.Means.Concat(moment.StandardErrors))).Select(BitConverter.DoubleToInt64Bits)
        ];
        Assert.Equal(Bits(expected), Bits(actual));
    }

    public static void Refused(Action action, params string[] words)
    {
        string message = Assert.Throws<InputException>(action).Message;
        Assert.All(words, word => Assert.Contains(word, message));
    }
}
