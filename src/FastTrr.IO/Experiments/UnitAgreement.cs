using FastTrr.IO.Tables;

namespace FastTrr.IO.Experiments;

/// <summary>Holds all files to the units of the first that gives any, since nothing is converted.</summary>
internal sealed class UnitAgreement(ICollection<string> notices)
{
    /// <summary>By quantity, in the order of <see cref="FileReport.Quantities"/>.</summary>
    private readonly Dictionary<int, Stated> stated = [];

    /// <summary>By quantity: the first file that gives it no unit.</summary>
    private readonly Dictionary<int, string> silent = [];

    public string TimeUnit => UnitOf(0);

    public string UnitOfVariable(int variable) => UnitOf(1 + variable);

    public void Add(FileReport file)
    {
        foreach (var (quantity, column) in file.Quantities.Index())
        {
            bool isNews = column.Unit == ""
                ? silent.TryAdd(quantity, file.Name)
                : stated.TryAdd(quantity, new Stated(file.Name, column.Unit));
            if (!stated.TryGetValue(quantity, out var first))
            {
                continue;
            }

            if (Heading.UnitsDiffer(first.Unit, column.Unit))
            {
                throw InputException.Because(
                    $"{file.Name}: {column.Role} is in {column.Unit}, but in {first.File} it is in {first.Unit};",
                    $"units are not converted, so give all files the same");
            }

            if (isNews && silent.TryGetValue(quantity, out string? other))
            {
                notices.Add($"{other}: {column.Role} has no unit, and was taken in {first.Unit} as in {first.File}.");
            }
        }
    }

    private string UnitOf(int quantity) => stated.GetValueOrDefault(quantity)?.Unit ?? "";

    /// <summary>A unit, and the file that gave it.</summary>
    private sealed record Stated(string File, string Unit);
}
