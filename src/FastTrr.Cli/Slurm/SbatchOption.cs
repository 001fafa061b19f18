using FastTrr.Input;

namespace FastTrr.Cli.Slurm;

/// <summary>One of a user's options for sbatch, read as sbatch reads it.</summary>
/// <param name="Name">Its long name in full, or else the name as it was typed.</param>
/// <param name="Value">Null if it has none.</param>
/// <param name="Words">How to pass it on.</param>
internal sealed record SbatchOption(string Name, string? Value, string[] Words)
{
    // The names are those in the manual of Slurm 22.05. Any other is passed on, for sbatch to judge.
    private const string LettersWithoutValue = "hHOQsvVW";
    private const char LetterWithOptionalValue = 'k';

    /// <summary>These take no value, or take one only after an equals sign.</summary>
    private static readonly string[] Flags = Split("""
        contiguous exclusive get-user-env help hold ignore-pbs nice no-kill no-requeue overcommit oversubscribe
        parsable propagate quiet reboot requeue spread-job test-only usage use-min-nodes verbose version wait
        """);

    private static readonly string[] Valued = Split("""
        account acctg-freq array batch bb bbf begin chdir cluster-constraint clusters comment constraint container
        core-spec cores-per-socket cpu-freq cpus-per-gpu cpus-per-task deadline delay-boot dependency distribution
        error exclude export export-file extra-node-info gid gpu-bind gpu-freq gpus gpus-per-node gpus-per-socket
        gpus-per-task gres gres-flags hint input job-name kill-on-invalid-dep licenses mail-type mail-user mcs-label
        mem mem-bind mem-per-cpu mem-per-gpu mincpus network nodefile nodelist nodes ntasks ntasks-per-core
        ntasks-per-gpu ntasks-per-node ntasks-per-socket open-mode output partition power prefer priority profile qos
        reservation signal sockets-per-node switches thread-spec threads-per-core time time-min tmp uid
        wait-all-nodes wckey wrap
        """);

    /// <summary>Only the letters whose meaning matters to a submission.</summary>
    private static readonly Dictionary<char, string> NamesOfLetters = new()
    {
        ['a'] = "array",
        ['h'] = "help",
        ['Q'] = "quiet",
        ['V'] = "version",
        ['W'] = "wait",
    };

    /// <summary>Knows --name=X, --name X, shortened names, -n X, -nX, and letters that share one dash.</summary>
    public static List<SbatchOption> Parse(IEnumerable<string> arguments)
    {
        Queue<string> words = new(arguments);
        List<SbatchOption> options = [];
        while (words.TryDequeue(out string? word))
        {
            if (!word.StartsWith('-') || word is "-" or "--")
            {
                throw InputException.Because(
                    $"{Spelling.Quote(word)} belongs to no option, so sbatch would take it for the job's script");
            }

            options.AddRange(word[1] == '-' ? [ReadLong(word, words)] : ReadLetters(word, words));
        }

        return options;
    }

    private static string[] Split(string names) =>
        names.Split([' ', '\r', '\n'], StringSplitOptions.RemoveEmptyEntries);

    private static SbatchOption ReadLong(string word, Queue<string> rest)
    {
        string[] nameAndValue = word[2..].Split('=', count: 2);
        string name = InFull(nameAndValue[0]);
        if (nameAndValue.Length == 2)
        {
            return new SbatchOption(name, nameAndValue[1], [word]);
        }

        bool takesValue = Valued.Contains(name) || (!Flags.Contains(name) && StartsWithValue(rest));
        return takesValue ? WithNextWord(name, word, rest) : new SbatchOption(name, Value: null, [word]);
    }

    private static string InFull(string typed)
    {
        string[] candidates = [.. Flags.Concat(Valued).Where(name => name.StartsWith(typed, StringComparison.Ordinal))];
        return candidates.Length == 1 ? candidates[0] : typed;
    }

    private static IEnumerable<SbatchOption> ReadLetters(string word, Queue<string> rest)
    {
        for (int i = 1; i < word.Length; i++)
        {
            char letter = word[i];
            string name = NamesOfLetters.GetValueOrDefault(letter, $"{letter}");
            if (LettersWithoutValue.Contains(letter))
            {
                yield return new SbatchOption(name, Value: null, [$"-{letter}"]);
                continue;
            }

            string attached = word[(i + 1)..];
            bool isComplete = attached.Length > 0 || letter == LetterWithOptionalValue;
            yield return isComplete
                ? new SbatchOption(name, attached, [$"-{letter}{attached}"])
                : WithNextWord(name, $"-{letter}", rest);
            yield break;
        }
    }

    private static bool StartsWithValue(Queue<string> words) =>
        words.TryPeek(out string? next) && !next.StartsWith('-');

    /// <summary>sbatch would take a following option for the value, even one of those that FastTrr adds.</summary>
    private static SbatchOption WithNextWord(string name, string word, Queue<string> rest)
    {
        if (!StartsWithValue(rest))
        {
            throw InputException.Because($"sbatch's option {word} needs a value");
        }

        string value = rest.Dequeue();
        return new SbatchOption(name, value, [word, value]);
    }
}
