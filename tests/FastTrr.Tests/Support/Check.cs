namespace FastTrr.Tests.Support;

/// <summary>Assertions about results.</summary>
internal static class Check
{
    /// <summary>In standard errors. Noise does not reach this, even over some hundreds of points.</summary>
    private const double FarOff = 5;

    /// <summary>The standard error times √N, as a root mean square over time.</summary>
    public static double Spread(this Response response) =>
        Math.Sqrt(response.StandardErrors.Average(error => error * error) * response.Samples);

    /// <summary>The largest deviation in standard errors. Where there is no error bar, there must be none.</summary>
    /// <param name="response">The estimate.</param>
    /// <param name="truth">What it should scatter around.</param>
    /// <param name="slack">A deviation that is allowed on top of the noise.</param>
    public static double Deviation(this Response response, IReadOnlyList<double> truth, double slack = 0)
    {
        Assert.Equal(response.Values.Count, truth.Count);
        double rounding = 1e-7 * truth.Max(Math.Abs) + 1e-12;
        double worst = 0;
        for (int time = 0; time < truth.Count; time++)
        {
            double miss = Math.Abs(response.Values[time] - truth[time]) - slack;
            double standardErrors = miss <= rounding ? 0 : miss / response.StandardErrors[time];
            worst = Math.Max(worst, standardErrors);
        }

        return worst;
    }

    /// <summary>Within five standard errors everywhere, with error bars small enough to mean something.</summary>
    public static void Agrees(Response response, IReadOnlyList<double> truth, double largestError, double slack = 0)
    {
        double deviation = response.Deviation(truth, slack);
        double error = response.StandardErrors.Max();
        Assert.True(deviation < FarOff, $"{response.Label} is {deviation:F1} standard errors off");
        Assert.True(error < largestError, $"{response.Label} has an error of {error:G3}, not below {largestError:G3}");
    }

    /// <summary>Every response agrees with its expected value, and χ₁ is known to a share of its peak.</summary>
    public static void AgreesWithExpected(Result result, double share, double largestSpread = 200)
    {
        Assert.NotEmpty(result.Responses);
        foreach (var response in result.Responses)
        {
            double largestError = response.Order == 1
                ? share * response.Exact.Max(Math.Abs)
                : largestSpread / Math.Sqrt(response.Samples);
            Agrees(response, response.Expected, largestError);
        }
    }

    public static void Close(IEnumerable<double> expected, IEnumerable<double> actual, double tolerance)
    {
        Assert.Equal(expected.Count(), actual.Count());

        // Math.Max keeps a NaN, which Enumerable.Max would pass over.
        double largestMiss = expected.Zip(actual, (wanted, found) => Math.Abs(wanted - found)).Aggregate(Math.Max);
        Assert.InRange(largestMiss, 0, tolerance);
    }

    /// <summary>Every value and standard error has the same bits.</summary>
    public static void Identical(Result expected, Result actual) => Assert.Equal(Bits(expected), Bits(actual));

    /// <summary>The action throws an input error whose message holds all the words.</summary>
    public static void Refused(Action action, params string[] words)
    {
        string message = Assert.Throws<InputException>(action).Message;
        Assert.All(words, word => Assert.Contains(word, message));
    }

    private static long[] Bits(Result result)
    {
        var responses = result.Responses.SelectMany(response => response.Values.Concat(response.StandardErrors));
        var moments = result.Moments.SelectMany(moment => moment.Means.Concat(moment.StandardErrors));
        return [.. responses.Concat(moments).Select(BitConverter.DoubleToInt64Bits)];
    }
}
