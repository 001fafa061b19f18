using FastTrr.IO;
using FastTrr.Systems.Spins;
using FastTrr.Systems.Spins.Model;

namespace FastTrr.Tests.Spins;

/// <summary>Files are read tolerantly. A study that cannot be run exits with 2, and names its cause.</summary>
public class SpinFileTests : Scratch
{
    private const string Square = "lattice = [3, 3]";

    [Theory]
    [InlineData("bonds = [{from = 1, to = 2}, {from = 2, to = 2}]", "M", "joins site 2 to itself")]
    [InlineData("bonds = [{from = 1, to = 2}, {from = 2, to = 1}]", "M", "between 2 and 1 is given twice")]
    [InlineData("bonds = [{from = 0, to = 1}]", "M", "site 0 is out of range: sites are numbered from 1")]
    [InlineData("bonds = [{from = 1, to = 1.5}]", "M", "1.5 is not a site")]
    [InlineData("bonds = [{from = 1, to = 300000}]", "M", "the limit of 262,144")]
    [InlineData("bonds = [{from = 1, to = 3}]\nfield = [0, 1]", "M", "system.field lists 2 sites")]
    [InlineData("bonds = []", "M", "there are none")]
    [InlineData("bonds = [{from = 1, to = 2}]\ncoupling = 2", "M", "takes the place of lattice")]
    [InlineData("beta = 1", "M", "give either a lattice or bonds")]
    [InlineData("lattice = [1000, 1000]", "M", ":3: system.lattice: 1,000,000 spins are over the limit")]
    [InlineData("lattice = [2, 2, 2, 2]", "M", "one to three side lengths")]
    [InlineData("lattice = [0]", "M", "a whole number from 1")]
    [InlineData(Square + "\nfield = [1, 2]", "M", "has 2 values for 9 sites")]
    [InlineData(Square + "\ncoupling = 1e20", "M", "check the units")]
    [InlineData(Square + "\nboundary = 'opne'", "M", "did you mean 'open'")]
    [InlineData(Square + "\nstart = 'left'", "M", "system.start: unknown value")]
    [InlineData(Square + "\n[parameters]\nE = 1", "M", "parameters.E: the name is taken")]
    [InlineData(Square + "\n[parameters]\nN = 3", "M", "N is the number of spins, 9")]
    [InlineData(Square, "s[1] * s[2]", ":5: perturbation.potential: must be linear")]
    [InlineData(Square, "M^2", "must be linear")]
    [InlineData(Square, "M / 0", "not finite")]
    [InlineData(Square, "M * t", "only perturbation.protocol may depend on the time")]
    [InlineData(Square, "s[10]", "s[10] is out of range")]
    [InlineData(Square, "s[1, 1, 1]", "by place s[1, 1] to s[3, 3]")]
    [InlineData(Square + "\nboundary = 'open'", "s[4, 1]", "s[4, 1] is out of range")]
    [InlineData(Square + "\n[observables]\nO = 'log(M)'", "M", "observables.O: is not finite")]
    [InlineData("lattice = [20]\n[observables]\nO = 'log(M)'", "M", "observables.O: is not finite")]
    public void AFaultIsNamed(string system, string potential, string cause)
    {
        var (code, _, errors) = Command("run", StudyOf(system, potential), "-o", At("out"));

        Assert.Equal(2, code);
        Assert.Contains(cause, errors);
    }

    [Theory]
    [InlineData("spins flip in continuous time", "run", "--time-step", "0.01")]
    [InlineData("over the limit of 1e11", "run", "--burn-in", "1e15")]
    [InlineData("over the limit of 1e11", "run", "--end", "1e15")]
    [InlineData("the exact solver takes up to 12 spins", "exact")]
    [InlineData("single flips are not written", "paths", "--jumps", "--samples", "1")]
    public void WhatSpinsCannotDoIsRefused(string cause, params string[] command)
    {
        var (code, _, errors) = Command([.. command, StudyOf("lattice = [13]"), "-o", At("out.csv")]);

        Assert.Equal(2, code);
        Assert.Contains(cause, errors);
    }

    [Theory]
    [InlineData("from,to,coupling\n1,2,0.5\n3,2,-1\n")]
    [InlineData("# a glass\r\nFrom;To;Coupling (meV);note\r\n1;2;0,5;x\r\n3;2;-1;y\r\n")]
    [InlineData("coupling  to  from\n5e-1  2.0  1\n-1  2  3\n")]
    public void ABondTableIsReadInAnyStyle(string table)
    {
        Write("bonds.csv", table);

        var study = StudyFile.Load(StudyOf("bonds = 'bonds.csv'"));

        Assert.Equal([new Bond(1, 2, 0.5), new Bond(3, 2, -1)], GraphOf(study).Bonds);
    }

    [Theory]
    [InlineData("from,to,coupling\n1,2,1\n2,3,1\n2,1,1\n", "bonds.csv:4: system.bonds: the bond between 2 and 1")]
    [InlineData("from,to,coupling\n1,2,1\n2,3,\n", "bonds.csv:3")]
    [InlineData("from,to,J\n1,2,0.5\n", "there is no column 'coupling'")]
    public void AFaultInATableIsPlaced(string table, string cause)
    {
        Write("bonds.csv", table);

        Check.Refused(() => StudyFile.Load(StudyOf("bonds = 'bonds.csv'")), cause);
    }

    [Fact]
    public void AStoredStudyKeepsManyBondsAndItsFreeSpins()
    {
        const int Sites = 60;
        var random = new Random(0);
        var model = new SpinModel
        {
            Bonds = Magnets.RandomBonds(Sites - 1, density: 1, random.NextDouble, random),
            FieldBySite = new double[Sites],
            Beta = 0.001,
        };
        var study = new Study(model, Protocol.Step, Magnets.Short);

        var stored = StudyFile.Load(Write("stored.toml", StudyFile.ToToml(study)));

        Assert.Equal(model.Bonds, GraphOf(stored).Bonds);
        Assert.Equal(Sites, GraphOf(stored).Size);
    }

    [Theory]
    [InlineData("lattice = [4]\nboundary = 'open'", "[4] (periodic) against [4] (open)")]
    [InlineData("lattice = [4]\ncoupling = 2", "system.coupling is 1 against 2")]
    [InlineData("lattice = [4]\nfield = [0, 0, 1, 0]", "entry 3 of system.field is 0 against 1")]
    [InlineData("lattice = [4]\nstart = 'up'", "system.start is not set against up")]
    public void AnotherMagnetStopsAMerge(string system, string difference)
    {
        Succeeds("run", StudyOf("lattice = [4]"), "-o", At("a"), "--no-plot");
        Succeeds("run", StudyOf(system), "--seed", "2", "-o", At("b"), "--no-plot");

        var (code, _, errors) = Command("merge", At("a"), At("b"), "-o", At("all"));

        Assert.Equal(2, code);
        Assert.Contains(difference, errors);
    }

    private static SpinGraph GraphOf(Study study) => ((SpinSystem)study.System).Magnet.Graph;

    private string StudyOf(string system, string potential = "M") => Write("study.toml", $"""
        [system]
        kind = "spins"
        {system}
        [perturbation]
        potential = "{potential}"
        [run]
        end = 1
        intervals = 2
        samples = 100
        """);
}
