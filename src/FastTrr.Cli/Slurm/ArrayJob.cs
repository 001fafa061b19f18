namespace FastTrr.Cli.Slurm;

/// <summary>The scripts and sbatch arguments of a job array and its merge job. Every text from a user is quoted for the shell.</summary>
internal sealed record ArrayJob(string Folder, int Shards, string[] RunOptions, string[] MergeOptions, string[] SbatchArguments)
{
    public const string StudyName = "submitted-study.toml";
    public const string LogFolder = "logs";
    private const string ShardScript = "shards.sbatch", MergeScript = "merge.sbatch";

    /// <summary>
    /// A task always resumes, so that it does not matter whether it is new, requeued or resubmitted.
    /// It replaces the shell, so that Slurm's SIGTERM reaches it and it saves its samples.
    /// </summary>
    public (string Name, string Text)[] Scripts =>
    [
        (ShardScript, $"""
            #!/bin/bash
            #SBATCH --job-name=fasttrr
            #SBATCH --requeue
            #SBATCH --open-mode=append
            cd {Quote(Folder)} || exit 1
            exec {Self} run {StudyName} --shard "$SLURM_ARRAY_TASK_ID/{Shards}" -o "shard-$SLURM_ARRAY_TASK_ID" --resume --no-plot{Words(RunOptions)}

            """),
        (MergeScript, $$"""
            #!/bin/bash
            #SBATCH --job-name=fasttrr-merge
            cd {{Quote(Folder)}} || exit 1
            shopt -s nullglob
            saved=(shard-*/checkpoint.bin)
            exec {{Self}} merge "${saved[@]%/*}" -o . --force{{Words(MergeOptions)}}

            """),
    ];

    /// <summary>This very program, however it was started.</summary>
    private static string Self => Environment.ProcessPath is { } path && Path.GetFileNameWithoutExtension(path) is "fasttrr" or "FastTrr.Cli"
        ? Quote(path)
        : $"{Quote(Environment.ProcessPath ?? "dotnet")} {Quote(typeof(ArrayJob).Assembly.Location)}";

    /// <summary>The limit on simultaneous tasks, from a user's --array=%N.</summary>
    private string Throttle => SbatchArguments.LastOrDefault(word => IsArray(word) && word.Contains('%')) is { } array ? array[array.IndexOf('%')..] : "";

    public static string Quote(string word) =>
        word.Length > 0 && word.All(c => char.IsAsciiLetterOrDigit(c) || "_-+=/.,:%".Contains(c)) ? word : $"'{word.Replace("'", @"'\''")}'";

    public string ShardFolder(int shard) => Path.Join(Folder, $"shard-{shard}");

    public IEnumerable<string> ExistingShardFolders() => Directory.Exists(Folder) ? Directory.GetDirectories(Folder, "shard-*") : [];

    public string[] ArrayArguments(int[] tasks) => Arguments($"--array={Ranges(tasks)}{Throttle}", "shard-%a.log", ShardScript);

    /// <summary>The merge runs however the tasks end, and then reports the shards that are missing.</summary>
    public string[] MergeArguments(string? arrayJob) => Arguments(arrayJob is null ? null : $"--dependency=afterany:{arrayJob}", "merge.log", MergeScript);

    public string Describe(int[] tasks) => string.Concat(Scripts.Select(script => $"# ---- {script.Name}\n{script.Text}\n"))
        + $"# ---- commands\n{(tasks.Length > 0 ? $"sbatch{Words(ArrayArguments(tasks))}\n" : "")}sbatch{Words(MergeArguments(tasks.Length > 0 ? "ARRAY_JOB" : null))}\n";

    private static bool IsArray(string word) => word.StartsWith("--array=", StringComparison.Ordinal);

    private static string Words(IEnumerable<string> words) => string.Concat(words.Select(word => " " + Quote(word)));

    private static string Ranges(int[] tasks) => string.Join(',', tasks.Select((task, i) => (task, run: task - i)).GroupBy(pair => pair.run, pair => pair.task)
        .Select(run => run.Count() == 1 ? $"{run.First()}" : $"{run.First()}-{run.Last()}"));

    /// <summary>The last of two options wins. The user's may move the log, but not change which tasks run or when.</summary>
    private string[] Arguments(string? essential, string log, string script) =>
    [
        "--parsable", $"--output={Path.Join(Folder.Replace("%", "%%"), LogFolder, log)}",
        .. SbatchArguments.Where(word => !IsArray(word)),
        .. essential is null ? [] : (string[])[essential],
        Path.Join(Folder, script),
    ];
}
