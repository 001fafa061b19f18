using System.Diagnostics;
using FastTrr.IO;
using FastTrr.IO.Storage;

namespace FastTrr.Tests.Cli;

/// <summary>Kills, signals and a full disk lose nothing that was saved.</summary>
public class InterruptionTests : Scratch
{
    private const int Failed = 1;
    private const int Interrupted = 130;

    [LinuxFact]
    public void ARunKilledTwentyTimesEndsBitIdentical()
    {
        const int Kills = 20;
        const long Samples = 100_000_000;
        string[] resume = ["run", "four-state-sine", "--samples", $"{Samples}", "--resume", "--quiet", "-o", At("out")];
        var random = new Random(13);

        long saved = 0;
        for (int kill = 0; kill < Kills; kill++)
        {
            Assert.True(saved < Samples, $"The run finished after only {kill} kills.");

            // Checkpoints follow each other without pause, so many of the kills land in the middle of one.
            int threads = 1 + kill % 3;
            using var process = Launch([.. resume, "--checkpoint-interval", "0", "--threads", $"{threads}"]);
            saved = WaitForSavedSamples(process, moreThan: saved);
            Thread.Sleep(millisecondsTimeout: random.Next(20));
            process.Kill();
            process.WaitForExit();
        }

        Succeeds([.. resume, "--checkpoint-interval", "60"]);

        Check.Identical(Studies.Sine.Run(solve: false), ResultFolder.Read(At("out")));
    }

    [LinuxFact]
    public void ASignalLeavesValidPartialResultsAndALongRunSaysSo()
    {
        Succeeds("exact", "four-state-sine", "-o", At("out"));
        using var process = Launch(
            "run", "four-state-step", "--samples", "1e15", "--checkpoint-interval", "0.05", "--force", "-o", At("out"));
        long savedFirst = WaitForSavedSamples(process, moreThan: 0);
        long savedNext = WaitForSavedSamples(process, moreThan: savedFirst);
        bool keptStaleTables = File.Exists(At("out/responses.parquet"));

        SendSigterm(process);
        string errors = process.StandardError.ReadToEnd();
        process.WaitForExit();

        Assert.Equal(Interrupted, process.ExitCode);
        Assert.False(keptStaleTables);
        Assert.Matches("(?s)will take roughly .* days.*--resume", errors);

        Result result = ResultFolder.Read(At("out"));
        Response response = result.Responses[0];
        Assert.True(result.IsPartial);
        Assert.True(response.Samples >= savedNext);
        Check.Agrees(response, Studies.Reference("four-state-step", response), 0.01);
    }

    [LinuxFact]
    public void AFullDiskAtTheCheckpointHarmsNoEarlierResult() => AssertSurvivesFullDisk("run", Checkpoint.FileName);

    [LinuxFact]
    public void AFullDiskAtATableHarmsNoEarlierResult() => AssertSurvivesFullDisk("exact", "responses.parquet");

    [LinuxFact]
    public void AFullDiskAtAFigureHarmsNoEarlierResult() => AssertSurvivesFullDisk("exact", "responses-X.svg");

    private static void SendSigterm(Process process)
    {
        using var kill = Process.Start("bash", ["-c", $"kill -TERM {process.Id}"]);
        kill.WaitForExit();
    }

    private void AssertSurvivesFullDisk(string verb, string failingFile)
    {
        Succeeds("run", "four-state-step", "--samples", "1e4", "-o", At("out"));
        var before = Snapshot("out");
        File.CreateSymbolicLink(StagedFiles.StagingPath(At($"out/{failingFile}")), "/dev/full");

        var (code, _, errors) = Command(verb, "four-state-sine", "--samples", "1e4", "--force", "-o", At("out"));

        Assert.Equal(Failed, code);
        Assert.Contains($"{failingFile}: No space left on device", errors);
        Assert.Equal(before, Snapshot("out"));
    }

    /// <summary>Waits until the checkpoint has grown, and returns its number of samples.</summary>
    private long WaitForSavedSamples(Process process, long moreThan)
    {
        while (!process.HasExited)
        {
            long saved = Checkpoint.Read(At("out"))?.Totals.Samples ?? 0;
            if (saved > moreThan)
            {
                return saved;
            }

            Thread.Sleep(millisecondsTimeout: 10);
        }

        throw new InvalidOperationException(process.StandardError.ReadToEnd());
    }
}
