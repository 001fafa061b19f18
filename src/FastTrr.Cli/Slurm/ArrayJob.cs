using System.Text;

namespace FastTrr.Cli.Slurm;

/// <summary>The scripts and sbatch arguments of a job array, one task to a shard, and of its merge job.</summary>
internal sealed record ArrayJob(
    string Folder,
    int Shards,
    string[] RunOptions,
    string[] MergeOptions,
    string[] SbatchArguments)
{
    public const string StudyName = "submitted-study.toml";
    public const string LogFolder = "logs";

    private const string ShardScriptName = "shards.sbatch";
    private const string MergeScriptName = "merge.sbatch";

    public (string Name, string Text)[] Scripts => [(ShardScriptName, ShardScript()), (MergeScriptName, MergeScript())];

    public string ShardFolder(int shard) => Path.Join(Folder, $"shard-{shard}");

    public IEnumerable<string> ExistingShardFolders() =>
        Directory.Exists(Folder) ? Directory.GetDirectories(Folder, "shard-*") : [];

    public string[] ArrayArguments(int[] tasks) =>
        Arguments(ShardScriptName, log: "shard-%a.log", schedule: [$"--array={Ranges(tasks)}{Throttle()}"]);

    /// <summary>The merge runs however the tasks end, and then reports the shards that are missing.</summary>
    public string[] MergeArguments(string? arrayJob)
    {
        string[] schedule = arrayJob is null ? [] : [$"--dependency=afterany:{arrayJob}"];
        return Arguments(MergeScriptName, log: "merge.log", schedule);
    }

    /// <summary>The scripts and commands, for a dry run.</summary>
    public string Describe(int[] tasks)
    {
        var description = new StringBuilder();
        void AddLine(string line) => description.Append(line).Append('\n');

        foreach (var (name, text) in Scripts)
        {
            AddLine($"# ---- {name}");
            AddLine(text);
        }

        AddLine("# ---- commands");
        string? arrayJob = null;
        if (tasks.Length > 0)
        {
            AddLine(Shell.CommandLine(["sbatch", .. ArrayArguments(tasks)]));
            arrayJob = "ARRAY_JOB";
        }

        AddLine(Shell.CommandLine(["sbatch", .. MergeArguments(arrayJob)]));
        return description.ToString();
    }

    /// <summary>The command that starts this very program, whether it is an executable or runs under dotnet.</summary>
    private static string ThisProgram()
    {
        string process = Environment.ProcessPath ?? "dotnet";
        bool isOwnExecutable = Path.GetFileNameWithoutExtension(process) is "fasttrr" or "FastTrr.Cli";
        return isOwnExecutable
            ? Shell.Quote(process)
            : Shell.CommandLine([process, typeof(ArrayJob).Assembly.Location]);
    }

    private static bool IsArrayOption(string word) => word.StartsWith("--array=", StringComparison.Ordinal);

    /// <summary>Slurm's short form for a list of tasks: 0, 1, 2, 5 becomes "0-2,5".</summary>
    private static string Ranges(int[] tasks)
    {
        List<string> ranges = [];
        int start = 0;
        for (int end = 0; end < tasks.Length; end++)
        {
            bool continues = end + 1 < tasks.Length && tasks[end + 1] == tasks[end] + 1;
            if (!continues)
            {
                ranges.Add(start == end ? $"{tasks[start]}" : $"{tasks[start]}-{tasks[end]}");
                start = end + 1;
            }
        }

        return string.Join(',', ranges);
    }

    /// <summary>
    /// A task always resumes, so that it does not matter whether it is new, requeued or resubmitted.
    /// It replaces the shell, so that Slurm's SIGTERM reaches it and it saves its samples.
    /// </summary>
    private string ShardScript()
    {
        const string Shard = "$SLURM_ARRAY_TASK_ID";
        string options = Shell.CommandLine(["--resume", "--no-plot", .. RunOptions]);
        return $"""
            #!/bin/bash
            #SBATCH --job-name=fasttrr
            #SBATCH --requeue
            #SBATCH --open-mode=append
            cd {Shell.Quote(Folder)} || exit 1
            exec {ThisProgram()} run {StudyName} --shard "{Shard}/{Shards}" -o "shard-{Shard}" {options}

            """;
    }

    /// <summary>Merges the folders of all shards that have saved a checkpoint.</summary>
    private string MergeScript()
    {
        string options = Shell.CommandLine(["--force", .. MergeOptions]);
        return $$"""
            #!/bin/bash
            #SBATCH --job-name=fasttrr-merge
            cd {{Shell.Quote(Folder)}} || exit 1
            shopt -s nullglob
            saved=(shard-*/checkpoint.bin)
            exec {{ThisProgram()}} merge "${saved[@]%/*}" -o . {{options}}

            """;
    }

    /// <summary>The limit on simultaneous tasks: the "%N" of a user's --array=%N, or nothing.</summary>
    private string Throttle()
    {
        string? option = SbatchArguments.LastOrDefault(word => IsArrayOption(word) && word.Contains('%'));
        return option is null ? "" : option[option.IndexOf('%')..];
    }

    /// <summary>
    /// The last of two options wins. So the user's may move the log, but not change which tasks run or when.
    /// </summary>
    private string[] Arguments(string script, string log, string[] schedule)
    {
        // In a log's path, Slurm reads % as the start of a placeholder.
        string logPath = Path.Join(Folder.Replace("%", "%%"), LogFolder, log);
        return
        [
            "--parsable",
            $"--output={logPath}",
            .. SbatchArguments.Where(word => !IsArrayOption(word)),
            .. schedule,
            Path.Join(Folder, script),
        ];
    }
}
