using System.Globalization;

namespace FertilityPipeline.Tests.Cli;

public sealed class CommandTests : IDisposable
{
    private readonly SmallDatabase _database = new();

    public void Dispose() => _database.Dispose();

    [Theory]
    [InlineData("smoothing.nvr", "--set", "smoothing.nrv=3")]
    [InlineData("key=value", "--set", "smoothing.nvr")]
    [InlineData("decimal point", "--nvr", "3,5")]
    [InlineData("'NaN'", "--nvr", "NaN")]
    [InlineData("--countries", "--countris", "A")]
    [InlineData("no country 'Z'", "--countries", "A,Z")]
    [InlineData("'tfr'", "--indicators", "trf")]
    [InlineData("--threads", "--threads", "0")]
    [InlineData("years", "--years", "1800-1810")]
    [InlineData("absent.csv", "absent.csv")]
    public void A_wrong_call_exits_2_with_a_hint_and_writes_nothing(string hint, params string[] options)
    {
        var result = _database.Try("run", options).WithStatus(2);
        Assert.Contains(hint, result.Error, StringComparison.Ordinal);
        Assert.Empty(result.Out);
        Assert.Empty(_database.Files(""));
    }

    [Fact]
    public void An_unknown_command_exits_2_and_an_output_that_cannot_be_written_exits_1()
    {
        Assert.Contains("'run'", Fertility.Call("rnu").WithStatus(2).Error, StringComparison.Ordinal);
        Fertility.Call().WithStatus(2);
        _database.Folder.Write("out/tmp", "a file in the way");
        Assert.DoesNotContain("fault in fertility", _database.Try("run").WithStatus(1).Error, StringComparison.Ordinal);
    }

    [Fact]
    public void Every_command_has_help() =>
        Assert.All(["run", "sweep", "export", "check", "table", "init", "simulate"], command =>
        {
            Assert.Contains(command, Fertility.Call("--help").WithStatus(0).Out, StringComparison.Ordinal);
            Assert.Contains("Options:", Fertility.Call(command, "--help").WithStatus(0).Out, StringComparison.Ordinal);
        });

    [Fact]
    public void The_summary_gives_each_countrys_latest_figures_and_skipped_files_are_listed()
    {
        _database.Folder.Write("data/notes.md", "Downloaded in May.");
        File.Move(_database.Input, _database.Folder["data/input.csv"]);
        var run = Fertility
            .Call(["run", _database.Folder["data"], "--out", _database.Out, .. SmallDatabase.LastBaseYear])
            .WithStatus(0);
        var latest = _database.Table("comparison")[^1];
        Assert.Matches(
            string.Create(
                CultureInfo.InvariantCulture,
                $"B +2001 +{latest.Number("tfr"):0.00} +{latest.Number("tfr_ko"):0.00} +{latest.Number("pf"):0.00}"
            ),
            run.Out
        );
        Assert.Contains("notes.md", run.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void Check_says_what_can_be_computed_and_what_is_wrong_and_writes_nothing()
    {
        var pipeline = _database.Folder.Write("pipeline.yaml", "out: out\nsources: [input.csv]");
        Assert.Matches(@"1990-2001: .*\bpf\b", Fertility.Call("check", pipeline).WithStatus(0).Out);

        _database.Edit("B,1995,30,0,", _ => "B,1995,30,0,-3,1000");
        var check = Fertility.Call("check", pipeline, "--json").WithStatus(2);
        Assert.Equal("B", check.Json.GetProperty("failed_countries")[0].GetString());
        Assert.Contains("negative", check.Error, StringComparison.Ordinal);
        Assert.False(Directory.Exists(_database.Out));
    }

    [Fact]
    public void Table_reproduces_Sweden_1998_from_its_observed_intensities_and_pace()
    {
        File.WriteAllLines(
            _database.Input,
            PaperTables
                .ByAge(1)
                .SelectMany(row =>
                    Enumerable
                        .Range(0, 4)
                        .Select(parity => Invariant($"SWE,1998,{row.Key},{parity},{row.Value[parity] / 1000}"))
                )
                .Prepend("country,year,age,parity,intensity")
        );
        static string List(string label, double scale) =>
            string.Join(
                ',',
                PaperTables
                    .Row(1, label)
                    .Take(4)
                    .Select(value => (value / scale).ToString(CultureInfo.InvariantCulture))
            );
        IEnumerable<double> Births(params string[] options) =>
            Fertility
                .Call(["table", _database.Input, "--json", .. options])
                .WithStatus(0)
                .Json.GetProperty("totals")
                .EnumerateArray()
                .Select(order => order.GetProperty("births").GetDouble());
        string[] pace = ["--gamma", List("Gamma x 100", 100), "--delta", List("Delta x 10000", 10_000)];

        Gaps.AtMost(0.002, "PATFR", PaperTables.Of1998("PATFR")[..5], Births());
        Gaps.AtMost(0.002, "PF", PaperTables.Of1998("Adjusted PATFR")[..5], Births(pace));
        Gaps.AtMost(
            0.002,
            "from age 35 and parity 1",
            PaperTables.Row(4, "Sum"),
            Births([.. pace, "--from-age", "35", "--from-parity", "1"]).SkipLast(1)
        );
    }

    [Fact]
    public void Table_asks_which_country_and_year()
    {
        Assert.Contains(
            "--country",
            Fertility.Call("table", _database.Input).WithStatus(2).Error,
            StringComparison.Ordinal
        );
        Assert.Contains(
            "--year",
            Fertility.Call("table", _database.Input, "--country", "A").WithStatus(2).Error,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void Init_writes_a_pipeline_that_runs_and_never_overwrites_one()
    {
        var pipeline = _database.Folder["pipeline.yaml"];
        Fertility.Call("init", "--to", pipeline).WithStatus(0);
        Fertility.Call("run", pipeline, "--years", "2010-2019", "--indicators", "pf").WithStatus(0);
        Assert.NotEmpty(Fertility.Table(_database.Folder["database"], "period"));

        File.WriteAllText(pipeline, "mine");
        Fertility.Call("init", "--to", pipeline).WithStatus(2);
        Assert.Equal("mine", File.ReadAllText(pipeline));
    }

    [Fact]
    public void Simulate_repeats_itself_for_a_seed()
    {
        static string Simulated(string seed) =>
            Fertility
                .Call("simulate", "--countries", "1", "--years", "2000-2004", "--noise", "--seed", seed)
                .WithStatus(0)
                .Out;
        Assert.Equal(Simulated("7"), Simulated("7"));
        Assert.NotEqual(Simulated("7"), Simulated("8"));
    }
}
