using BenchmarkDotNet.Running;
using FastTrr.Bench;

// Each comparison is given a scratch folder.
Dictionary<string, Action<string>> comparisons = new()
{
    ["yardsticks"] = Yardsticks.Compare,
    ["threads"] = _ => Threads.Compare(),
    ["steadiness"] = Steadiness.Compare,
    ["scaling"] = _ => Scaling.Compare(),
    ["networks"] = Networks.Compare,
    ["langevin"] = _ => LangevinSystems.Compare(),
    ["spins"] = _ => SpinSystems.Compare(),
    ["spectra"] = _ => ExactSpectra.Compare(),
    ["recorded"] = RecordedData.Compare,
};

switch (args)
{
    case ["compare", .. var names] when names.All(comparisons.ContainsKey):
        Compare(names.Length > 0 ? names : comparisons.Keys);
        return 0;

    case ["micro", .. var options]:
        BenchmarkSwitcher.FromAssembly(typeof(Measure).Assembly).Run(options.Length > 0 ? options : ["--filter", "*"]);
        return 0;

    case [FreshProcess.Command, var task, var subject]:
        FreshProcess.Answer(task, subject);
        return 0;

    default:
        string choices = string.Join('|', comparisons.Keys);
        Console.Error.WriteLine($"usage: compare [{choices}]...  or  micro [BenchmarkDotNet options]");
        return 2;
}

void Compare(IEnumerable<string> names)
{
    DirectoryInfo scratch = Directory.CreateTempSubdirectory("fasttrr-bench-");
    try
    {
        foreach (string name in names)
        {
            comparisons[name](scratch.FullName);
        }
    }
    finally
    {
        scratch.Delete(recursive: true);
    }
}
