using System.Text;
using FastTrr.Input;
using FastTrr.IO.Text;
using FastTrr.IO.Toml;
using FastTrr.Systems;
using FastTrr.Systems.Spins;
using FastTrr.Systems.Spins.Model;
using static FastTrr.IO.Toml.TomlWriter;

namespace FastTrr.IO.Studies.Spins;

/// <summary>Reads and writes the studies of spin systems.</summary>
internal sealed class SpinFormat : IKindFormat
{
    /// <summary>More bonds than this are written as one embedded table, which is far quicker to read.</summary>
    private const int MostListed = 1000;

    private static readonly string[] LatticeKeys = ["lattice", "boundary", "coupling"];

    private enum Boundary
    {
        Periodic,
        Open,
    }

    public string Kind => "spins";

    public IReadOnlyList<string> PerturbationKeys => ["potential"];

    public bool Describes(ISystem system) => system is SpinSystem;

    public ISystem Read(GivenSystem given, Document document)
    {
        var keys = new KeySet(given.System, ["kind", "beta", .. LatticeKeys, "bonds", "field", "start"]);
        document.Locator.Add("system", keys);
        var fieldBySite = keys["field"]?.Value as List<Node>;
        return new SpinSystem(new SpinModel
        {
            Beta = document.OptionalNumber(keys["beta"]) ?? 1,
            Bonds = ReadBonds(keys, document),
            Lattice = ReadLattice(keys, document),
            Field = fieldBySite is null ? document.OptionalNumber(keys["field"]) ?? 0 : 0,
            FieldBySite = fieldBySite?.ConvertAll(document.Number),
            Start = keys["start"]?.AsKeyword<SpinStart>(),
            Potential = given.Perturbation["potential"]?.AsText() ?? "0",
            Observables = FormulaTable.Read(given.Observables),
            Parameters = new OrderedDictionary<string, double>(document.Parameters.All),
        });
    }

    public WrittenSystem Write(ISystem system)
    {
        var magnet = ((SpinSystem)system).Magnet;
        var graph = magnet.Graph;
        var lattice = graph.Lattice;
        return new WrittenSystem(
            System: Section.Of(
                ("beta", graph.Beta),
                ("lattice", lattice is null ? null : ListOf(lattice.Sides)),
                ("boundary", lattice is { IsPeriodic: false } ? Keyword.Of(Boundary.Open) : null),
                ("coupling", lattice?.Coupling),
                ("bonds", lattice is null ? Bonds(graph.Bonds) : null),
                ("field", Field(graph)),
                ("start", magnet.Start is { } start ? Keyword.Of(start) : null)),
            Perturbation: Section.Of(("potential", magnet.Potential.Text)),
            Observables: FormulaTable.Write(magnet.ObservableNames, magnet.Observables));
    }

    private static Lattice? ReadLattice(KeySet keys, Document document)
    {
        if (keys["lattice"] is not { } sides)
        {
            return null;
        }

        return new Lattice([.. sides.AsItems().Select(side => document.Count(side, Limits.Spins))])
        {
            IsPeriodic = keys["boundary"]?.AsKeyword<Boundary>() != Boundary.Open,
            Coupling = document.OptionalNumber(keys["coupling"]) ?? 1,
        };
    }

    private static List<Bond>? ReadBonds(KeySet keys, Document document)
    {
        if (keys["bonds"] is not { } bonds)
        {
            return null;
        }

        if (LatticeKeys.Select(key => keys[key]).FirstOrDefault(node => node is not null) is { } ofLattice)
        {
            throw ofLattice.Fault($"system.bonds takes the place of lattice, boundary and coupling; leave one out");
        }

        return new BondReader(document).Read(bonds);
    }

    /// <summary>Only a list tells of sites beyond the last that has a bond.</summary>
    private static object Field(SpinGraph graph)
    {
        bool lastSiteHasBond = graph.Bonds.Any(bond => Math.Max(bond.From, bond.To) == graph.Size);
        bool sizeIsKnown = graph.Lattice is not null || lastSiteHasBond;
        bool isUniform = graph.Fields.All(field => field == graph.Fields[0]);
        return sizeIsKnown && isUniform ? graph.Fields[0] : ListOf(graph.Fields);
    }

    private static object Bonds(Bond[] bonds)
    {
        if (bonds.Length <= MostListed)
        {
            return ListOf(bonds.Select(Entry));
        }

        var text = new StringBuilder("from,to,coupling\n");
        foreach (var (from, to, coupling) in bonds)
        {
            text.AppendJoin(',', from, to, Numbers.Format(coupling)).Append('\n');
        }

        return Section.Of(("table", text.ToString()));
    }

    private static Section Entry(Bond bond) =>
        Section.Of(("from", bond.From), ("to", bond.To), ("coupling", bond.Coupling));
}
