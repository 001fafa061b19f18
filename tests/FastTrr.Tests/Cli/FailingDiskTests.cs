using FastTrr.IO;
using FastTrr.IO.Storage;

namespace FastTrr.Tests.Cli;

/// <summary>Whatever fails on the disk, a user's files stay as they are, and results are whole.</summary>
public class FailingDiskTests : UsersFolder
{
    private static readonly string[] Folders = ["a", "b", "lab"];

    /// <summary>No command here writes these names, so not even --force may touch them.</summary>
    private static readonly string[] Bystanders =
        ["notes.txt", "responses-X-for-paper.svg", "sweep-Z.svg", ".responses.parquet.tmp", "checkpoint.bin.old"];

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void RandomCommandsHarmNoUsersFileAndLeaveWholeResults(int seed)
    {
        const int Commands = 200;

        // A command takes up to some twenty steps, so that most fail somewhere and some do not.
        const int LatestFailure = 24;
        var random = new Random(seed);
        var untouchable = PlantUsersFiles();
        List<string> failures = [];
        List<int> codes = [];

        for (int number = 0; number < Commands; number++)
        {
            string folder = Folders[random.Next(Folders.Length)];
            string[] command = RandomCommand(random, folder, seed: number);
            string[] obstacles = command.Contains("--force") ? [] : PlantObstacle(random, folder);
            var before = Snapshot("");
            int failingStep = random.Next(LatestFailure);

            using var disk = new FailingDisk(step => step == failingStep);
            var (code, _, errors) = Command(command);

            var after = Snapshot("");
            string story = $"{number}: {string.Join(' ', command)}, exit {code}: {errors}";
            var usersFiles = untouchable.Concat(obstacles);
            Assert.True(usersFiles.All(path => after.GetValueOrDefault(path) == before[path]), story);
            Assert.True((disk.Failures.Count > 0) == (code == Failed), story);
            Assert.DoesNotContain("internal failure", errors);
            Assert.DoesNotContain(after.Keys, path => path.Contains(".fasttrr"));
            Assert.True(code == 0 ? IsWhole(folder, command) : KeptOldResults(folder, before, after), story);

            failures.AddRange(disk.Failures);
            codes.Add(code);
            foreach (string obstacle in obstacles)
            {
                File.Delete(obstacle);
            }
        }

        Assert.Equal(["flush", "rename", "write"], failures.Distinct().Order());
        Assert.Equal([0, Failed, BadInput], codes.Distinct().Order());
    }

    [Fact]
    public void FilesThatCannotBePutBackAreKeptAndNamed()
    {
        // Writing and flushing take two steps, and setting aside the checkpoint a third.
        const int StepsThatWork = 3;
        Succeeds("run", "four-state-step", "--samples", "1000", "-o", At("out"));
        var before = Snapshot("out");

        using var disk = new FailingDisk(step => step >= StepsThatWork);
        var (code, _, errors) = Command("exact", "four-state-sine", "--force", "--no-plot", "-o", At("out"));

        Assert.Equal(Failed, code);
        Assert.Contains(".NAME.fasttrr-old", errors);
        Assert.Equal(before.Values.Order(), Snapshot("out").Values.Order());
    }

    /// <summary>As on NFS over quota: the writes succeed, the data are lost, and only fsync says so.</summary>
    [LinuxWithGccFact]
    public void AFailedFsyncIsAFailure()
    {
        Write("quota.c", """
            #include <errno.h>
            #include <unistd.h>
            int fsync(int file) { ftruncate(file, 0); errno = EDQUOT; return -1; }
            """);
        Succeeds("run", "four-state-step", "--samples", "1000", "--no-plot", "-o", At("out"));
        var before = Snapshot("out");

        var (code, _, errors) = Bash("""
            gcc -shared -fPIC -o quota.so quota.c &&
            LD_PRELOAD=$PWD/quota.so fasttrr run four-state-step --samples 1000 --no-plot -o out --resume
            """);

        Assert.Equal(Failed, code);
        Assert.Contains("quota exceeded", errors, StringComparison.OrdinalIgnoreCase);
        Assert.Equal(before, Snapshot("out"));
    }

    /// <summary>The inputs lie in the output folders, and some have the names of results.</summary>
    private string[] PlantUsersFiles()
    {
        Write("a/rates.csv", Rates);
        Write("b/sweep.csv", Rates);
        WriteStudy("a/study.toml", "rates.csv", observable: "X");
        WriteStudy("b/study.toml", "sweep.csv", observable: "Y");
        WriteExperiment("lab/e.toml", "data.csv");
        foreach (string folder in Folders)
        {
            foreach (string name in Bystanders)
            {
                Write($"{folder}/{name}", $"<?xml?>\n{OutputFolder.FigureMark}\nthe user's");
            }
        }

        return [.. Snapshot("").Keys];
    }

    /// <summary>Now and then, a user's file under a name that a result may want.</summary>
    private string[] PlantObstacle(Random random, string folder)
    {
        string[] names = ["responses.csv", "moments.parquet", "responses-Y.svg", "figure.svg", "paths.csv"];
        string name = $"{folder}/{names[random.Next(names.Length)]}";
        return random.Next(2) == 0 || File.Exists(At(name)) ? [] : [Write(name, "the user's")];
    }

    private string[] RandomCommand(Random random, string folder, int seed)
    {
        string Any(params string[] choices) => choices[random.Next(choices.Length)];
        string[] Perhaps(params string[] flags) => [.. flags.Where(_ => random.Next(2) == 0)];

        // The rates in b are an input only to b's own study, so no other may be forced into that folder.
        string own = folder == "lab" ? Any("a", "b") : folder;
        string study = At($"{own}/study.toml");
        string rates = At(own == "a" ? "a/rates.csv" : "b/sweep.csv");
        string[] output = ["-o", At(folder), .. Perhaps("--force", "--csv", "--no-plot")];
        string[][] commands =
        [
            ["run", study, "--seed", $"{seed}", .. output],
            ["run", study, "--resume", .. output],
            ["exact", study, "--end", $"{seed + 1}", .. output],
            ["sweep", study, "--seed", $"{seed}", .. output],
            ["spectrum", study, "--omega", $"{seed + 1}", .. output, .. Perhaps("--resume")],
            ["analyze", At("lab/e.toml"), .. output],
            ["merge", At(Any(Folders)), .. output, .. Perhaps("--update")],
            ["plot", At(folder), .. Perhaps("--force")],
            ["plot", At(Any(Folders)), "-o", At($"{folder}/figure.svg"), .. Perhaps("--force")],
            ["paths", study, "--samples", "2", "-o", Any(rates, At($"{folder}/paths.csv")), .. Perhaps("--force")],
            ["init", "ion-channel", "-o", At($"{folder}/new.toml"), .. Perhaps("--force")],
        ];
        return commands[random.Next(commands.Length)];
    }

    /// <summary>Nothing has changed, but that a run in a folder without results may have saved its samples.</summary>
    private bool KeptOldResults(string folder, Dictionary<string, string> before, Dictionary<string, string> after)
    {
        string[] added = [.. after.Except(before).Select(file => file.Key)];
        bool savedSamples = added.SequenceEqual([At($"{folder}/{Checkpoint.FileName}")])
            && Checkpoint.Read(At(folder)) is not null
            && !Authorship.IsOwn(At($"{folder}/responses.parquet"))
            && !Authorship.IsOwn(At($"{folder}/sweep.parquet"));
        bool lostAny = before.Keys.Except(after.Keys).Any();
        return !lostAny && (added.Length == 0 || savedSamples);
    }

    /// <summary>The folder holds all that the command writes, nothing of an earlier one, and its files agree.</summary>
    private bool IsWhole(string folder, string[] command)
    {
        string[] tables = command[0] switch
        {
            "run" or "merge" => ["checkpoint.bin", "moments.parquet", "responses.parquet"],
            "analyze" => ["moments.parquet", "responses.parquet"],
            "exact" => ["responses.parquet"],
            "sweep" => ["sweep.parquet"],
            "spectrum" => ["spectrum.parquet"],
            _ => null,
        };
        if (tables is null)
        {
            return true;
        }

        string[] names = [.. NamesIn(folder).Except(Bystanders).Where(name => !IsUsers(At($"{folder}/{name}")))];
        string[] copies = [.. names.Where(name => name.EndsWith(".csv", StringComparison.Ordinal))];
        int figures = names.Count(name => name.Contains('-'));
        return names.Where(name => Path.GetExtension(name) is ".bin" or ".parquet").SequenceEqual(tables)
            && figures == (command.Contains("--no-plot") ? 0 : 1)
            && copies.Except(["data.csv", "paths.csv"]).All(name => Authorship.IsOwn(At($"{folder}/{name}")))
            && (!tables.Contains(Checkpoint.FileName) || CheckpointGivesTheTables(folder));
    }

    private static bool IsUsers(string path) => File.ReadAllText(path) is "the user's" or Rates;

    private bool CheckpointGivesTheTables(string folder)
    {
        var stored = ResultFolder.Read(At(folder));
        return Simulation.Merge([stored]).Responses[0].Values.SequenceEqual(stored.Responses[0].Values);
    }
}
