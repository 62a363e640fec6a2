using System.Globalization;
using FertilityPipeline.Demography;

namespace FertilityPipeline.Tests.Engine;

/// <summary>A run's rival measures against HFD's and Sobotka's (2004) published figures.</summary>
public class RivalPublishedTests
{
    private static readonly string[] Orders = ["all", "1", "2", "3", "4", "5+"];
    private static readonly Lazy<List<Row>> Gaps = new(() => Fertility.Table(Hfd2014.Database, "cohort_gaps"));

    [Fact]
    public void TfrBfIsHfdsAdjustedTfrFromTrueBirthsByOrder()
    {
        using var folder = new TempFolder();
        Fertility.Run(Repository.Shared("data/hfd-east-germany-2019/input"), folder.Root, "--indicators", "tfr_bf");
        var published = Published("data/hfd-east-germany-2019/published/DEUTEadjtfrRRbo.txt", "DEUTE");
        var ours = Fertility
            .Table(folder.Root, "period")
            .Where(row => row.Value is not null)
            .ToDictionary(row => (row.Country, row.Year, row.Order), row => row.Value!.Value);
        Assert.Equal(published.Keys.Order(), ours.Keys.Order());
        Assert.All(published, cell => Assert.Equal(cell.Value, ours[cell.Key], 0.0005));
    }

    [Fact]
    public void TfrBfIsNearHfdsFromIntensitiesAndExposures()
    {
        var published = Published("data/hfd-2014/published/adjtfrRRbo.txt");
        var gaps = Fertility
            .Table(Hfd2014.Database, "period", "--indicators", "tfr_bf")
            .Where(row => row is { Value: not null, Order: not "all" })
            .Select(row => Math.Abs(row.Value!.Value - published[(row.Country, row.Year, row.Order)]))
            .ToList();
        Assert.InRange(gaps.Count, 1900, 2000);
        Assert.InRange(gaps.Count(gap => gap <= 0.005), 0.99 * gaps.Count, gaps.Count);
    }

    [Theory]
    [InlineData("1", "patfr_sobotka patfr tfr_bf")]
    [InlineData("3+", "tfr_bf patfr_sobotka patfr")]
    [InlineData("all", "com_tfr tfr_bf patfr_sobotka patfr")]
    public void HisYearsInThreeOfHisCountriesGiveHisRanking(string order, string bestFirst)
    {
        var names = bestFirst.Split(' ');
        var ranked = Gaps
            .Value.Where(row =>
                row.Order == order
                && names.Contains(row.Indicator)
                && (row.Country, row.Year)
                    is
                        ("CZE", >= 1966 and <= 1992)
                        or
                        ("NLD", >= 1981 and <= 1994)
                        or
                        ("SWE", >= 1981 and <= 1993)
            )
            .GroupBy(
                row => row.Indicator,
                row => new ComparedYear(row.Value!.Value, row.Number("tfr")!.Value, row.Number("ccf"))
            )
            .Select(years => (Name: years.Key, Score: IndicatorScore.Of(years)))
            .OrderByDescending(indicator => indicator.Score.Improvement)
            .ToList();
        Assert.Equal(names, ranked.Select(indicator => indicator.Name));
        Assert.All(ranked, indicator => Assert.Equal(54, indicator.Score.Years));
    }

    [Theory]
    [InlineData("tfr", -19.6)]
    [InlineData("tfr_bf", -7.3)]
    [InlineData("com_tfr", -8.3)]
    public void SwedensGapsDuringPostponementAreThoseOfTable48(string indicator, double percent) =>
        Assert.Equal(
            percent,
            Gaps.Value.Where(row =>
                    row is { Country: "SWE", Order: "all", Year: >= 1981 and <= 1984 } && row.Indicator == indicator
                )
                .Average(row => row.Number("gap_pct")!.Value),
            0.5
        );

    [Theory]
    [InlineData("CZE")]
    [InlineData("NLD")]
    public void TheCohortsAreHfdsWhetherSeenFrom15OrStartedFromTheirParities(string country)
    {
        // The Czech orders begin in 1950; the Dutch in 1980, when these cohorts were past 15.
        var published = Published("data/hfd-2014/published/tfrVHbo.txt");
        var years = Gaps
            .Value.Where(row =>
                row.Country == country
                && row is { Indicator: "tfr", Order: "1" or "2" }
                && row.Integer("cohort") is >= 1952 and <= 1959
            )
            .ToList();
        Assert.Equal(2, years.DistinctBy(row => row.Order).Count());
        Assert.All(years, row =>
            Assert.Equal(published[(country, row.Integer("cohort"), row.Order)], row.Number("ccf")!.Value, 0.015)
        );
    }

    [Fact]
    public void WithTrianglesEachCohortHasItsOwnRates()
    {
        using var folder = new TempFolder();
        Fertility.Run(
            Repository.Shared("data/hfd-east-germany-2019/input"),
            folder.Root,
            "--set",
            "projection.base_years=last"
        );
        var observed = Fertility
            .Table(folder.Root, "cohort", "--indicators", "ccf,ccf40")
            .Where(row => row["method"] == "observed" && row is { Order: "all", Value: not null })
            .ToDictionary(row => (row.Integer("cohort"), row.Indicator), row => row.Value!.Value);
        var years = Fertility
            .Table(folder.Root, "cohort_gaps")
            .FindAll(row => row is { Indicator: "tfr", Order: "all" } && row.Integer("cohort") is >= 1941 and <= 1960);

        // HFD publishes births by 40. The mean of two years' squares gives this cohort 1.834.
        Assert.Equal(1.858, observed[(1946, "ccf40")], 0.001);
        Assert.Contains(years, row => row.Integer("cohort") == 1946);
        Assert.All(years, row =>
            Assert.Equal(observed[(row.Integer("cohort"), "ccf")], row.Number("ccf")!.Value, 1e-12)
        );
    }

    [Fact]
    public void ThePooledEvaluationIsThatOfTheYearsInCohortGaps()
    {
        var years = Gaps
            .Value.Where(row =>
                row is { Indicator: "tfr_bf", Order: "1", Value: not null } && row.Number("mab1_change") >= 0.1
            )
            .ToList();
        var pooled = Fertility
            .Table(Hfd2014.Database, "evaluation")
            .Single(row =>
                row is { Country: "all", Indicator: "tfr_bf", Order: "1" } && row["sample"] == "postponement"
            );
        Assert.Equal(
            (years.Count, years.Count(row => row.Value > 1)),
            (pooled.Integer("years"), pooled.Integer("impossible"))
        );
        Assert.Equal(
            years.Select(row => row.Number("gap_pct")).OfType<double>().Average(Math.Abs),
            pooled.Number("gap_pct")!.Value,
            1e-9
        );
        Assert.Equal(
            years.Select(row => row.Number("change_pct")).OfType<double>().Average(Math.Abs),
            pooled.Number("volatility_pct")!.Value,
            1e-9
        );
    }

    [Fact]
    public void CzechFirstBirthsFellThroughTempoAndHisScenariosDifferInChildlessness()
    {
        using var folder = new TempFolder();
        Fertility.Run(
            Hfd2014.Input,
            folder.Root,
            "--countries",
            "CZE",
            "--years",
            "1950-2000",
            "--set",
            "tfr_change.from_year=1990",
            "--set",
            "projection.base_years=last"
        );
        var first = Fertility
            .Table(folder.Root, "tfr_change")
            .Single(row => row is { Year: 1999, Indicator: "patfr_sobotka", Order: "1" });
        Assert.Equal(-0.044, first.Number("quantum")!.Value, 0.005);
        Assert.Equal(-0.327, first.Number("tempo")!.Value, 0.005);

        // §4.9.2: about 1.55 children and 15% childless, against under 1.2 with childlessness the commonest outcome.
        var youngest = Fertility
            .Table(folder.Root, "cohort")
            .Where(row => row["cohort"] == "1985" && row.Order == "all")
            .ToDictionary(row => (row["method"], row.Indicator), row => row.Value);
        Assert.Equal(1.55, youngest[("stops_sobotka", "ccf")]!.Value, 0.06);
        Assert.Equal(0.15, youngest[("stops_sobotka", "childless")]!.Value, 0.01);
        Assert.InRange(youngest[("freeze", "ccf")]!.Value, 1.1, 1.2);
        Assert.InRange(youngest[("freeze", "childless")]!.Value, 0.4, 0.5);
    }

    private static Dictionary<(string Country, int Year, string Order), double> Published(
        string path,
        string? country = null
    ) =>
        File.ReadLines(Repository.Shared(path))
            .Select(line => $"{country} {line}".Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries))
            .Where(cells => cells.Length >= 8 && cells[1].All(char.IsAsciiDigit))
            .SelectMany(cells =>
                Orders
                    .Zip(cells.Skip(2))
                    .Where(cell => cell.Second != ".")
                    .Select(cell =>
                        (
                            Key: (cells[0], int.Parse(cells[1], CultureInfo.InvariantCulture), cell.First),
                            Text: cell.Second
                        )
                    )
            )
            .ToDictionary(cell => cell.Key, cell => double.Parse(cell.Text, CultureInfo.InvariantCulture));
}
