namespace FastTrr.Settings;

/// <summary>Fits fixed time steps into the output intervals.</summary>
internal static class TimeSteps
{
    public const string Key = "run.time_step";

    /// <summary>A step divides an interval if it does so to this precision, so that 0.3333333 is a third.</summary>
    private const double DivisionTolerance = 1e-6;

    /// <summary>The number of steps in an interval. A step that does not divide it is refused.</summary>
    public static int PerInterval(double step, double interval)
    {
        double steps = interval / step;
        double wholeSteps = Math.Round(steps);
        bool divides = wholeSteps >= 1 && Math.Abs(steps - wholeSteps) <= DivisionTolerance * wholeSteps;
        if (!divides)
        {
            throw InputException.At(
                Key,
                $"{step} does not divide the output interval {interval:g8};",
                $"the largest shorter step that does is {interval / Math.Ceiling(steps):g8}");
        }

        return (int)wholeSteps;
    }
}
