using FastTrr.IO.Storage;

namespace FastTrr.Cli.Figures;

/// <summary>Gives each observable's figure a file of its own, such as responses-X.svg.</summary>
internal static class FigureFiles
{
    public static IEnumerable<OutputFile> For(
        IEnumerable<string> observables,
        string prefix,
        Action<Stream, string> drawObservable)
    {
        string[] distinct = [.. observables.Distinct()];
        foreach (var (observable, name) in distinct.Zip(ResultNames.Figures(prefix, distinct)))
        {
            yield return new OutputFile(name, stream => drawObservable(stream, observable));
        }
    }
}
