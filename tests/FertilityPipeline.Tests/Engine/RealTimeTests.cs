using System.Globalization;

namespace FertilityPipeline.Tests.Engine;

/// <summary>Scores in real time, by era, and of periods. All data are simulated.</summary>
public sealed class RealTimeTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void No_later_year_of_any_country_reaches_a_projection_and_every_earlier_one_does()
    {
        var input = Fertility.Simulate(_folder["input"], "--countries", "3", "--years", "1950-2010", "--noise");
        var lines = File.ReadAllLines(input);
        List<string> Projections(Func<string, int, bool> isChanged)
        {
            File.WriteAllLines(input, lines.Select(line => Changed(line, isChanged)));
            Backtest(input, "--set", "backtest.refit=real_time", "--set", "projection.base_years=[1990]");
            return
            [
                .. Fertility
                    .Table(_folder["out"], "backtest_cases")
                    .Concat(Fertility.Table(_folder["out"], "period_cases", "--stage", "hindcast"))
                    .Select(row => row.Without("observed")),
            ];
        }

        var before = Projections((_, _) => false);
        Assert.All(Fertility.Table(_folder["out"], "backtest_cases").Where(row => row["method"] == "best"), row =>
            Assert.NotNull(row.Number("lower"))
        );
        Assert.Equal(before, Projections((_, year) => year > 1990));

        static bool IsOfFirst(string row) => row.StartsWith("simulated-1,", StringComparison.Ordinal);
        Assert.NotEqual(
            before.Where(IsOfFirst),
            Projections((country, year) => (country, year) == ("simulated-2", 1990)).Where(IsOfFirst)
        );
    }

    [Fact]
    public void With_nothing_to_fit_on_no_built_in_constant_stands_in()
    {
        Backtest(Shrinking(), "--set", "backtest.refit=real_time", "--set", "projection.base_years=[1990]");
        var cases = Fertility.Table(_folder["out"], "backtest_cases").ToLookup(row => row["method"]);
        Assert.Equal(4, cases["damped_trend"].Count());
        Assert.All(cases["damped_trend"].Zip(cases["freeze"]), pair =>
        {
            Assert.Equal(pair.Second.Number("projected")!.Value, pair.First.Number("projected")!.Value, 1e-12);
            Assert.Null(pair.First.Number("lower"));
        });
        Assert.All(cases["best"], row => Assert.Null(row.Number("lower")));
    }

    [Fact]
    public void The_errors_of_periods_are_those_of_a_steady_fall()
    {
        Backtest(Shrinking());
        var scores = Fertility
            .Table(_folder["out"], "period_accuracy")
            .FindAll(row => (row["method"], row["era"], row.Country) == ("freeze", "all", "all"));
        Assert.Equal(8, scores.Count);
        foreach (var score in scores)
        {
            // The base years run from 1979. The women are foreseen exactly, so births err as the TFR does.
            var years = score.Integer("horizon");
            var error = 100 * (Math.Pow(0.99, -years) - 1);
            var ofLastValue = score.Indicator == "tfr" ? error : 100 * (Math.Pow(0.99 * 0.98, -years) - 1);
            Assert.Equal(2010 - years - 1978, score.Integer("n"));
            Assert.Equal(error, score.Number("bias_pct")!.Value, 1e-6);
            Assert.Equal(error / ofLastValue, score.Number("ratio")!.Value, 1e-6);
        }
    }

    [Fact]
    public void An_era_holds_the_cases_of_its_five_base_years()
    {
        var summary = Backtest(Shrinking());
        var cases = Fertility.Table(_folder["out"], "backtest_cases");
        var eras = Fertility.Table(_folder["out"], "era_accuracy").FindAll(row => row.Country == "all");
        Assert.Equal(cases.Count, eras.Sum(era => era.Integer("n")));
        foreach (var era in eras)
        {
            var years = era["era"].Split('-').Select(Number).ToList();
            var errors = cases
                .Where(row => (row["method"], row["age"]) == (era["method"], era["age"]))
                .Where(row => row.Integer("base_year") >= years[0] && row.Integer("base_year") <= years[1])
                .Select(row => 100 * Math.Abs((row.Number("projected")!.Value / row.Number("observed")!.Value) - 1));
            Assert.Equal((0, 4), (years[0] % 5, years[1] - years[0]));
            Assert.Equal(errors.Average(), era.Number("error_pct")!.Value, 1e-9);
        }

        Assert.Contains("The base years 2005-2009 can be scored only at age 35.", summary, StringComparison.Ordinal);
    }

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    private static string Changed(string line, Func<string, int, bool> isChanged) =>
        line.Split(',') is [var country and not "country", var year, var age, var parity, var births, var women]
        && isChanged(country, (int)Number(year))
            ? Invariant($"{country},{year},{age},{parity},{Number(births) * Number(age) / 25},{Number(women) * 1.1}")
            : line;

    /// <summary>
    /// The rates, from age 25, fall by 1% a year. The women of every age fall by 2%, as each cohort loses 2% a year.
    /// </summary>
    private string Shrinking() =>
        _folder.Write(
            "simulated.csv",
            "country,year,age,births,exposure\n"
                + string.Concat(
                    from year in Enumerable.Range(1970, 41)
                    from age in Enumerable.Range(15, 35)
                    let women = 100_000 * Math.Pow(0.98, year - 1970)
                    let rate = age is >= 25 and < 45 ? 0.1 * Math.Pow(0.99, year - 1970) : 0
                    select Invariant($"X,{year},{age},{women * rate:F6},{women:F6}\n")
                )
        );

    private string Backtest(string input, params string[] options) =>
        Fertility.Call(["backtest", input, "--out", _folder["out"], .. options]).WithStatus(0).Out;
}
