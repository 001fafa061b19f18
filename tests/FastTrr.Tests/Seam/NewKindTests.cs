using FastTrr.IO;
using FastTrr.IO.Storage;
using FastTrr.IO.Studies;

namespace FastTrr.Tests.Seam;

/// <summary>A kind of system that is defined here, outside the library, gets all that the built-in ones have.</summary>
public class NewKindTests : Scratch
{
    private const double Stiffness = 1.5;

    static NewKindTests() => Kinds.Register(new TrapFormat());

    [Fact]
    public void ItRunsToItsKnownResponse()
    {
        Succeeds("run", StudyWith(Stiffness), "-o", At("out"));

        var result = ResultFolder.Read(At("out"));
        double[] linear = [.. result.Times.Select(time => (1 - Math.Exp(-Stiffness * time)) / Stiffness)];
        double[] zero = new double[linear.Length];
        Check.Agrees(result.GetResponse("x", Estimator.Trr, order: 1), linear, largestError: 0.01);
        Check.Agrees(result.GetResponse("x", Estimator.Trr, order: 2), zero, largestError: 0.02);
        Assert.True(File.Exists(At("out/responses-x.svg")));
    }

    [Fact]
    public void ItResumesFromAStoredCheckpoint()
    {
        string path = StudyWith(Stiffness);
        var study = StudyFile.Load(path);
        var halfway = study.Checkpoints()[128];
        using (var file = File.Create(Write($"out/{Checkpoint.FileName}", "")))
        {
            Checkpoint.Write(file, halfway);
        }

        var (_, errors) = Succeeds("run", path, "-o", At("out"), "--resume");

        Assert.Contains("Resuming after", errors);
        Check.Identical(study.Run(), ResultFolder.Read(At("out")));
    }

    [Fact]
    public void ItsShardsMergeToTheWholeRun()
    {
        string path = StudyWith(Stiffness);
        Succeeds("run", path, "--shard", "0/2", "-o", At("first"));
        Succeeds("run", path, "--shard", "1/2", "-o", At("second"));

        Succeeds("merge", At("first"), At("second"), "-o", At("both"));

        var whole = StudyFile.Load(path).Run();
        Check.Close(whole.Responses[0].Values, ResultFolder.Read(At("both")).Responses[0].Values, 1e-12);
    }

    [Fact]
    public void ItsDifferencesStopAMerge()
    {
        var soft = StudyFile.Load(StudyWith(1)).Run();
        var stiff = StudyFile.Load(StudyWith(2)).Run();
        var network = Studies.Step.Taking(100).Run(solve: false);

        Check.Refused(() => Simulation.Merge([soft, stiff]), "system.stiffness is 1 against 2");
        Check.Refused(() => Simulation.Merge([soft, network]), "system.kind");
    }

    [Fact]
    public void ItsPathsAreWritten()
    {
        Succeeds("paths", StudyWith(Stiffness), "--samples", "3", "-o", At("paths.csv"));

        const int Setups = 3;
        const int Times = 5;
        string[] lines = File.ReadAllLines(At("paths.csv"));
        Assert.Equal("epsilon,trajectory,t,potential,entropy,x", lines[0]);
        Assert.Equal(3 * Setups * Times, lines.Length - 1);
    }

    [Fact]
    public void ItExplainsItself()
    {
        var (output, _) = Succeeds("check", StudyWith(Stiffness));

        Assert.Contains("The stiffness is 1.5.", output);
    }

    [Fact]
    public void ItsOwnCheckIsReported()
    {
        Assert.Contains("The trap is very stiff.", StudyFile.Load(StudyWith(1000)).Run().Warnings);
        Assert.DoesNotContain("The trap is very stiff.", StudyFile.Load(StudyWith(1)).Run().Warnings);
    }

    [Fact]
    public void WithoutAMasterEquationExactSaysWhy()
    {
        var (code, _, errors) = Command("exact", StudyWith(Stiffness), "-o", At("out"));

        Assert.Equal(2, code);
        Assert.Contains("a line has no end of states", errors);
    }

    private string StudyWith(double stiffness) => Write("trap.toml", $"""
        [system]
        kind = "trap"
        stiffness = {stiffness}

        [run]
        end = 2
        intervals = 4
        order = 2
        samples = 20000
        """);
}
