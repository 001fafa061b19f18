using System.Text;
using FastTrr.IO.Storage;

namespace FastTrr.Cli.Slurm;

/// <summary>The scripts and sbatch arguments of a job array, one task to a shard, and of its merge job.</summary>
internal sealed record ArrayJob(
    string Folder,
    int Shards,
    string[] RunOptions,
    string[] MergeOptions,
    SbatchRequest Request)
{
    public const string StudyName = Authorship.SubmittedStudy;
    public const string LogFolder = "logs";
    public const string MergeScriptName = "merge.sbatch";

    private const string ShardScriptName = Authorship.ShardScript;

    public (string Name, string Text)[] Scripts => [(ShardScriptName, ShardScript()), (MergeScriptName, MergeScript())];

    private static string Program => Shell.CommandLine(ThisProgram.Command());

    public string ShardFolder(int shard) => Path.Join(Folder, $"shard-{shard}");

    /// <summary>The shards that have a folder, of any submission. A user's shard-0-copy is not among them.</summary>
    public IEnumerable<int> ShardsWithFolders()
    {
        string[] paths = Directory.Exists(Folder) ? Directory.GetDirectories(Folder, "shard-*") : [];
        foreach (string path in paths)
        {
            string number = path[(path.LastIndexOf('-') + 1)..];
            if (int.TryParse(number, out int shard) && path == ShardFolder(shard))
            {
                yield return shard;
            }
        }
    }

    public string[] ArrayArguments(int[] tasks, string scriptFolder)
    {
        string[] schedule = [$"--array={Ranges(tasks)}{Request.Throttle}"];
        return Arguments(Path.Join(scriptFolder, ShardScriptName), log: "shard-%a.log", schedule);
    }

    /// <summary>The merge runs however the tasks end, and then reports the shards that are missing.</summary>
    public string[] MergeArguments(QueuedJob? arrayJob, string scriptFolder)
    {
        List<string> schedule = [];
        if (arrayJob is not null)
        {
            schedule.Add($"--dependency=afterany:{arrayJob.Id}");
        }

        // An id means something only on its own cluster.
        if (arrayJob?.Cluster is not null)
        {
            schedule.Add($"--clusters={arrayJob.Cluster}");
        }

        if (Request.Waits)
        {
            schedule.Add("--wait");
        }

        return Arguments(Path.Join(scriptFolder, MergeScriptName), log: "merge.log", schedule);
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
        QueuedJob? arrayJob = null;
        if (tasks.Length > 0)
        {
            AddLine(Shell.CommandLine(["sbatch", .. ArrayArguments(tasks, Folder)]));
            arrayJob = new QueuedJob("ARRAY_JOB");
        }

        AddLine(Shell.CommandLine(["sbatch", .. MergeArguments(arrayJob, Folder)]));
        return description.ToString();
    }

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
            exec {Program} run {StudyName} --shard "{Shard}/{Shards}" -o "shard-{Shard}" {options}

            """;
    }

    /// <summary>
    /// Merges the shards that have saved a checkpoint. It appends to its log, which may be the tasks' too.
    /// </summary>
    private string MergeScript()
    {
        const string NothingSaved = "error: no shard has saved a checkpoint, so there is nothing to merge";
        return $$"""
            #!/bin/bash
            #SBATCH --job-name=fasttrr-merge
            #SBATCH --open-mode=append
            cd {{Shell.Quote(Folder)}} || exit 1
            saved=()
            for shard in shard-{0..{{Shards - 1}}}; do
              if [ -f "$shard/{{Checkpoint.FileName}}" ]; then saved+=("$shard"); fi
            done
            if [ ${#saved[@]} -eq 0 ]; then
              echo "{{NothingSaved}}. See the shards' logs." >&2
              exit 1
            fi
            exec {{Program}} merge "${saved[@]}" -o . {{Shell.CommandLine(MergeOptions)}}

            """;
    }

    /// <summary>
    /// The last of two options wins. So the user's may move the log, but not change which tasks run or when.
    /// </summary>
    private string[] Arguments(string script, string log, IEnumerable<string> schedule)
    {
        // In a log's path, Slurm reads % as the start of a placeholder.
        string logPath = Path.Join(Folder.Replace("%", "%%"), LogFolder, log);
        string mode = Request.IsTest ? "--test-only" : "--parsable";
        return [mode, $"--output={logPath}", .. Request.ForBothJobs, .. schedule, script];
    }
}
