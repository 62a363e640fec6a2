namespace FertilityPipeline.Tests.Engine;

/// <summary>Real files against the indicators that the Human Fertility Database publishes from them.</summary>
public class HfdTests
{
    private static readonly (string Order, string Suffix)[] Orders =
    [
        ("all", ""),
        ("1", "1"),
        ("2", "2"),
        ("3", "3"),
        ("4", "4"),
        ("5+", "5p"),
    ];

    [Fact]
    public void All_24_populations_are_built_and_all_70_series_converge()
    {
        using var release = new DuckDb(Hfd2014.Database);
        Assert.Equal(24, release.Count("(SELECT DISTINCT country FROM period)"));
        Assert.Equal(0, release.Count("quality WHERE severity = 'error'"));
        Assert.Equal(
            (70, 0),
            (
                release.Count("convergence WHERE status = 'converged' AND residual < 1e-9"),
                release.Count("convergence WHERE status = 'not_converged'")
            )
        );
    }

    /// <summary>Half a unit of the last printed decimal, and a little for the rounding of the inputs.</summary>
    [Theory]
    [InlineData("tfr", "tfrRR.txt", "TFR", 0.00055)]
    [InlineData("mab", "mabRR.txt", "MAB", 0.0055)]
    public void TFR_and_mean_age_are_HFDs_to_their_rounding_in_every_year(
        string indicator,
        string file,
        string column,
        double tolerance
    )
    {
        var published = Published.Column($"hfd-2014/published/{file}", column);
        var ours = Fertility
            .Table(Hfd2014.Database, "period", "--indicators", indicator)
            .Where(row => row.Order == "all")
            .ToList();
        var countries = ours.Select(row => row.Country).ToHashSet();
        Assert.Equal(published.Keys.Count(key => countries.Contains(key.Country)), ours.Count);
        Gaps.AtMost(tolerance, indicator, ours.Select(row => row.Value!.Value - published[(row.Country, row.Year)]));
    }

    [Fact]
    public void PATFR_and_the_tables_mean_age_by_order_are_HFDs_under_its_convention()
    {
        using var folder = new TempFolder();
        Fertility.Run(
            Hfd2014.Input,
            folder.Root,
            "--indicators",
            "patfr,table_mab_observed",
            "--set",
            "table.convention=hfd"
        );
        var ours = Fertility.Table(folder.Root, "period");
        Gaps.AtMost(0.0006, "PATFR", ByOrder(ours, "patfr", "hfd-2014/published/patfr.txt", "PATFR"));
        Gaps.AtMost(0.01, "table mean age", ByOrder(ours, "table_mab_observed", "hfd-2014/published/pmab.txt", "TMAB"));
    }

    [Fact]
    public void A_countrys_download_gives_its_published_measures_by_order()
    {
        using var folder = new TempFolder();
        Fertility.Run(
            Repository.Shared("data/hfd-east-germany-2019/input"),
            folder.Root,
            ["--set", "table.convention=hfd", .. SmallDatabase.LastBaseYear]
        );
        var ours = Fertility.Table(folder.Root, "period");
        const string Files = "hfd-east-germany-2019/published/DEUTE";
        var withOrders = ours.Where(row => row is { Indicator: "tfr", Order: "1" }).Select(row => row.Year).ToHashSet();
        Assert.Equal(
            Published.Column(Files + "tfrRRbo.txt", "TFR1", "DEUTE").Keys.Select(key => key.Year),
            withOrders.Order()
        );
        ours.RemoveAll(row => !withOrders.Contains(row.Year));

        Gaps.AtMost(0.00055, "TFR", ByOrder(ours, "tfr", Files + "tfrRRbo.txt", "TFR", "DEUTE"));
        Gaps.AtMost(0.0055, "mean age", ByOrder(ours, "mab", Files + "mabRRbo.txt", "MAB", "DEUTE"));
        Gaps.AtMost(0.0006, "PATFR", ByOrder(ours, "patfr", Files + "patfr.txt", "PATFR", "DEUTE"));
        Assert.DoesNotContain(Fertility.Table(folder.Root, "quality"), row => row["severity"] == "error");
    }

    [Fact]
    public void Completed_fertility_from_Lexis_squares_is_close_to_HFDs_from_cohort_data()
    {
        using var release = new DuckDb(Hfd2014.Database);
        var published = Published.Column("hfd-2014/published/tfrVH.txt", "CCF");
        var gaps = release
            .Query(
                """
                SELECT country, cohort, value FROM cohort
                WHERE method = 'observed' AND indicator = 'ccf' AND "order" = 'all'
                """
            )
            .Select(row => Math.Abs((double)row[2]! - published[((string)row[0]!, (int)row[1]!)]))
            .Order()
            .ToList();
        Assert.Equal(590, gaps.Count);
        TestContext.Current.TestOutputHelper!.WriteLine(
            Invariant($"Median {gaps[295]:G2}; {gaps.Count(gap => gap <= 0.01)} within 0.01")
        );
        Gaps.AtMost(0.01, "the closest 94%", gaps.Take((int)Math.Ceiling(0.94 * 590)));
        Gaps.AtMost(0.03, "all cohorts", gaps);
    }

    [Fact]
    public void Births_are_the_product_of_generation_size_tempo_parity_and_PF()
    {
        using var release = new DuckDb(Hfd2014.Database);
        Gaps.AtMost(
            1e-12,
            "G(1 − r)(1 + d)PF / B − 1",
            release.Numbers(
                """
                SELECT generation_size * (1 - tempo_effect) * (1 + parity_effect) * pf / births - 1
                FROM (PIVOT period ON indicator IN ('births', 'generation_size', 'tempo_effect', 'parity_effect', 'pf')
                    USING first(value) GROUP BY country, year, "order")
                WHERE pf IS NOT NULL AND births IS NOT NULL
                """
            )
        );
    }

    [Fact]
    public void The_comparison_repeats_the_period_table_and_ranks_each_years_highest_first()
    {
        using var release = new DuckDb(Hfd2014.Database);
        foreach (var column in new[] { "tfr", "tfr_ko", "pf", "tempo_effect", "parity_effect", "childless", "mab1" })
        {
            var (indicator, order) = column == "mab1" ? ("mab", "1") : (column, "all");
            Assert.Equal(
                0,
                release.Count(
                    $"comparison FULL JOIN (FROM period WHERE indicator = '{indicator}' AND \"order\" = "
                        + $"'{order}') USING (country, year) WHERE {column} IS DISTINCT FROM value"
                )
            );
        }

        Assert.All(["tfr", "pf"], column =>
            Assert.Equal(
                0,
                release.Count(
                    $"(FROM comparison QUALIFY {column}_rank IS DISTINCT FROM if({column} IS NULL, NULL, "
                        + $"rank() OVER (PARTITION BY year ORDER BY {column} DESC NULLS LAST)))"
                )
            )
        );
    }

    [Fact]
    public void Continued_postponement_keeps_first_births_unless_it_is_flagged_implausible()
    {
        using var release = new DuckDb(Hfd2014.Database);
        const string Ageing =
            """SELECT value FROM period WHERE indicator = 'ageing_effect' AND "order" = '1' AND value IS NOT NULL""";
        Gaps.AtMost(0.001, "Result 7", release.Numbers($"{Ageing} AND flags NOT LIKE '%implausible_scenario%'"));
        Assert.Equal(16, release.Count($"({Ageing} AND abs(value) > 1e-6)"));
        Assert.Equal(
            4,
            release.Count(
                """
                period WHERE country = 'BGR' AND year >= 2006 AND indicator = 'tf_continues' AND "order" = 'all'
                  AND flags LIKE '%implausible%'
                """
            )
        );
    }

    [Fact]
    public void Completing_a_cohort_from_age_45_gives_what_was_later_observed()
    {
        using var release = new DuckDb(Hfd2014.Database);
        Assert.All(["freeze", "stops", "continues"], method => Gaps.AtMost(
                0.005,
                method,
                release.Numbers(
                    $"""
                    SELECT projected.value - seen.value FROM cohort projected
                        JOIN cohort seen USING (country, cohort, indicator, "order")
                    WHERE indicator = 'ccf' AND "order" = 'all' AND seen.method = 'observed'
                      AND projected.method = '{method}'
                      AND projected.base_year = cohort + 45 AND projected.value IS NOT NULL
                    """
                )
            ));
    }

    private static IEnumerable<double> ByOrder(
        List<Row> ours,
        string indicator,
        string file,
        string column,
        string? country = null
    ) =>
        Orders.SelectMany(order =>
        {
            var published = Published.Column(file, column + order.Suffix, country);
            return ours.Where(row => row.Indicator == indicator && row.Order == order.Order)
                .Select(row => row.Value!.Value - published[(row.Country, row.Year)]);
        });
}
