using System.CommandLine;

namespace FastTrr.Cli.Commands.Options;

/// <summary>Options that override the keys of a file's <c>[run]</c> table, such as --time-step for time_step.</summary>
internal static class RunKeyOptions
{
    private static readonly Dictionary<string, string> Help = new()
    {
        ["end"] = "The last output time.",
        ["intervals"] = "The number of intervals between output times.",
        ["order"] = "The highest n of χₙ.",
        ["epsilon"] = "The spacing ε of the setups.",
        ["accuracy"] = "The accuracy of the finite differences: 2 or 4.",
        ["samples"] = "The number of samples, such as 1e8.",
        ["seed"] = "Any 64-bit value.",
        ["estimators"] = "Of trr, conventional and, for a model, path_weight, with commas between.",
        ["coupling"] = "common or independent random numbers for the setups.",
        ["time_step"] = "The time step. For a jump network it selects the fixed-step scheme.",
        ["burn_in"] = "The time to equilibrate, where starts come from chains.",
        ["target_error"] = "Stop once every standard error is below this.",
        ["centre"] = "true measures O from its equilibrium mean in trr; false takes O as given.",
        ["setups"] = "The values of ε to use, with commas between.",
    };

    public static void AddRunKeys(this Command command, IEnumerable<string> keys)
    {
        foreach (string key in keys)
        {
            command.Add(new RunKeyOption(key) { Description = Help[key], HelpName = "value" });
        }
    }

    /// <summary>The keys that were given as options, with their values.</summary>
    public static Dictionary<string, string> RunKeyOverrides(this ParseResult parsed)
    {
        Dictionary<string, string> overrides = [];
        foreach (var option in parsed.CommandResult.Command.Options.OfType<RunKeyOption>())
        {
            string? value = parsed.GetValue(option);
            if (value is not null)
            {
                overrides[option.Key] = value;
            }
        }

        return overrides;
    }

    /// <summary>Refuses the options for any key but these, where a command takes files of two kinds.</summary>
    public static void RefuseOtherKeys(this ParseResult parsed, IEnumerable<string> keys, string kindOfFile)
    {
        if (parsed.RunKeyOverrides().Keys.Except(keys).FirstOrDefault() is string key)
        {
            throw InputException.Because($"--{key.Replace('_', '-')} does not apply to {kindOfFile}");
        }
    }

    /// <summary>An option that knows the key it stands for.</summary>
    private sealed class RunKeyOption(string key) : Option<string>("--" + key.Replace('_', '-'))
    {
        public string Key => key;
    }
}
