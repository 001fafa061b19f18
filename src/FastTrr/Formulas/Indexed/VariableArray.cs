namespace FastTrr.Formulas.Indexed;

/// <summary>What a model's formulas may name: one variable, or an array of them with indices from 1.</summary>
/// <param name="Name">Its name in formulas.</param>
/// <param name="Length">Its number of elements.</param>
/// <param name="IsIndexed">Whether it is an array, even if of one element.</param>
internal record VariableArray(string Name, int Length, bool IsIndexed)
{
    /// <summary>Which elements there are, for a message about one that is not.</summary>
    public virtual string Extent => IsIndexed ? $"there are {Name}[1] to {Name}[{Length}]" : $"{Name} has no index";

    /// <summary>The element with these whole indices, counted from 0. Null if there is none.</summary>
    public virtual int? Locate(ReadOnlySpan<double> indices)
    {
        if (!IsIndexed)
        {
            return indices.IsEmpty ? 0 : null;
        }

        bool exists = indices.Length == 1 && indices[0] >= 1 && indices[0] <= Length;
        return exists ? (int)indices[0] - 1 : null;
    }
}
