using FastTrr.Formulas;
using FastTrr.Formulas.Indexed;
using FastTrr.Input;

namespace FastTrr.Systems.Spins.Model;

/// <summary>A spin model with its formulas parsed. A formula's variables are the spins, M and E.</summary>
internal sealed class Magnet : IFormulaModel
{
    public const string Spin = "s";
    public const string StartKey = "system.start";

    /// <summary>The positions of the variables in a formula's scope.</summary>
    public const int OfSpins = 0;
    public const int OfMagnetisation = 1;
    public const int OfEnergy = 2;

    private const string SizeName = "N";

    /// <summary>The position of M among the watched quantities.</summary>
    public static readonly Index WatchedMagnetisation = ^1;

    public Magnet(SpinModel model)
    {
        Graph = new SpinGraph(model);
        Start = model.Start;
        var parameters = Parameters.None.With(model.Parameters);
        var scope = ScopeWith(parameters);
        Potential = IndexedFormula.Parse(model.Potential, StudyKeys.Potential, scope);
        if (!Potential.IsLinear)
        {
            throw InputException.At(
                StudyKeys.Potential, $"must be linear in the spins, M and E, as in \"M\", \"s[1] - s[2]\" or \"-E\"");
        }

        (ObservableNames, Observables) = IFormulaModel.ParseObservables(model.Observables, model.Potential, scope);
        Parameters = parameters.Only(Observables.Prepend(Potential).SelectMany(formula => formula.Names));
        var energy = IndexedFormula.Parse("E", "system", scope);
        var magnetisation = IndexedFormula.Parse("M", "system", scope);
        Watched = [energy, Potential, .. Observables, magnetisation];

        double[][] coefficients = Potential.Coefficients(scope);
        SpinWeights = Array.ConvertAll(coefficients[OfSpins], weight => weight + coefficients[OfMagnetisation][0]);
        EnergyWeight = coefficients[OfEnergy][0];
        if (!SpinWeights.Append(EnergyWeight).All(double.IsFinite))
        {
            throw InputException.At(StudyKeys.Potential, $"has a coefficient that is not finite");
        }

        LargestFlip = Enumerable.Range(0, Size).Max(LargestFlipAt);
    }

    public SpinGraph Graph { get; }

    public int Size => Graph.Size;

    public SpinStart? Start { get; }

    /// <summary>The parameters that are used.</summary>
    public Parameters Parameters { get; }

    public IndexedFormula Potential { get; }

    public string[] ObservableNames { get; }

    public IndexedFormula[] Observables { get; }

    /// <summary>M comes last. It tells the ordered phases apart where nothing else does.</summary>
    public IndexedFormula[] Watched { get; }

    /// <summary>The vᵢ in V = Σ vᵢ sᵢ + c E + a constant.</summary>
    public double[] SpinWeights { get; }

    /// <summary>The c in it.</summary>
    public double EnergyWeight { get; }

    /// <summary>The most that one flip can add to S′, per unit of h.</summary>
    public double LargestFlip { get; }

    /// <summary>The same for one site. It is zero if the drive does not reach the site.</summary>
    public double LargestFlipAt(int site) =>
        2 * Graph.Beta * (Math.Abs(SpinWeights[site]) + Math.Abs(EnergyWeight) * Graph.LargestFieldAt(site));

    /// <summary>The variables of any formula, for spins of ±1.</summary>
    public double[][] VariablesAt(double[] spins) => [spins, [spins.Sum()], [Graph.Energy(spins)]];

    private Scope ScopeWith(Parameters parameters)
    {
        VariableArray[] variables = [Graph.Spins, new("M", 1, IsIndexed: false), new("E", 1, IsIndexed: false)];
        if (Array.Find(variables, variable => parameters.Find(variable.Name) is not null) is { } hidden)
        {
            throw InputException.At(
                Parameters.KeyOf(hidden.Name), $"the name is taken: s are the spins, M their sum and E their energy");
        }

        // A parameter N that sets the length of a chain means the same thing, and may stay.
        if (parameters.Find(SizeName) is { } given && given != Size)
        {
            throw InputException.At(Parameters.KeyOf(SizeName), $"the name is taken: N is the number of spins, {Size}");
        }

        var excluded = new Dictionary<string, string> { ["t"] = Scope.WhyNotTime };
        return new Scope(parameters.With(SizeName, Size), variables, excluded);
    }
}
