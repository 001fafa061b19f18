using FastTrr.IO.Studies;
using FastTrr.IO.Text;
using FastTrr.Results;
using FastTrr.Running;

namespace FastTrr.IO.Storage;

/// <summary>A run, or one shard of it, that keeps its checkpoint in an output folder and can go on from it.</summary>
/// <param name="runner">What takes the samples.</param>
/// <param name="beginning">The state before the first block.</param>
/// <param name="folder">Where the checkpoint lies.</param>
internal sealed class CheckpointedRun(Runner runner, RunState beginning, OutputFolder folder)
{
    private bool hasSaved;

    /// <summary>The state from which <see cref="Continue"/> sets out.</summary>
    public RunState Start { get; private set; } = beginning;

    public long SamplesDone => Start.Totals.Samples;

    /// <summary>The samples that this shard has once it is finished.</summary>
    public long SamplesInAll => Start.Parts[0].OwnSamples;

    public long SamplesLeft => SamplesInAll - SamplesDone;

    /// <summary>Takes up the folder's checkpoint. False if it has none.</summary>
    /// <exception cref="InputException">The checkpoint is damaged, or belongs to another run.</exception>
    public bool TryResume()
    {
        using var notInputs = Inputs.Apart();
        var earlier = Checkpoint.Read(folder.Path);
        if (earlier is null)
        {
            return false;
        }

        var part = Start.Parts[0];
        Start = runner.Resume(earlier, part.Shard, part.Shards);
        return true;
    }

    /// <summary>Arranges for checkpoints on the way. Call it before signals are accepted.</summary>
    public void SaveEvery(TimeSpan interval)
    {
        runner.Checkpoints = (interval, Save);

        // Every stored file holds the study's text. A large one takes seconds to compose, which a signal cannot
        // wait for, so it is composed now. The writer remembers it.
        StudyWriter.ToToml(runner.Study);
    }

    /// <summary>Samples until the run ends or is cancelled.</summary>
    /// <exception cref="OperationCanceledException">It was cancelled before there was any sample.</exception>
    public RunState Continue(CancellationToken cancellation)
    {
        var end = runner.Continue(Start, cancellation);
        if (end.Totals.Samples == 0)
        {
            throw new OperationCanceledException();
        }

        // The samples are saved before anything else can fail, unless that would break up earlier results.
        // Those are still whole only after a short run, and stay so until the new tables are written too.
        if (hasSaved || ResultNames.AnyIn(folder.Path) is null)
        {
            Save(end);
        }

        return end;
    }

    private void Save(RunState state)
    {
        OutputFile[] checkpoint = [new(Checkpoint.FileName, stream => Checkpoint.Write(stream, state))];

        // If the run is killed, the tables of another one must not pass for this checkpoint's.
        bool displacesAnotherRun = !hasSaved && SamplesDone == 0;
        if (displacesAnotherRun)
        {
            folder.Replace(checkpoint);
        }
        else
        {
            folder.Add(checkpoint);
        }

        hasSaved = true;
    }
}
