using FastTrr.Formulas.Indexed;
using FastTrr.Input;

namespace FastTrr.Systems.Spins.Model;

/// <summary>The spins of a lattice, which formulas may name by their place as well as by their number.</summary>
internal sealed record LatticeSpins(Lattice Lattice) : VariableArray(Magnet.Spin, CountSites(Lattice), IsIndexed: true)
{
    public const string Key = "system.lattice";

    private const int MostDimensions = 3;

    /// <summary>On a shorter side, the bond around the boundary would repeat one, or join a site to itself.</summary>
    private const int ShortestRing = 3;

    public override string Extent => Sides.Count == 1
        ? base.Extent
        : $"{base.Extent}, or by place {Name}[{string.Join(", ", Sides.Select(_ => 1))}] "
            + $"to {Name}[{string.Join(", ", Sides)}]";

    private IReadOnlyList<int> Sides => Lattice.Sides;

    public override int? Locate(ReadOnlySpan<double> indices)
    {
        if (indices.Length != Sides.Count)
        {
            return base.Locate(indices);
        }

        int site = 0;
        for (int axis = 0; axis < indices.Length; axis++)
        {
            int side = Sides[axis];
            double place = indices[axis] - 1;
            double wrapped = (place % side + side) % side;
            if (wrapped != place && !Lattice.IsPeriodic)
            {
                return null;
            }

            site = site * side + (int)wrapped;
        }

        return site;
    }

    /// <summary>The bond from each site to its next neighbour along each axis.</summary>
    public IEnumerable<Bond> Bonds()
    {
        int stride = Length;
        foreach (int side in Sides)
        {
            // A slab holds the sites that agree in all earlier indices.
            int slab = stride;
            stride /= side;
            bool wraps = Lattice.IsPeriodic && side >= ShortestRing;
            for (int first = 1; first <= Length; first += slab)
            {
                for (int site = 0; site < (wraps ? slab : slab - stride); site++)
                {
                    yield return new Bond(first + site, first + (site + stride) % slab, Lattice.Coupling);
                }
            }
        }
    }

    private static int CountSites(Lattice lattice)
    {
        if (lattice.Sides.Count is 0 or > MostDimensions || lattice.Sides.Any(side => side < 1))
        {
            throw InputException.At(Key, $"expected one to three side lengths from 1, such as [16, 16]");
        }

        double sites = lattice.Sides.Aggregate(1.0, (product, side) => product * side);
        if (sites > Limits.Spins)
        {
            throw InputException.At(Key, $"{sites:N0} spins are over the limit of {Limits.Spins:N0}");
        }

        return (int)sites;
    }
}
