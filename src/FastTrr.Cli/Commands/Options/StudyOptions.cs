using System.CommandLine;
using FastTrr.Cli.Display;
using FastTrr.IO.Experiments;
using FastTrr.IO.Studies;

namespace FastTrr.Cli.Commands.Options;

/// <summary>The argument that names a study, with the options that change its run.</summary>
internal static class StudyOptions
{
    public static void AddStudy(this Command command, string[]? exceptKeys = null)
    {
        const string Help = "A TOML study file, or the name of a built-in study.";
        command.Add(new Argument<string>("STUDY") { Description = Help });
        command.AddStudyKeys(RunTable.Keys.Except(exceptKeys ?? []));
    }

    /// <summary>For a command that takes an experiment just as well.</summary>
    public static void AddStudyOrExperiment(this Command command)
    {
        const string Help = "A TOML study or experiment file, or the name of a built-in study.";
        command.Add(new Argument<string>("FILE") { Description = Help });
        command.AddStudyKeys(RunTable.Keys);
        command.AddRunKeys(Experiment.RunKeys.Except(RunTable.Keys));
    }

    /// <summary>The file or the built-in name, as it was typed.</summary>
    public static string StudyName(this ParseResult parsed) =>
        parsed.RequiredText(parsed.CommandResult.Command.Arguments[0].Name);

    public static IEnumerable<string> ObservableNames(this Study study) =>
        study.System.Observables.Select(observable => observable.Name);

    /// <summary>Reads the study, and tells the user what was inferred on the way.</summary>
    public static StudySource LoadStudy(
        this ParseResult parsed, Terminal terminal, DriveNeed drive = DriveNeed.Required)
    {
        terminal.Heartbeat.Activity = "Reading the study";
        var overrides = new Overrides(parsed.RunKeyOverrides(), parsed.GetValue<string[]>("--set") ?? []);
        var source = StudySource.Load(parsed.StudyName(), overrides with { Drive = drive });
        terminal.Note(source.Document.Notices);
        terminal.Heartbeat.Activity = "Preparing";
        return source;
    }

    private static void AddStudyKeys(this Command command, IEnumerable<string> runKeys)
    {
        command.AddRunKeys(runKeys);
        command.Add(new Option<string[]>("--set")
        {
            Description = "Give one of the study's [parameters] another value. It may be repeated.",
            HelpName = "NAME=VALUE",
        });
    }
}
