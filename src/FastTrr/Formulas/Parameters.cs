using FastTrr.Input;

namespace FastTrr.Formulas;

/// <summary>Named numbers that formulas may use: a study file's <c>[parameters]</c> table.</summary>
internal sealed class Parameters
{
    private readonly OrderedDictionary<string, double> values;

    private Parameters(IEnumerable<KeyValuePair<string, double>> values) => this.values = new(values);

    public static Parameters None { get; } = new([]);

    public IEnumerable<string> Names => values.Keys;

    public IEnumerable<KeyValuePair<string, double>> All => values;

    public static string KeyOf(string name) => $"parameters.{name}";

    /// <summary>Refuses a name that a formula would not read as one.</summary>
    public static void RequireName(string key, string name, int? item = null)
    {
        if (new FormulaScanner(name, key).TakePlainName() != name || name.StartsWith('`'))
        {
            throw InputException.At(
                key, $"the name {Spelling.Quote(name)} must be letters, digits and _, and start with no digit", item);
        }

        if (FormulaParser.IsPi(name) || name == "t")
        {
            throw InputException.At(key, $"the name {Spelling.Quote(name)} is taken: pi is π, and t the time", item);
        }
    }

    /// <summary>Null if there is no such parameter.</summary>
    public double? Find(string name) => values.TryGetValue(name, out double value) ? value : null;

    /// <summary>These and one more.</summary>
    public Parameters With(string name, double value)
    {
        RequireName(KeyOf(name), name);
        if (!double.IsFinite(value))
        {
            throw InputException.At(KeyOf(name), $"must be finite, but is {value}");
        }

        var more = new Parameters(values);
        more.values[name] = value;
        return more;
    }

    /// <summary>These and some more.</summary>
    public Parameters With(IEnumerable<KeyValuePair<string, double>> more) =>
        more.Aggregate(this, (all, parameter) => all.With(parameter.Key, parameter.Value));

    /// <summary>Those that have one of some names, in their own order.</summary>
    public Parameters Only(IEnumerable<string> names)
    {
        HashSet<string> wanted = [.. names];
        return new Parameters(values.Where(parameter => wanted.Contains(parameter.Key)));
    }

    /// <summary>The value of a formula in the parameters alone.</summary>
    public double Evaluate(string text, string key)
    {
        var formula = Formula.Parse(text, key, this);
        if (formula.Variables.Count > 0)
        {
            string unknown = formula.Variables[0];
            throw InputException.At(key, $"unknown parameter {Spelling.Quote(unknown)}{Spelling.Hint(unknown, Names)}");
        }

        return formula.Evaluate();
    }
}
