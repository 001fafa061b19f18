using FastTrr.Input;
using FastTrr.IO.Toml;
using FastTrr.Systems;
using FastTrr.Systems.Langevin;
using FastTrr.Systems.Langevin.Model;

namespace FastTrr.IO.Studies.Langevin;

/// <summary>Reads and writes the studies of Langevin systems.</summary>
internal sealed class LangevinFormat : IKindFormat
{
    public string Kind => "langevin";

    public IReadOnlyList<string> PerturbationKeys => ["potential", "force"];

    public bool Describes(ISystem system) => system is LangevinSystem;

    public ISystem Read(GivenSystem given, Document document)
    {
        var keys = new KeySet(given.System, "kind", "beta", "coordinates", "energy");
        document.Locator.Add("system", keys);
        var forces = given.Perturbation.Table("force").AsSection();
        foreach (var (name, node) in forces)
        {
            document.Locator.Add($"{Mechanics.ForceKey}.{name}", node);
        }

        return new LangevinSystem(new LangevinModel
        {
            Beta = document.OptionalNumber(keys["beta"]) ?? 1,
            Coordinates = [.. keys.Required("coordinates").AsList().Select(entry => ReadCoordinate(entry, document))],
            Energy = keys.Required("energy").AsText(),
            Potential = given.Perturbation["potential"]?.AsText() ?? "0",
            Forces = FormulaTable.Read(forces),
            Observables = FormulaTable.Read(given.Observables),
            Parameters = new OrderedDictionary<string, double>(document.Parameters.All),
        });
    }

    public WrittenSystem Write(ISystem system)
    {
        var mechanics = ((LangevinSystem)system).Mechanics;
        var forces = FormulaTable.Write(mechanics.Arrays.Select(array => array.Name), mechanics.Forces);
        return new WrittenSystem(
            System: Section.Of(
                ("beta", mechanics.Beta),
                ("coordinates", TomlWriter.ListOf(mechanics.Arrays.Select(array => Entry(array.Given)))),
                ("energy", mechanics.Energy.Text)),
            Perturbation: Section.Of(
                ("potential", mechanics.Potential.Text),
                ("force", forces.Count > 0 ? forces : null)),
            Observables: FormulaTable.Write(mechanics.ObservableNames, mechanics.Observables));
    }

    /// <summary>A plain name stands for a coordinate with every default.</summary>
    private static Coordinate ReadCoordinate(Node entry, Document document)
    {
        if (entry.Value is string name)
        {
            return new Coordinate(name);
        }

        var keys = new KeySet(entry, "name", "count", "friction", "mass", "period", "start");
        return new Coordinate(keys.Required("name").AsText())
        {
            Count = keys["count"] is { } count ? document.Count(count, Limits.Coordinates) : null,
            Friction = keys["friction"]?.AsText() ?? "1",
            Mass = keys["mass"]?.AsText(),
            Period = document.OptionalNumber(keys["period"]),
            Start = ReadStart(keys["start"]),
        };
    }

    private static (string Low, string High) ReadStart(Node? start)
    {
        if (start?.Value is not List<Node> ends)
        {
            string point = start?.AsText() ?? "0";
            return (point, point);
        }

        if (ends.Count != 2)
        {
            throw start.Fault($"expected one value, or a range [low, high]; in an array, either may be a formula in i");
        }

        return (ends[0].AsText(), ends[1].AsText());
    }

    private static Section Entry(Coordinate coordinate) => Section.Of(
        ("name", coordinate.Name),
        ("count", coordinate.Count),
        ("friction", coordinate.Friction),
        ("mass", coordinate.Mass),
        ("period", coordinate.Period),
        ("start", TomlWriter.ListOf([coordinate.Start.Low, coordinate.Start.High])));
}
