using System.Globalization;

namespace FertilityPipeline.Tests.Engine;

public sealed class BacktestTests : IDisposable
{
    private static readonly string[] From1990 = ["--set", "projection.base_years=[1990]"];

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData(1, "true")]
    [InlineData(6, "true")]
    [InlineData(6, "false")]
    public void Changing_a_countrys_data_after_the_base_year_changes_none_of_its_projections(
        int countries,
        string refit
    )
    {
        var input = Simulate(countries);
        string[] options =
        [
            .. From1990,
            "--set",
            $"backtest.refit={refit}",
            "--set",
            "scenarios.own.gamma=0.05",
            "--nvr",
            "auto",
        ];
        var before = Cases(input, options);
        File.WriteAllLines(
            input,
            File.ReadAllLines(input)
                .Select(line =>
                    line.Split(',') is ["simulated-1", var year, var age, var parity, var births, var women]
                    && Number(year) > 1990
                        ? Invariant(
                            $"simulated-1,{year},{age},{parity},{Number(births) * Number(age) / 20},"
                                + $"{Number(women) * 1.1}"
                        )
                        : line
                )
        );
        var pairs = before.Zip(Cases(input, options)).ToLookup(pair => pair.First.Country == "simulated-1");

        Assert.Equal(11 * 4, pairs[true].Count());
        Assert.All(pairs[true], pair => Assert.Equal(pair.First.Without("observed"), pair.Second.Without("observed")));
        Assert.All(pairs[true], pair => Assert.NotEqual(pair.First["observed"], pair.Second["observed"]));

        // The changed country reaches the others only through the constants that are fitted on it.
        Assert.All(pairs[false], pair =>
            Assert.Equal(
                refit == "true" && pair.First["method"] is "best" or "damped_trend",
                pair.First.ToString() != pair.Second.ToString()
            )
        );
    }

    [Fact]
    public void It_scores_what_a_run_would_have_published_against_what_a_run_observes()
    {
        var input = Simulate(1);
        var cases = Cases(input, From1990);
        List<Row> Run(string name, params string[] options)
        {
            Fertility.Run(input, _folder[name], ["--indicators", "ccf40", .. From1990, .. options]);
            return Fertility.Table(_folder[name], "cohort").FindAll(row => row.Order == "all");
        }

        var (then, now) = (Run("then", "--years", "-1990"), Run("now"));
        Assert.Equal(10 * 4, cases.Count);
        foreach (var scored in cases)
        {
            Row In(List<Row> rows, string method) =>
                rows.Single(row => row.Integer("cohort") == 1990 - scored.Integer("age") && row["method"] == method);
            var published = In(then, scored["method"]);
            Assert.Equal(published.Value!.Value, scored.Number("projected")!.Value, 1e-12);
            Assert.Equal(published.Number("lower") ?? 0, scored.Number("lower") ?? 0, 1e-12);
            Assert.Equal(In(now, "observed").Value, scored.Number("observed"));
            Assert.Equal(In(then, "best").ToString(), In(now, "best").ToString());

            var accuracy = Fertility
                .Table(_folder["out"], "accuracy")
                .Single(row => (row["method"], row["age"], row.Country) == (scored["method"], scored["age"], "all"));
            var error =
                100 * (published.Value.Value - In(now, "observed").Value!.Value) / In(now, "observed").Value!.Value;
            Assert.Equal(error, accuracy.Number("bias_pct")!.Value, 1e-9);
            Assert.Equal(Math.Abs(error), accuracy.Number("error_pct")!.Value, 1e-9);
        }
    }

    [Fact]
    public void A_grid_repeats_only_the_methods_that_it_changes_and_leaves_the_run_current()
    {
        var input = Simulate(1);
        var run = Fertility.Run(input, _folder["out"], "--indicators", "tfr").Release;
        var alone = Cases(input, [.. From1990, "--nvr", "100"]);
        var grid = Cases(input, [.. From1990, "--nvr", "1:100:log21"]);
        Assert.Equal(
            ["continues", "stops"],
            grid.Where(row => row["setting"] != "all").Select(row => row["method"]).Distinct()
        );
        Assert.Equal(
            alone.Select(row => row.Without("setting")),
            grid.Where(row => row["setting"] is "all" or "smoothing.nvr=100").Select(row => row.Without("setting"))
        );
        Assert.Contains(run, File.ReadAllText(_folder["out/current.json"]), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("26 years in a row", "--years", "1990-2010")]
    [InlineData("cannot be an axis", "--set", "table.open_parity=2,3")]
    [InlineData("at most 200", "--nvr", "1:1000:log201")]
    public void What_cannot_be_scored_is_refused(string cause, string option, string value)
    {
        Assert.Contains(
            cause,
            Fertility.Call("backtest", Simulate(1), "--out", _folder["out"], option, value).WithStatus(2).Error,
            StringComparison.Ordinal
        );
        Assert.False(File.Exists(_folder["out/current.json"]));
    }

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    private string Simulate(int countries) =>
        Fertility.Simulate(_folder["input"], "--countries", $"{countries}", "--years", "1955-2010", "--noise");

    private List<Row> Cases(string input, string[] options)
    {
        Fertility.Call(["backtest", input, "--out", _folder["out"], .. options]).WithStatus(0);
        return Fertility.Table(_folder["out"], "backtest_cases");
    }
}
