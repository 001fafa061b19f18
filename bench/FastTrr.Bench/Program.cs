using BenchmarkDotNet.Running;
using FastTrr.Bench;

Dictionary<string, Action<string>> comparisons = new()
{
    ["yardsticks"] = Yardsticks.Compare,
    ["scaling"] = _ => Scaling.Compare(),
    ["networks"] = Networks.Compare,
    ["recorded"] = RecordedData.Compare,
};

switch (args)
{
    case ["micro", .. var options]:
        BenchmarkSwitcher.FromAssembly(typeof(Measure).Assembly).Run(options.Length > 0 ? options : ["--filter", "*"]);
        return 0;
    case [Measure.ChildCommand, var what, var subject]:
        Measure.AsChild(what, subject);
        return 0;
    case ["compare", .. var names] when names.All(comparisons.ContainsKey):
        var scratch = Directory.CreateTempSubdirectory("fasttrr-bench-");
        try
        {
            Array.ForEach(names.Length > 0 ? names : [.. comparisons.Keys], name => comparisons[name](scratch.FullName));
            return 0;
        }
        finally
        {
            scratch.Delete(recursive: true);
        }

    default:
        Console.Error.WriteLine($"usage: compare [{string.Join('|', comparisons.Keys)}]...  or  micro [BenchmarkDotNet options]");
        return 2;
}
