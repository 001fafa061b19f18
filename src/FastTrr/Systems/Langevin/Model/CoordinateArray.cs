using FastTrr.Formulas;
using FastTrr.Formulas.Indexed;
using FastTrr.Input;

namespace FastTrr.Systems.Langevin.Model;

/// <summary>One entry of <c>system.coordinates</c>, with its formulas worked out for each element.</summary>
internal sealed class CoordinateArray
{
    public const string Key = "system.coordinates";

    private readonly int item;
    private readonly Scope constants;

    /// <param name="given">The entry.</param>
    /// <param name="item">Its position in the list.</param>
    /// <param name="parameters">What its formulas may use.</param>
    public CoordinateArray(Coordinate given, int item, Parameters parameters)
    {
        this.item = item;
        constants = new Scope(parameters, Variables: []);
        Given = given;
        Parameters.RequireName(Key, Name, item);
        if (Count is < 1 or > Limits.Coordinates)
        {
            throw Fault($"its count must be from 1 to the limit of {Limits.Coordinates:N0}, but is {Count}");
        }

        if (Period is { } period && !IsPositive(period))
        {
            throw Fault($"its period must be positive, but is {period}");
        }

        Friction = PositiveValues("friction", given.Friction);
        Mass = given.Mass is null ? null : PositiveValues("mass", given.Mass);
        StartLow = Values("start", given.Start.Low);
        StartHigh = Values("start", given.Start.High);
    }

    public Coordinate Given { get; }

    public string Name => Given.Name;

    /// <summary>The name of its velocity in formulas.</summary>
    public string VelocityName => $"{Name}_dot";

    public int Count => Given.Count ?? 1;

    public bool IsIndexed => Given.Count is not null;

    public double? Period => Given.Period;

    public double[] Friction { get; }

    public double[]? Mass { get; }

    public double[] StartLow { get; }

    public double[] StartHigh { get; }

    /// <summary>The entry as it was given, on one line.</summary>
    public string Description
    {
        get
        {
            string count = IsIndexed ? $"[1:{Count}]" : "";
            string friction = Differences.WithoutSpaces(Given.Friction);
            string mass = Given.Mass is null ? "" : $", mass {Differences.WithoutSpaces(Given.Mass)}";
            string period = Period is null ? "" : FormattableString.Invariant($", period {Period}");
            string low = Differences.WithoutSpaces(Given.Start.Low);
            string high = Differences.WithoutSpaces(Given.Start.High);
            string start = low == high ? low : $"{low} to {high}";
            return $"{Name}{count} (friction {friction}{mass}{period}, start {start})";
        }
    }

    /// <summary>The names that its formulas use.</summary>
    public List<string> NamesUsed { get; } = [];

    /// <summary>Such as "x" or "x[3]", for an element counted from 0.</summary>
    public string NameOf(int element) => IsIndexed ? $"{Name}[{element + 1}]" : Name;

    /// <summary>A formula with a result for each element. Only an array has the index i.</summary>
    public IndexedFormula ParseForEach(string text, string key, Scope scope) => IsIndexed
        ? IndexedFormula.ParseForEach(text, key, scope, Count)
        : IndexedFormula.Parse(text, key, scope);

    public InputException Fault(FormattableString cause) =>
        InputException.At(Key, $"coordinate {Spelling.Quote(Name)}: {cause}", item);

    private static bool IsPositive(double value) => value is >= 1e-100 and <= 1e100;

    private double[] PositiveValues(string what, string text)
    {
        double[] values = Values(what, text);
        if (!values.All(IsPositive))
        {
            throw Fault($"its {what} must be positive, but is {values.First(value => !IsPositive(value))}");
        }

        return values;
    }

    private double[] Values(string what, string text)
    {
        IndexedFormula formula;
        try
        {
            formula = ParseForEach(text, Key, constants);
        }
        catch (InputException fault)
        {
            throw Fault($"its {what}: {fault.Cause}");
        }

        NamesUsed.AddRange(formula.Names);
        double[] values = formula.Evaluate().Results;
        if (!values.All(double.IsFinite))
        {
            throw Fault($"its {what} is not finite");
        }

        return values;
    }
}
