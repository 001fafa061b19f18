using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Parsing;
using FastTrr.Input;

namespace FastTrr.Cli.Commands;

/// <summary>Refuses a command line that cannot be understood, with a hint at what was meant.</summary>
internal static class Usage
{
    public static void Check(ParseResult parsed)
    {
        if (parsed.CommandResult.Command is Verb verb)
        {
            RefuseMissingValue(parsed, verb);
            RefuseUnknownOption(parsed, verb);
            RefuseParseErrors(parsed, helpCommand: $"fasttrr {verb.Name} --help");
        }
        else
        {
            RefuseUnknownCommand(parsed);
            RefuseParseErrors(parsed, helpCommand: "fasttrr --help");
        }
    }

    /// <summary>The parser takes whatever follows an option for its value, even another option.</summary>
    private static void RefuseMissingValue(ParseResult parsed, Verb verb)
    {
        string[] aliases = ["-h", .. verb.Options.SelectMany(option => option.Aliases)];
        foreach (var option in parsed.CommandResult.Children.OfType<OptionResult>())
        {
            string name = option.IdentifierToken?.Value ?? option.Option.Name;
            foreach (string value in option.Tokens.Select(token => token.Value))
            {
                if (string.IsNullOrWhiteSpace(value))
                {
                    throw InputException.Because($"{name} needs a value, but it is empty");
                }

                if (value.StartsWith("--", StringComparison.Ordinal) || aliases.Contains(value))
                {
                    throw InputException.Because(
                        $"{name} needs a value, but is followed by the option {Spelling.Quote(value)}");
                }
            }
        }
    }

    private static void RefuseUnknownOption(ParseResult parsed, Verb verb)
    {
        if (parsed.Action is HelpAction)
        {
            return;
        }

        // The parser would take a mistyped option for a file name, so the arguments are searched too.
        var arguments = verb.Arguments
            .SelectMany(argument => parsed.GetResult(argument)?.Tokens ?? [])
            .Select(token => token.Value);
        string? unknown = parsed.UnmatchedTokens
            .Concat(arguments)
            .FirstOrDefault(word => word.StartsWith("--", StringComparison.Ordinal));
        if (unknown is not null)
        {
            var known = verb.Options.Select(option => option.Name);
            throw InputException.Because($"unknown option {Spelling.Quote(unknown)}{Spelling.Hint(unknown, known)}");
        }
    }

    private static void RefuseUnknownCommand(ParseResult parsed)
    {
        if (parsed.Errors.Count > 0 && parsed.UnmatchedTokens.Count > 0)
        {
            string unknown = parsed.UnmatchedTokens[0];
            var known = parsed.CommandResult.Command.Subcommands.Select(command => command.Name);
            throw InputException.Because($"unknown command {Spelling.Quote(unknown)}{Spelling.Hint(unknown, known)}");
        }
    }

    private static void RefuseParseErrors(ParseResult parsed, string helpCommand)
    {
        if (parsed.Errors.Count > 0)
        {
            throw InputException.Because($"{parsed.Errors[0].Message} See '{helpCommand}'.");
        }
    }
}
