namespace FastTrr.Tests.Running;

public class TimeStepTests
{
    private const string LongestStep = "0.71428571";

    [Fact]
    public void AStepThatIsTooLongNamesTheLongest() => Check.Refused(() => RunWith(step: 1), "too long", LongestStep);

    [Fact]
    public void TheStepThatIsNamedWorks() => Assert.Equal(100, RunWith(step: 0.71428571).Responses[0].Samples);

    [Fact]
    public void AStepThatDoesNotDivideTheIntervalNamesOneThatDoes() =>
        Check.Refused(() => RunWith(step: 0.3), "does not divide", "0.29411765");

    private static Result RunWith(double step) =>
        Studies.Step.Where(run => run with { Intervals = 1, Samples = 100, TimeStep = step }).Run();
}
