using FertilityPipeline.Demography;

namespace FertilityPipeline.Tests.Engine;

/// <summary>
/// The real-time figures of docs/projections.md, and the built-in constants of <c>best</c>, which come from the
/// first of these backtests. <c>UPDATE_CONSTANTS=1 tests/run --filter BacktestRecent</c> writes those anew.
/// </summary>
public sealed class BacktestRecentTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void From_rates_alone_best_holds_since_2010()
    {
        var cases = InRealTime(RecentHfd.CopyTo(_folder));
        HoldBuiltIn();

        // A separate prototype had the same cases.
        var (recent, since2010) = (cases.FindAll(IsRecent), cases.FindAll(row => row.Integer("base_year") >= 2010));
        var earlier = cases.FindAll(row => !IsRecent(row));
        Assert.Equal([992, 265, 794], new[] { recent, since2010, earlier }.Select(rows => rows.Count(IsOfBest)));
        Assert.InRange(RatiosByAge(recent).Average(), 0, 0.63);
        Assert.InRange(RatiosByAge(recent).Max(), 0, 0.80);
        Assert.InRange(RatiosByAge(since2010).Average(), 0, 0.90);
        Assert.InRange(RatiosByAge(earlier).Average(), 0, 0.55);
        Assert.InRange(recent.Where(IsOfBest).Average(Covers), 0.85, 0.95);

        var tfr = Fertility
            .Table(_folder["out"], "period_accuracy", "--countries", "all")
            .FindAll(row => IsOfBest(row) && (row.Indicator, row["era"]) == ("tfr", "all"));
        Assert.All(tfr[..2], row => Assert.InRange(row.Number("ratio")!.Value, 0, 0.92));
        Assert.All(tfr, row => Assert.InRange(row.Number("coverage")!.Value, 0.85, 0.95));
    }

    [Fact]
    public void With_parities_best_errs_less_in_the_Nordic_countries_than_the_damped_trend()
    {
        var recent = InRealTime(Hfd2014.Input, Repository.Shared("data/hfd-nordic-2023"))
            .FindAll(row => IsRecent(row) && row.Country is "DNK" or "FIN" or "SWE");
        var since2010 = recent.FindAll(row => row.Integer("base_year") >= 2010);
        Assert.Equal([94, 33], new[] { recent, since2010 }.Select(rows => rows.Count(IsOfBest)));
        Assert.InRange(RatiosByAge(recent).Average(), 0, 0.68);

        // The aim was 1.3, and it is missed. This holds the manual's figure.
        Assert.Equal(1.309, RatiosByAge(since2010).Average(), 0.002);
        Assert.Equal(1.53, RatiosByAge(since2010, "damped_trend").Average(), 0.01);
    }

    private static bool IsOfBest(Row row) => row["method"] == "best";

    /// <summary>Whether the cohort reached 40 after 2012.</summary>
    private static bool IsRecent(Row row) => row.Integer("base_year") - row.Integer("age") + 40 > 2012;

    private static double Covers(Row row) =>
        row.Number("lower") <= row.Number("observed") && row.Number("observed") <= row.Number("upper") ? 1 : 0;

    private static IEnumerable<double> RatiosByAge(List<Row> cases, string method = "best")
    {
        static double Error(IEnumerable<Row> rows, string of) =>
            rows.Where(row => row["method"] == of)
                .Average(row => Math.Abs((row.Number("projected")!.Value / row.Number("observed")!.Value) - 1));
        return cases.GroupBy(row => row["age"]).Select(age => Error(age, method) / Error(age, "freeze"));
    }

    private List<Row> InRealTime(params string[] sources)
    {
        var years = $"projection.base_years=[{string.Join(',', Enumerable.Range(1993, 31))}]";
        Fertility
            .Call([
                "backtest",
                .. sources,
                "--out",
                _folder["out"],
                "--set",
                "backtest.refit=real_time",
                "--set",
                years,
                "--indicators",
                "tfr",
            ])
            .WithStatus(0);
        return Fertility.Table(_folder["out"], "backtest_cases");
    }

    private void HoldBuiltIn()
    {
        var fitted = Fertility
            .Table(_folder["out"], "best_weights")
            .ToLookup(row => row["part"], row => row.Value!.Value);
        if (BuiltInFile.IsUpdated)
        {
            BuiltInFile.Write("best.csv", BlendModel.Of(fitted).Parts);
            return;
        }

        Assert.All(BlendModel.BuiltIn.Parts, part =>
        {
            Assert.NotEmpty(part.Values);
            Assert.Equal(fitted[part.Part], part.Values, (x, y) => Math.Abs(x - y) < 1e-6);
        });
    }
}
