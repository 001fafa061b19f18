using System.Text;
using FastTrr.Bench;
using FastTrr.IO;
using FastTrr.IO.Studies;
using FastTrr.Systems;

namespace FastTrr.Tests.IO;

public class StudyFileTests : Scratch
{
    private const string Inline = """
        [system]
        states = ["A", "Bé", "C"]
        transitions = [
          { from = "A", to = "Bé", rate = 0.5, reverse = 1500.0, split = 1 },
          { from = "Bé", to = "C", rate = 0.001, reverse = 2 },
        ]
        [perturbation]
        potential = { C = 1 }
        [run]
        end = 1
        """;

    private static readonly Encoding Western = CodePagesEncodingProvider.Instance.GetEncoding(1252);

    public static TheoryData<string> Tables =>
    [
        "from,to,rate,reverse,split\nA,Bé,0.5,1500,1\nBé,C,0.001,2,\n",
        "From;TO;Rate;Reverse;Split\r\nA;Bé;0,5;1500;1\r\nBé;C;0,001;2;0,5\r\n;;;;\r\n",
        "sep=;\nfrom;to;rate;reverse;split;\nA;Bé;0,5;1500,0;1;\nBé;C;1,0E-03;2;;",
        "Rates from run 7, to be checked\n\n# made by hand\nfrom\tto\trate (1/s)\treverse\tsplit\rA\tBé\t.5\t1.5e3\t1\r\rBé\tC\t1.0D-3\t+2\t0.5\r",
        "#  from   to     rate   reverse split\n  A      Bé     0,5    1500    1  # binding\n\t\"Bé\"   C\t1d-3   2.      0.5\n",
        "\"from\",\"to\",\"rate\",\"reverse\",\"split\"\n\"A\",\"Bé\",\"0,5\",\"1500\",\"1\"\n\"Bé\" , C , 0.001 , 2 # slow\n",
        ",to,from,rate,split\n0,Bé,A,0.5,\n1,C,Bé,0.001,\n2,A,Bé,1500,0\n3,Bé,C,2,\n",
    ];

    [Theory]
    [MemberData(nameof(Tables))]
    public void ATableAsPeopleSaveItGivesTheCleanStudy(string table)
    {
        Encoding[] encodings = [new UTF8Encoding(false), new UTF8Encoding(true), Encoding.Unicode, Encoding.BigEndianUnicode, new UnicodeEncoding(false, false), Encoding.UTF32, Western];
        foreach (var encoding in encodings)
        {
            Write("rates.txt", table, encoding);
            Write("states.csv", "List of every state\nState,Tilt\nA,0\nBé,0\n\nC,1\n", encoding);
            string study = Write("study.toml", "# é\r\n[System]\r\nStates = 'states.csv'\r\nTRANSITIONS = 'rates.txt'\r\n[perturbation]\r\npotential = 'tilt'\r\n[run]\r\nend = 1\r\ncoupling = 'Common'", encoding);
            Assert.Null(StudyDifference.Between(Load(Inline), StudyFile.Load(study), anySampling: false));
        }
    }

    [Theory]
    [InlineData("from,to,rate,reverse\nA,B,1,2\nB,C,x,2", "rates.csv:3: 'x' in column 'rate' is not a number")]
    [InlineData("from,to,rate,reverse\nA,B,1,2\n\nB,C,-1,2", "rates.csv:4: system.transitions: the transition B → C has the negative rate")]
    [InlineData("from,to,rate\nA,B,1\nB,A,1\nB,C,1", "rates.csv:4: system.transitions: the transition B → C is one-way")]
    [InlineData("from,to,rate,reverse\nA,B,0,5,2", "decimal commas need another separator")]
    [InlineData("from\tto\trate\treverse\nA\tB\t15,000\t2", "rates.csv:2: '15,000' could have a decimal mark or a thousands mark")]
    [InlineData("from;to;rate;reverse\nA;B;1.500;0,5", "'1.500' could have")]
    [InlineData("from,to,rate,revers\nA,B,1,2", "did you mean 'reverse'")]
    [InlineData("from,to,rate (1/s),reverse (1/ms)\nA,B,1,2", "units are not converted")]
    [InlineData("from,to,k\nA,B,1", "no column 'rate'")]
    [InlineData("from,to,rate,rate\nA,B,1,1", "two columns named 'rate'")]
    [InlineData("from,to,rate,work\nA,B,1,1\nB,A,1,1", "disagrees with its opposite in line 3")]
    [InlineData("from,to,rate,reverse\n\"A,B,1,2\nA,C,1,2", "rates.csv")]
    [InlineData("", "found no line with the headings")]
    public void ABadTableNamesItsCause(string table, string cause)
    {
        Write("rates.csv", table);
        Check.Refused(() => Load("[system]\ntransitions = 'rates.csv'\n[run]\nend = 1"), cause);
    }

    [Theory]
    [InlineData("end = 1", "end = 1\nsampels = 5", "study.toml:11: run.sampels: unknown key; did you mean 'samples'?")]
    [InlineData("end = 1", "end = 1\nend = 2", "study.toml:11: run.end: the key is repeated")]
    [InlineData("end = 1", "end = 1\nEnd = 2", "repeated")]
    [InlineData("end = 1", "end = 1\nepsilon = 0", "study.toml:11: run.epsilon: must be positive")]
    [InlineData("end = 1", "end = 1\nsamples = 1.5", "expected a whole number")]
    [InlineData("end = 1", "end = 1\norder = 13", "limit of 12")]
    [InlineData("end = 1", "end = 1\nestimators = ['trr', 'pathweight']", "did you mean 'path_weight'")]
    [InlineData("end = 1", "end = 0,5", "study.toml:10: not valid TOML")]
    [InlineData("end = 1", "", "the key 'end' is missing")]
    [InlineData("{ C = 1 }", "{ c = 1 }", "study.toml:8: perturbation.potential.c: unknown state 'c'; did you mean 'C'?")]
    [InlineData("{ C = 1 }", "[1, 2]", "has 2 values for 3 states")]
    [InlineData("{ C = 1 }", "{ C = nan }", "not finite")]
    [InlineData("{ C = 1 }", "{ C = 1 }\nprotocol = '1/(t - 0.3)'", "study.toml:9: perturbation.protocol: '1/(t - 0.3)' is not finite")]
    [InlineData("to = \"C\"", "to = \"D\"", "study.toml:5: system.transitions: unknown state 'D'")]
    [InlineData("[system]", "[system]\nkind = 'langevin'", "unknown value 'langevin'")]
    [InlineData("[run]", "[runs]", "did you mean 'run'")]
    public void ABadStudyNamesFileLineKeyAndCause(string text, string replacement, string message) => Check.Refused(() => Load(Inline.Replace(text, replacement)), message);

    [Theory]
    [InlineData("0 1\n0.5 -1\n1 2\n")]
    [InlineData("Voltage clamp\nTime [ms];H\n0;1\n0,5;-1\n1;2\n")]
    [InlineData("h,note,t\n1,start,0\n-1,,0.5\n2,,1\n")]
    [InlineData("time (ms),V (mV)\n0,1\n0.5,-1\n1,2\n")]
    [InlineData("seconds,volts\n0,1\n0.5,-1\n1,2\n")]
    public void AProtocolMayComeFromATable(string table)
    {
        Write("h.dat", table);
        var protocol = Load(Inline.Replace("[run]", "protocol = { file = 'h.dat', interpolation = 'linear' }\n[run]")).Protocol;
        Assert.Equal([0, 0.5, 1, 1, -1, 2], [.. protocol.Times, .. protocol.Values]);
    }

    [Theory]
    [InlineData(5)]
    [InlineData(600)]
    public void AWrittenStudyReadsBackBitForBit(int states)
    {
        var random = new Random(12);
        var plain = RandomNetworks.Build(states, RandomNetworks.Regular(states, 4, random), random, decades: 9, randomDrive: true);
        static string Awkward(string name) => (name[^1] % 5) switch { 0 => $"#{name}, \"α\" \\ '''", 1 => $"{name} # ; x", 2 => name[1..], _ => name };
        var network = new Network(plain.States.Select(Awkward), plain.Transitions.Select(t => t with { From = Awkward(t.From), To = Awkward(t.To) }), beta: 0.3);
        var run = new RunSettings { End = 1e-7, Seed = ulong.MaxValue, TimeStep = 1e-20, TargetError = 1e-3, Estimators = [Estimator.PathWeight] };
        var study = new Study(network, network.Equilibrium, Protocol.FromTable([0, 1], [0.1, 1e22], Interpolation.Linear), [new("a.b \"c\"\n", network.Equilibrium)], run);
        Assert.Null(StudyDifference.Between(study, StudySource.Parse(StudyFile.ToToml(study), "stored"), anySampling: false));
    }

    [Fact]
    public void TransitionsMayBeWrittenAsTableHeaders()
    {
        var study = Load("[[system.transitions]]\nfrom = 1\nto = 2\nrate = 3\n[run]\nend = 1\nsamples = 1e3\nseed = -1\n[[system.transitions]]\nfrom = 2\nto = 1\nrate = 4");
        Assert.Equal(new Transition("1", "2", 3, 4), Assert.Single(study.Network.Transitions));
        Assert.Equal((1000, ulong.MaxValue, "potential"), (study.Settings.Samples, study.Settings.Seed, study.Observables[0].Name));
    }

    private Study Load(string text) => StudyFile.Load(Write("study.toml", text));
}
