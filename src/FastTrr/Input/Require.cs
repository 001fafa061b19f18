namespace FastTrr.Input;

/// <summary>The conditions that many inputs must meet. Each throws an input error that names the key.</summary>
internal static class Require
{
    /// <summary>A time, a strength or an error. It may be absent.</summary>
    public static void Positive(string key, double? value)
    {
        if (value is not (null or (>= 1e-100 and <= 1e100)))
        {
            throw InputException.At(key, $"must be positive, from 1e-100 to 1e100, but is {value}");
        }
    }

    public static void Count(string key, long value, long limit)
    {
        if (value < 1 || value > limit)
        {
            throw InputException.At(key, $"must be from 1 to the limit of {limit:N0}, but is {value}");
        }
    }

    public static void InverseTemperature(string key, double beta)
    {
        if (!double.IsFinite(beta) || beta <= 0)
        {
            throw InputException.At(key, $"must be positive and finite, but is {beta}");
        }
    }

    /// <summary>The highest power of S′ must not overflow when it is squared for an error bar.</summary>
    public static void ModerateFlux(double size, int order)
    {
        const double LargestPower = 1e100;
        if (double.IsNaN(size) || Math.Pow(size, order) >= LargestPower)
        {
            throw InputException.At(
                StudyKeys.Potential, $"S′ reaches {size:g3}, which is too large for order {order}; check the units");
        }
    }

    public static void ObservableNames(IReadOnlyList<string> names)
    {
        Count(StudyKeys.Observables, names.Count, Limits.Observables);
        HashSet<string> seen = [];
        foreach (string name in names)
        {
            if (string.IsNullOrWhiteSpace(name) || !seen.Add(name))
            {
                throw InputException.At(StudyKeys.Observables, $"the name {Spelling.Quote(name)} is empty or repeated");
            }
        }
    }
}
