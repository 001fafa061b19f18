using FastTrr.IO;
using FastTrr.IO.Studies;

namespace FastTrr.Tests.IO;

public class ParameterTests : Scratch
{
    private const string Channel = """
        [parameters]
        kT = 2
        rate = "3*kT"
        omega = 5

        [system]
        beta = "1/kT"
        transitions = [{ from = "a", to = "b", rate = "rate", reverse = "rate * exp(-1/kT)" }]

        [perturbation]
        potential = { b = "kT" }
        protocol = "sin(omega*t)"

        [run]
        end = 1
        """;

    [Fact]
    public void NumbersOfASystemAndTheProtocolMayUseThem()
    {
        var study = StudyFile.Load(Write("study.toml", Channel));

        Assert.Equal(0.5, study.Network.Beta);
        Assert.Equal(6 * Math.Exp(-0.5), study.Network.Transitions[0].Reverse);
        Assert.Equal([0, 2], study.Potential);
        Assert.Equal(Math.Sin(1.5), study.Drive.At(0.3), 1e-10);
    }

    [Fact]
    public void AnOverrideReachesTheParametersThatDependOnIt() =>
        Assert.Equal(12, LoadWith("kT = 4").Network.Transitions[0].Rate);

    [Fact]
    public void TheStoredStudyKeepsAnOverride()
    {
        var stored = StudySource.Parse(StudyFile.ToToml(LoadWith("omega=2")), "stored");

        Assert.Equal(Math.Sin(0.6), stored.Drive.At(0.3), 1e-10);
    }

    [Theory]
    [InlineData("kt=1", "did you mean 'kT'")]
    [InlineData("kT", "expected NAME=VALUE")]
    [InlineData("kT=hot", "--set kT: expected a number")]
    [InlineData("kT=1/0", "--set kT: must be finite")]
    public void ABadOverrideIsNamed(string assignment, string cause) =>
        Check.Refused(() => LoadWith(assignment), cause);

    [Theory]
    [InlineData("t", "is taken")]
    [InlineData("\"a b\"", "must be letters")]
    public void ANameThatFormulasCannotUseIsRefused(string name, string cause)
    {
        string path = Write("study.toml", Channel.Replace("omega = ", $"{name} = "));

        Check.Refused(() => StudyFile.Load(path), ":4:", cause);
    }

    private Study LoadWith(string assignment) =>
        StudySource.Load(Write("study.toml", Channel), Overrides.None with { Parameters = [assignment] }).Study;
}
