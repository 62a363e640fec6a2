using FertilityPipeline.Demography.Comparisons;
using FertilityPipeline.Demography.Figures;
using FertilityPipeline.Demography.Indicators;

namespace FertilityPipeline.Engine.Tables;

/// <summary>Each country and year's headline figures, ranked among the countries.</summary>
internal static class ComparisonTable
{
    public static ReleaseTable Schema { get; } =
        new(
            "comparison",
            keys: [Field.Country, Field.Year, Field.Setting],
            others:
            [
                Field.Of(Catalogue.Period, "tfr"),
                Field.Of(Catalogue.Period, "tfr_ko"),
                Field.Of(Catalogue.Period, "pf"),
                Field.Of(Catalogue.Period, "tempo_effect"),
                Field.Of(Catalogue.Period, "parity_effect"),
                Field.Number("mab1", "Mean age at first birth", "years"),
                Field.Of(Catalogue.Period, "childless"),
                Field.Integer("tfr_rank", "Rank by tfr; 1 is that year's highest").OrNull,
                Field.Integer("pf_rank", "Rank by pf; 1 is that year's highest").OrNull,
                Field.Flags,
                Field.Text("measure", "The best adjusted indicator that the year has, if any"),
                Field.Number("adjusted", "Its value", Field.PerWoman),
                Field.Text("adjusted_flags", "Its flags"),
            ]
        )
        {
            InRun = InRun.WithAllIndicators,
            Merge = (rows, _) => Ranked(Ranked(rows, "tfr"), "pf"),
        };

    /// <summary>The ranks stay empty until the countries are merged.</summary>
    public static void AddHeadlines(this Frame rows, string country, int year, Headlines headlines) =>
        rows.Add([
            country,
            year,
            SettingLabel.Default,
            .. headlines.Values.Select(value => (Cell)value),
            default,
            default,
            headlines.Flags.ToText(),
            headlines.Best?.Measure ?? "",
            headlines.Best?.Figure.Value,
            headlines.Best?.Figure.Flags.ToText() ?? "",
        ]);

    /// <summary>Rank 1 is the year's highest, and equal values share a rank.</summary>
    private static Frame Ranked(Frame rows, string column)
    {
        var (years, values, ranks) = (rows.Integers("year"), rows.Numbers(column), rows.Integers($"{column}_rank"));
        foreach (
            var year in Enumerable.Range(0, rows.RowCount).Where(row => values[row].HasValue).GroupBy(row => years[row])
        )
        {
            var higher = 0;
            foreach (var tied in year.GroupBy(row => values[row]).OrderByDescending(tied => tied.Key))
            {
                tied.ToList().ForEach(row => ranks[row] = higher + 1);
                higher += tied.Count();
            }
        }

        return rows;
    }
}
