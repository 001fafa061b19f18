using FastTrr.IO.Experiments;

namespace FastTrr.IO;

/// <summary>Analyses the recorded trajectories that an experiment file describes.</summary>
public static class ExperimentFile
{
    /// <summary>Streams the experiment's data files through the estimators.</summary>
    /// <exception cref="InputException">
    /// The experiment or its data are not valid. The message names the file and line.
    /// </exception>
    /// <exception cref="OperationCanceledException">The analysis was stopped.</exception>
    public static Result Analyze(string path, CancellationToken cancellation = default) =>
        new Experiment(path, options: new Dictionary<string, string>()).Analyze(progress: null, cancellation);
}
