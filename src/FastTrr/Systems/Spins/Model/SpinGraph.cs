using FastTrr.Formulas.Indexed;
using FastTrr.Input;

namespace FastTrr.Systems.Spins.Model;

/// <summary>A spin seen from one that it is bonded to.</summary>
/// <param name="Site">Its index, from 0.</param>
/// <param name="Coupling">The bond's J.</param>
internal readonly record struct Neighbour(int Site, double Coupling);

/// <summary>The sites, bonds and fields of a spin model: all that its energy is made of.</summary>
internal sealed class SpinGraph
{
    public const string BondsKey = "system.bonds";
    public const string CouplingKey = "system.coupling";
    public const string FieldKey = "system.field";

    /// <summary>In kT. It pins a spin for good, and more is likely a slip in the units.</summary>
    private const double LargestField = 1e9;

    /// <summary>In kT. Where stronger bonds cancel, their rounding in floats would act as a field.</summary>
    private const double LargestCoupling = 1e3;

    private readonly List<Neighbour>[] neighbours;

    public SpinGraph(SpinModel model)
    {
        Require.InverseTemperature(StudyKeys.Beta, model.Beta);
        if (model is { Lattice: null, Bonds: null } or { Lattice: not null, Bonds: not null })
        {
            throw InputException.At("system", $"give either a lattice or bonds");
        }

        Beta = model.Beta;
        Lattice = model.Lattice;
        if (Lattice is null)
        {
            Bonds = [.. model.Bonds!];
            Spins = new VariableArray(Magnet.Spin, CountSites(model.FieldBySite), IsIndexed: true);
            CheckBonds();
        }
        else
        {
            var spins = new LatticeSpins(Lattice);
            RequireModerate(CouplingKey, Lattice.Coupling, LargestCoupling, item: null);
            Bonds = [.. spins.Bonds()];
            Spins = spins;
        }

        Fields = ReadFields(model);
        neighbours = [.. Fields.Select(_ => new List<Neighbour>())];
        foreach (var (from, to, coupling) in Bonds.Where(bond => bond.Coupling != 0))
        {
            neighbours[from - 1].Add(new Neighbour(to - 1, coupling));
            neighbours[to - 1].Add(new Neighbour(from - 1, coupling));
        }
    }

    public double Beta { get; }

    /// <summary>Null if the bonds were given.</summary>
    public Lattice? Lattice { get; }

    /// <summary>How formulas name the spins.</summary>
    public VariableArray Spins { get; }

    public int Size => Spins.Length;

    /// <summary>Their sites are numbered from 1, as the user has them.</summary>
    public Bond[] Bonds { get; }

    /// <summary>One for each site.</summary>
    public double[] Fields { get; }

    /// <summary>Whether any order that it has is likely to be all up or all down.</summary>
    public bool IsMostlyFerromagnetic =>
        Bonds.Sum(bond => bond.Coupling) > Bonds.Sum(bond => Math.Abs(bond.Coupling)) / 2;

    public IReadOnlyList<Neighbour> NeighboursOf(int site) => neighbours[site];

    /// <summary>The largest local field that a site can feel without a drive.</summary>
    public double LargestFieldAt(int site) =>
        Math.Abs(Fields[site]) + neighbours[site].Sum(neighbour => Math.Abs(neighbour.Coupling));

    /// <summary>E, for spins of ±1.</summary>
    public double Energy(double[] spins)
    {
        double ofBonds = Bonds.Sum(bond => bond.Coupling * spins[bond.From - 1] * spins[bond.To - 1]);
        double ofFields = Fields.Zip(spins, (field, spin) => field * spin).Sum();
        return -ofBonds - ofFields;
    }

    private int CountSites(IReadOnlyList<double>? fields)
    {
        if (Bonds.Length > Limits.Bonds)
        {
            throw InputException.At(BondsKey, $"{Bonds.Length:N0} are over the limit of {Limits.Bonds:N0}");
        }

        if (fields is not null)
        {
            Require.Count(FieldKey, fields.Count, Limits.Spins);
            return fields.Count;
        }

        if (Bonds.Length == 0)
        {
            throw InputException.At(BondsKey, $"there are none; for free spins, take a lattice with coupling = 0");
        }

        return Math.Min(Limits.Spins, Bonds.Max(bond => Math.Max(bond.From, bond.To)));
    }

    private void CheckBonds()
    {
        HashSet<(int Lower, int Higher)> seen = [];
        foreach (var (item, (from, to, coupling)) in Bonds.Index())
        {
            RequireSite(from, item);
            RequireSite(to, item);
            RequireModerate(BondsKey, coupling, LargestCoupling, item);
            if (from == to)
            {
                throw InputException.At(BondsKey, $"a bond joins site {from} to itself", item);
            }

            if (!seen.Add((Math.Min(from, to), Math.Max(from, to))))
            {
                throw InputException.At(
                    BondsKey, $"the bond between {from} and {to} is given twice; list it in one direction only", item);
            }
        }
    }

    private void RequireSite(int site, int item)
    {
        if (site < 1 || site > Limits.Spins)
        {
            throw InputException.At(
                BondsKey,
                $"site {site} is out of range:",
                $"sites are numbered from 1, up to the limit of {Limits.Spins:N0}",
                item);
        }

        if (site > Size)
        {
            throw InputException.At(BondsKey, $"site {site} is out of range: {FieldKey} lists {Size} sites", item);
        }
    }

    private double[] ReadFields(SpinModel model)
    {
        var bySite = model.FieldBySite ?? new double[Size];
        if (bySite.Count != Size)
        {
            throw InputException.At(FieldKey, $"has {Spelling.Count(bySite.Count, "value")} for {Size} sites");
        }

        double[] fields = [.. bySite.Select(field => field + model.Field)];
        foreach (var (site, field) in fields.Index())
        {
            RequireModerate(FieldKey, field, LargestField, site);
        }

        return fields;
    }

    private void RequireModerate(string key, double energy, double limit, int? item)
    {
        if (double.IsNaN(energy) || Math.Abs(Beta * energy) > limit)
        {
            throw InputException.At(
                key, $"{energy} is not finite, or beyond the limit of {limit:N0} kT; check the units", item);
        }
    }
}
