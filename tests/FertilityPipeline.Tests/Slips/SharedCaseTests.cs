using FertilityPipeline.Sources;

namespace FertilityPipeline.Tests.Slips;

/// <summary>The inputs that a release got wrong, read in place, with the results that they should have.</summary>
public sealed class SharedCaseTests
{
    [Theory]
    [InlineData("parity-exposure-blank.csv", "tfr", 2018, null)]
    [InlineData("small-survey.csv", "pf", 2019, null)]
    [InlineData("accent-splits-country.csv", "tfr", 2018, 1.774)]
    [InlineData("thousands-events.csv", "tfmr", 2019, 0.697)]
    [InlineData("thousands-durations.csv", "padtfr", 2019, 1.541)]
    [InlineData("hfc-men", "tfr", 2005, 2.05)]
    public void A_case_gives_its_figure(string name, string indicator, int year, double? value)
    {
        var outcome = Outcome.Of([new Source(Repository.Shared($"cases/{name}"))]);

        Assert.Null(outcome.Refusal);
        Assert.Equal(
            value,
            outcome.Has(indicator, year)
                ? Math.Round(outcome[indicator, year].Value!.Value, name == "hfc-men" ? 2 : 3)
                : null
        );
    }

    [Theory]
    [InlineData("all-women-under-parity.csv", "counts all women")]
    [InlineData("intensities-per-100.csv", "parity 1")]
    [InlineData("death-rates-per-1000.csv", "unit is wrong")]
    [InlineData("deaths-thousands-points.csv", "ambiguous")]
    [InlineData("eurostat-unmarried-only", "'indic_de' ('NMAR')")]
    public void A_case_is_refused_with_its_cause(string name, string cause) =>
        Assert.Contains(
            cause,
            Outcome.Of([new Source(Repository.Shared($"cases/{name}"))]).Refusal,
            StringComparison.Ordinal
        );

    [Fact]
    public void Swedens_births_by_marital_status_give_Eurostats_TFR() =>
        Assert.Equal(
            1.853,
            Tfrs("SE", "cases/eurostat-by-marital-status", "data/eurostat/demo_pjan.tsv.gz")[2016].Value!.Value,
            0.0005
        );

    [Fact]
    public void Merged_countries_end_with_the_member_that_ends_first() =>
        Assert.Equal(2009, Tfrs("Nordic", "cases/merged-countries.yaml").Keys.Max());

    [Fact]
    public void The_USA_keeps_its_TFR_when_its_births_by_order_are_added()
    {
        var alone = Tfrs("USA", "data/hfd-other/asfrRR.txt");
        var both = Tfrs("USA", "data/hfd-other/asfrRR.txt", "data/hfd-other/USAbirthsRRbo.txt");

        Assert.Equal(alone.Values.Select(row => row.Value), both.Values.Select(row => row.Value));
        Assert.Equal(["exposure_from_rates"], both[1933].Flags);
    }

    private static Dictionary<int, Row> Tfrs(string country, params string[] sources)
    {
        using var folder = new TempFolder();
        Fertility
            .Call([
                "run",
                .. sources.Select(Repository.Shared),
                "--out",
                folder["out"],
                "--countries",
                country,
                "--indicators",
                "tfr",
            ])
            .WithStatus(0);
        return Fertility.Table(folder["out"], "period").Where(row => row.Order == "all").ToDictionary(row => row.Year);
    }
}
