using System.Diagnostics;
using FastTrr.IO;
using FastTrr.IO.Storage;

namespace FastTrr.Tests.Cli;

public class InterruptionTests : Scratch
{
    [LinuxFact]
    public void ARunKilledTwentyTimesEndsBitIdentical()
    {
        string[] command = ["run", "four-state-sine", "--samples", "1e8", "--checkpoint-interval", "0", "--resume", "--quiet", "-o", At("out")];
        var random = new Random(13);
        int killed = 0;
        for (long saved = 0; killed < 20 && saved < 1e8; killed++)
        {
            // Checkpoints follow each other without pause, so many of the kills land in the middle of one.
            using var process = Launch([.. command, "--threads", $"{1 + killed % 3}"]);
            saved = WaitForSamples(process, saved);
            Thread.Sleep(random.Next(20));
            process.Kill();
            process.WaitForExit();
        }

        Succeeds([.. command.Select(word => word == "0" ? "60" : word)]);
        Assert.Equal(20, killed);
        Check.Identical(Studies.Sine.Run(solve: false), ResultFolder.Read(At("out")));
    }

    [LinuxFact]
    public void ASignalLeavesValidPartialResultsAndALongRunSaysSo()
    {
        Succeeds("exact", "four-state-sine", "-o", At("out"));
        using var process = Launch("run", "four-state-step", "--samples", "1e15", "--checkpoint-interval", "0.05", "--force", "-o", At("out"));
        long saved = WaitForSamples(process, WaitForSamples(process, 0));
        bool hasStaleTables = File.Exists(At("out/responses.parquet"));
        Process.Start("bash", ["-c", $"kill -TERM {process.Id}"]).WaitForExit();
        string errors = process.StandardError.ReadToEnd();
        process.WaitForExit();
        Assert.Equal((130, false), (process.ExitCode, hasStaleTables));
        Assert.Matches("(?s)will take roughly .* days.*--resume", errors);

        var result = ResultFolder.Read(At("out"));
        Assert.True(result.IsPartial && result.Responses[0].Samples >= saved);
        Check.Agrees(result.Responses[0], Studies.Reference("four-state-step", result.Responses[0]), 0.01);
    }

    [LinuxFact]
    public void AFullDiskHarmsNoEarlierResult()
    {
        Succeeds("run", "four-state-step", "--samples", "1e4", "-o", At("out"));
        var before = Snapshot("out");
        foreach (var (verb, file) in ((string, string)[])[("run", Checkpoint.FileName), ("exact", "responses.parquet"), ("exact", "responses-X.svg")])
        {
            File.CreateSymbolicLink(StagedFiles.StagingPath(At($"out/{file}")), "/dev/full");
            var (code, _, errors) = Command(verb, "four-state-sine", "--samples", "1e4", "--force", "-o", At("out"));
            Assert.Equal(1, code);
            Assert.Contains($"{file}: No space left on device", errors);
            Assert.Equal(before, Snapshot("out"));
        }
    }

    [Theory]
    [InlineData(0)]
    [InlineData(3000)]
    [InlineData(-1)]
    public void ADamagedCheckpointIsRefused(int length)
    {
        string[] command = ["run", "four-state-step", "--samples", "1e4", "--resume", "-o", At("out")];
        Succeeds(command);
        byte[] bytes = File.ReadAllBytes(At("out/checkpoint.bin"));
        bytes[^100] ^= 1;
        Write("out/checkpoint.bin", length < 0 ? bytes : bytes[..length]);
        var before = Snapshot("out");
        var (code, _, errors) = Command(command);
        Assert.Equal(2, code);
        Assert.Contains("truncated or damaged", errors);
        Assert.Equal(before, Snapshot("out"));
    }

    private long WaitForSamples(Process process, long moreThan)
    {
        while (!process.HasExited)
        {
            if (Checkpoint.Read(At("out"))?.Totals.Samples is { } samples && samples > moreThan)
            {
                return samples;
            }

            Thread.Sleep(10);
        }

        throw new InvalidOperationException(process.StandardError.ReadToEnd());
    }
}
