using System.Text;
using FastTrr.Bench;
using FastTrr.IO;
using FastTrr.IO.Studies;
using FastTrr.Systems;

namespace FastTrr.Tests.IO;

/// <summary>Study files and the tables that they name: what is accepted, and how the rest is refused.</summary>
public class StudyFileTests : Scratch
{
    /// <summary>The clean study, which the tests vary.</summary>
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

    /// <summary>The same with its states and transitions in tables, and careless of letter case.</summary>
    private const string WithTables = """
        # é
        [System]
        States = 'states.csv'
        TRANSITIONS = 'rates.txt'
        [perturbation]
        potential = 'tilt'
        [run]
        end = 1
        coupling = 'Common'
        """;

    private const string WithTableHeaders = """
        [[system.transitions]]
        from = 1
        to = 2
        rate = 3
        [run]
        end = 1
        samples = 1e3
        seed = -1
        [[system.transitions]]
        from = 2
        to = 1
        rate = 4
        """;

    private const string StateTable = "List of every state\nState,Tilt\nA,0\nBé,0\n\nC,1\n";

    private static readonly Encoding[] Encodings =
    [
        new UTF8Encoding(encoderShouldEmitUTF8Identifier: false),
        new UTF8Encoding(encoderShouldEmitUTF8Identifier: true),
        Encoding.Unicode,
        Encoding.BigEndianUnicode,
        new UnicodeEncoding(bigEndian: false, byteOrderMark: false),
        Encoding.UTF32,
        CodePagesEncodingProvider.Instance.GetEncoding("windows-1252"),
    ];

    /// <summary>The transitions of the clean study, as different people and programs would save them.</summary>
    public static TheoryData<string> TransitionTables =>
    [
        // Plain CSV, with a cell left empty.
        "from,to,rate,reverse,split\nA,Bé,0.5,1500,1\nBé,C,0.001,2,\n",

        // A spreadsheet with decimal commas and an empty last row.
        "From;TO;Rate;Reverse;Split\r\nA;Bé;0,5;1500;1\r\nBé;C;0,001;2;0,5\r\n;;;;\r\n",

        // A line that names the separator, and a separator after every cell.
        "sep=;\nfrom;to;rate;reverse;split;\nA;Bé;0,5;1500,0;1;\nBé;C;1,0E-03;2;;",

        // A preamble, tabs, a unit, bare carriage returns and a Fortran exponent.
        "Rates from run 7, to be checked\n\n# made by hand\nfrom\tto\trate (1/s)\treverse\tsplit\r"
            + "A\tBé\t.5\t1.5e3\t1\r\rBé\tC\t1.0D-3\t+2\t0.5\r",

        // Columns aligned with blanks, under headings in a comment.
        "#  from   to     rate   reverse split\n"
            + "  A      Bé     0,5    1500    1  # binding\n"
            + "\t\"Bé\"   C\t1d-3   2.      0.5\n",

        // Quoted cells, one with a decimal comma, and a short last row.
        "\"from\",\"to\",\"rate\",\"reverse\",\"split\"\n"
            + "\"A\",\"Bé\",\"0,5\",\"1500\",\"1\"\n"
            + "\"Bé\" , C , 0.001 , 2 # slow\n",

        // An unnamed index column, and a row for each direction.
        ",to,from,rate,split\n0,Bé,A,0.5,\n1,C,Bé,0.001,\n2,A,Bé,1500,0\n3,Bé,C,2,\n",
    ];

    [Theory]
    [MemberData(nameof(TransitionTables))]
    public void ATableAsPeopleSaveItGivesTheCleanStudy(string table)
    {
        var clean = Load(Inline);
        foreach (var encoding in Encodings)
        {
            Write("rates.txt", table, encoding);
            Write("states.csv", StateTable, encoding);
            string path = Write("study.toml", WithTables.ReplaceLineEndings("\r\n"), encoding);

            AssertSameStudy(clean, StudyFile.Load(path));
        }
    }

    [Theory]
    [InlineData("from,to,rate,reverse\nA,B,1,2\nB,C,x,2", "rates.csv:3: 'x' in column 'rate' is not a number")]
    [InlineData(
        "from,to,rate,reverse\nA,B,1,2\n\nB,C,-1,2",
        "rates.csv:4: system.transitions: the transition B → C has the negative rate")]
    [InlineData(
        "from,to,rate\nA,B,1\nB,A,1\nB,C,1",
        "rates.csv:4: system.transitions: the transition B → C is one-way")]
    [InlineData("from,to,rate,reverse\nA,B,0,5,2", "decimal commas need another separator")]
    [InlineData(
        "from\tto\trate\treverse\nA\tB\t15,000\t2",
        "rates.csv:2: '15,000' could have a decimal mark or a thousands mark")]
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
    [InlineData(
        "{ C = 1 }",
        "{ c = 1 }",
        "study.toml:8: perturbation.potential.c: unknown state 'c'; did you mean 'C'?")]
    [InlineData("{ C = 1 }", "[1, 2]", "has 2 values for 3 states")]
    [InlineData("{ C = 1 }", "{ C = nan }", "not finite")]
    [InlineData(
        "{ C = 1 }",
        "{ C = 1 }\nprotocol = '1/(t - 0.3)'",
        "study.toml:9: perturbation.protocol: '1/(t - 0.3)' is not finite")]
    [InlineData("to = \"C\"", "to = \"D\"", "study.toml:5: system.transitions: unknown state 'D'")]
    [InlineData("[system]", "[system]\nkind = 'quantum'", "unknown value 'quantum'")]
    [InlineData("[run]", "[runs]", "did you mean 'run'")]
    public void ABadStudyNamesFileLineKeyAndCause(string good, string bad, string message) =>
        Check.Refused(() => Load(Inline.Replace(good, bad)), message);

    [Theory]
    [InlineData("0 1\n0.5 -1\n1 2\n")]
    [InlineData("Voltage clamp\nTime [ms];H\n0;1\n0,5;-1\n1;2\n")]
    [InlineData("h,note,t\n1,start,0\n-1,,0.5\n2,,1\n")]
    [InlineData("time (ms),V (mV)\n0,1\n0.5,-1\n1,2\n")]
    [InlineData("seconds,volts\n0,1\n0.5,-1\n1,2\n")]
    public void AProtocolMayComeFromATable(string table)
    {
        const string ProtocolLine = "protocol = { file = 'h.dat', interpolation = 'linear' }";
        Write("h.dat", table);

        var protocol = Load(Inline.Replace("[run]", $"{ProtocolLine}\n[run]")).Protocol;

        Assert.Equal([0, 0.5, 1], protocol.Times);
        Assert.Equal([1.0, -1, 2], protocol.Values);
    }

    [Theory]
    [InlineData(5)]
    [InlineData(600)]
    public void AWrittenStudyReadsBackBitForBit(int states)
    {
        var network = AwkwardNetwork(states);
        var protocol = Protocol.FromTable([0, 1], [0.1, 1e22], Interpolation.Linear);
        var observable = new Observable("a.b \"c\"\n", network.Equilibrium);
        var run = new RunSettings
        {
            End = 1e-7,
            Seed = ulong.MaxValue,
            TimeStep = 1e-20,
            TargetError = 1e-3,
            Estimators = [Estimator.PathWeight],
        };
        var study = new Study(network, network.Equilibrium, protocol, [observable], run);

        var readBack = StudySource.Parse(StudyFile.ToToml(study), "stored");

        AssertSameStudy(study, readBack);
    }

    [Fact]
    public void TransitionsMayBeWrittenAsTableHeaders()
    {
        var study = Load(WithTableHeaders);

        Assert.Equal(new Transition("1", "2", 3, 4), Assert.Single(study.Network.Transitions));
    }

    [Fact]
    public void SamplesMayHaveAnExponentAndTheSeedASign()
    {
        var run = Load(WithTableHeaders).Settings;

        Assert.Equal(1000, run.Samples);
        Assert.Equal(ulong.MaxValue, run.Seed);
    }

    [Fact]
    public void WithoutObservablesThePotentialIsObserved() =>
        Assert.Equal("potential", Load(WithTableHeaders).Observables[0].Name);

    private static void AssertSameStudy(Study expected, Study actual) =>
        Assert.Null(StudyDifference.Between(expected, actual, anySampling: false));

    /// <summary>Random rates over nine decades, between states whose names are hard to write down.</summary>
    private static Network AwkwardNetwork(int states)
    {
        const int Neighbours = 4;
        var random = new Random(12);
        var pairs = RandomNetworks.Regular(states, Neighbours, random);
        var plain = RandomNetworks.Build(states, pairs, random, decades: 9, randomDrive: true);
        var transitions = plain.Transitions.Select(
            transition => transition with { From = AwkwardName(transition.From), To = AwkwardName(transition.To) });
        return new Network(plain.States.Select(AwkwardName), transitions, beta: 0.3);
    }

    /// <summary>The last character chooses: quotes and escapes, a comment and a separator, or a bare number.</summary>
    private static string AwkwardName(string name) => (name[^1] % 5) switch
    {
        0 => $"#{name}, \"α\" \\ '''",
        1 => $"{name} # ; x",
        2 => name[1..],
        _ => name,
    };

    private Study Load(string text) => StudyFile.Load(Write("study.toml", text));
}
