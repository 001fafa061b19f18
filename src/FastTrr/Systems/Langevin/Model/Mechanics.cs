using FastTrr.Formulas;
using FastTrr.Formulas.Indexed;
using FastTrr.Input;

namespace FastTrr.Systems.Langevin.Model;

/// <summary>
/// A Langevin model with its formulas parsed. A formula's variables are the arrays of positions and then,
/// for an observable of a system with masses, those of the velocities.
/// </summary>
internal sealed class Mechanics : IFormulaModel
{
    public const string EnergyKey = "system.energy";
    public const string ForceKey = "perturbation.force";

    /// <summary>About the steps that an integrator adds to the formulas' own, for each coordinate.</summary>
    private const int CostPerCoordinate = 6;

    public Mechanics(LangevinModel model)
    {
        Require.InverseTemperature(StudyKeys.Beta, model.Beta);
        Require.Count(CoordinateArray.Key, model.Coordinates.Count, Limits.CoordinateNames);
        var parameters = Parameters.None.With(model.Parameters);
        Beta = model.Beta;
        Arrays = [.. model.Coordinates.Select((given, item) => new CoordinateArray(given, item, parameters))];
        Size = Arrays.Sum(array => array.Count);
        CheckArrays(parameters);

        var ofPositions = ScopeOfPositions(parameters);
        var ofMotion = HasInertia ? ScopeOfMotion(ofPositions) : ofPositions;
        Energy = IndexedFormula.Parse(model.Energy, EnergyKey, ofPositions);
        Potential = IndexedFormula.Parse(model.Potential, StudyKeys.Potential, ofPositions);
        Forces = ParseForces(model.Forces, ofPositions);
        (ObservableNames, Observables) = IFormulaModel.ParseObservables(model.Observables, model.Potential, ofMotion);

        var namesUsed = Formulas.SelectMany(formula => formula.Names);
        Parameters = parameters.Only(namesUsed.Concat(Arrays.SelectMany(array => array.NamesUsed)));
    }

    public double Beta { get; }

    /// <summary>The parameters that are used.</summary>
    public Parameters Parameters { get; }

    public CoordinateArray[] Arrays { get; }

    /// <summary>The number of coordinates.</summary>
    public int Size { get; }

    public bool HasInertia => Arrays[0].Mass is not null;

    public IndexedFormula Energy { get; }

    public IndexedFormula Potential { get; }

    /// <summary>For each array, its non-conservative force, if it has one.</summary>
    public IndexedFormula?[] Forces { get; }

    public string[] ObservableNames { get; }

    public IndexedFormula[] Observables { get; }

    public IEnumerable<IndexedFormula> Formulas =>
        [Energy, Potential, .. Forces.OfType<IndexedFormula>(), .. Observables];

    public IndexedFormula[] Watched => [Energy, Potential, .. Observables];

    /// <summary>Whether the push ∇V + force is the same everywhere.</summary>
    public bool PushIsUniform => Potential.IsLinear && Forces.All(force => force?.IsConstant ?? true);

    /// <summary>The steps of the formulas that move the system.</summary>
    public double Cost =>
        Energy.Cost + Potential.Cost + Forces.Sum(force => force?.Cost ?? 0) + CostPerCoordinate * Size;

    /// <summary>The variables of any formula, with every velocity at zero.</summary>
    public double[][] AtRest(double[][] positions) =>
        HasInertia ? [.. positions, .. Arrays.Select(array => new double[array.Count])] : positions;

    private void CheckArrays(Parameters parameters)
    {
        if (Size > Limits.Coordinates)
        {
            throw InputException.At(CoordinateArray.Key, $"{Size:N0} are over the limit of {Limits.Coordinates:N0}");
        }

        HashSet<string> taken = [.. parameters.Names];
        foreach (var array in Arrays)
        {
            if (!taken.Add(array.Name) || (HasInertia && !taken.Add(array.VelocityName)))
            {
                throw array.Fault($"another coordinate, a velocity or a parameter has the same name");
            }

            bool hasMass = array.Mass is not null;
            if (hasMass != HasInertia)
            {
                throw array.Fault($"either every coordinate has a mass, or none has");
            }
        }
    }

    private Scope ScopeOfPositions(Parameters parameters)
    {
        string reason = HasInertia ? "only observables may use one" : "only a coordinate with a mass has one";
        var excluded = Arrays.ToDictionary(
            array => array.VelocityName, array => $"{array.VelocityName} is a velocity, and {reason}");
        excluded["t"] = Scope.WhyNotTime;
        var positions = Arrays.Select(array => new VariableArray(array.Name, array.Count, array.IsIndexed));
        return new Scope(parameters, [.. positions], excluded);
    }

    private Scope ScopeOfMotion(Scope ofPositions)
    {
        var velocities = Arrays.Select(array => new VariableArray(array.VelocityName, array.Count, array.IsIndexed));
        return ofPositions with { Variables = [.. ofPositions.Variables, .. velocities] };
    }

    private IndexedFormula?[] ParseForces(IReadOnlyDictionary<string, string> texts, Scope scope)
    {
        string[] names = [.. Arrays.Select(array => array.Name)];
        var forces = new IndexedFormula?[Arrays.Length];
        foreach (var (name, text) in texts)
        {
            int position = Array.IndexOf(names, name);
            if (position < 0)
            {
                string hint = Spelling.Hint(name, names);
                throw InputException.At(ForceKey, $"unknown coordinate {Spelling.Quote(name)}{hint}");
            }

            forces[position] = Arrays[position].ParseForEach(text, $"{ForceKey}.{name}", scope);
        }

        return forces;
    }
}
