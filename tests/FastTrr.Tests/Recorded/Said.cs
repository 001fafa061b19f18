using System.Globalization;
using System.Text.RegularExpressions;

namespace FastTrr.Tests.Recorded;

/// <summary>Reads what a result says.</summary>
internal static class Said
{
    /// <summary>The one warning that holds some words.</summary>
    public static string Warning(this Result result, string words) =>
        Assert.Single(result.Warnings, warning => warning.Contains(words));

    /// <summary>The one remark that does.</summary>
    public static string Remark(this Result result, string words) =>
        Assert.Single(result.Advice, remark => remark.Contains(words));

    /// <summary>The number that follows some words.</summary>
    public static double NumberAfter(this string text, string words) => double.Parse(
        Regex.Match(text, Regex.Escape(words) + @"(-?\d+(\.\d+)?(e[-+]\d+)?)").Groups[1].Value,
        CultureInfo.InvariantCulture);
}
