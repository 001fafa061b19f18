namespace FastTrr.Tests.Langevin;

/// <summary>A study that cannot be run exits with 2, and names its line and cause.</summary>
public class BadModelTests : Scratch
{
    private const string X = "{ name = 'x' }";
    private const string XAndY = "{ name = 'x' }, { name = 'y' }";
    private const string Angle = "{ name = 'x', period = '2*pi' }";

    [Theory]
    [InlineData(X, "k*x^2", "x", ":4: system.energy: unknown name 'k'")]
    [InlineData(X, "x^2*t", "x", "only perturbation.protocol may depend on the time")]
    [InlineData("{ name = 'x', count = 3 }", "sum(x[i+1]^2 for i in 1:3)", "x[1]", "x[4] is out of range at i = 3")]
    [InlineData(Angle, "x^2", "cos(x)", "system.energy: is not periodic in x")]
    [InlineData(Angle, "cos(x)", "x", "write force = { x = \"1\" }")]
    [InlineData(X, "x^2", "x_dot", "only a coordinate with a mass has one")]
    [InlineData("{ name = 'x', mass = 1 }", "x^2 + x_dot^2", "x", "only observables may use one")]
    [InlineData("{ name = 'x', mass = 1 }, { name = 'y' }", "x^2 + y^2", "x", "either every coordinate has a mass")]
    [InlineData("{ name = 'x' }, { name = 'x' }", "x^2", "x", "the same name")]
    [InlineData("{ name = 'x', friction = 0 }", "x^2", "x", "friction must be positive")]
    [InlineData("{ name = 'x', count = 1e9 }", "1", "1", "the limit of 16,384")]
    [InlineData("{ name = 'x', start = [1, 2, 3] }", "x^2", "x", "a range [low, high]")]
    [InlineData(X, "x", "x", "unbounded below")]
    [InlineData(X, "x^2 - x^3/100", "x", "unbounded below")]
    [InlineData(XAndY, "x^2 - y^2", "x", "unbounded below")]
    [InlineData(XAndY, "x^2 + y", "x", "unbounded below")]
    [InlineData(XAndY, "x^2 + y^2 - x^3/2", "x", "unbounded below")]
    [InlineData(X, "-3*exp(-x^2)", "x", "does not confine x")]
    [InlineData(XAndY, "x^2", "x", "does not confine y")]
    [InlineData(XAndY, "(x - y)^2", "x", "does not confine x")]
    [InlineData(X, "1/x^2 + x^2", "x", "is not finite where the coordinates start")]
    [InlineData(X, "x^2 + step(x)", "x", "system.energy: jumps by 1")]
    [InlineData(X, "x^2 + 1e9*step(x - 1)", "x", "system.energy: jumps by 1e+09")]
    [InlineData(XAndY, "x^2 + y^2", "sign(x - y)", "perturbation.potential: jumps by 2")]
    [InlineData(X, "x^2", "log(x)", "perturbation.potential: is not finite")]
    public void AFaultIsNamed(string coordinates, string energy, string potential, string cause)
    {
        var (code, _, errors) = Command("run", StudyOf(coordinates, energy, potential), "-o", At("out"));

        Assert.Equal(2, code);
        Assert.Contains(cause, errors.ReplaceLineEndings(" "));
        Assert.False(Directory.Exists(At("out")));
    }

    [Theory]
    [InlineData("x^2 + abs(y) + step(x - 1)*(x - 1)^2")]
    [InlineData("sqrt(x^2 + y^2) + max(x, 0)")]
    public void AKinkIsNoFault(string energy) => Succeeds("run", StudyOf(XAndY, energy, "x"), "-o", At("out"));

    [Fact]
    public void APathThatBlowsUpNamesTheStepAndKeepsWhatWasSaved()
    {
        string study = StudyOf(X, "x^4", "x");
        Succeeds("run", study, "-o", At("out"));
        var saved = Snapshot("out");

        var (code, _, errors) = Command("run", study, "-o", At("out"), "--force", "--time-step", "0.5");

        Assert.Equal(2, code);
        Assert.Contains("time_step: a path blew up", errors);
        Assert.Equal(saved, Snapshot("out"));
    }

    private string StudyOf(string coordinates, string energy, string potential) => Write("study.toml", $"""
        [system]
        kind = "langevin"
        coordinates = [{coordinates}]
        energy = "{energy}"
        [perturbation]
        potential = "{potential}"
        [run]
        end = 1
        intervals = 2
        samples = 2000
        """);
}
