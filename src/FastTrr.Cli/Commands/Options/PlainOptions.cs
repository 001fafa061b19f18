using System.CommandLine;
using FastTrr.IO.Toml;

namespace FastTrr.Cli.Commands.Options;

/// <summary>
/// Declares and reads single options. Every value is taken as text and parsed as a study file's would be,
/// so that numbers mean the same in both places and in every locale.
/// </summary>
internal static class PlainOptions
{
    public static void AddOption(
        this Command command,
        string name,
        string help,
        bool required = false,
        string? alias = null)
    {
        string[] aliases = alias is null ? [] : [alias];
        command.Add(new Option<string>(name, aliases) { Description = help, Required = required, HelpName = "value" });
    }

    public static void AddFlag(this Command command, string name, string help) =>
        command.Add(new Option<bool>(name) { Description = help, Arity = ArgumentArity.Zero });

    public static bool Flag(this ParseResult parsed, string name) => parsed.GetValue<bool>(name);

    /// <summary>An option or argument as it was typed. Null if it was not given.</summary>
    public static string? Text(this ParseResult parsed, string name) => parsed.GetValue<string>(name);

    public static string RequiredText(this ParseResult parsed, string name) => parsed.GetRequiredValue<string>(name);

    /// <summary>An option as a value that names the option in any complaint. Null if it was not given.</summary>
    public static Node? Value(this ParseResult parsed, string name)
    {
        string? text = parsed.Text(name);
        return text is null ? null : new Node(text, Key: name, Source: name);
    }
}
