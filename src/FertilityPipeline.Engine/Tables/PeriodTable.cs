using FertilityPipeline.Demography.Figures;
using FertilityPipeline.Demography.Indicators;
using FertilityPipeline.Demography.Preparation;

namespace FertilityPipeline.Engine.Tables;

/// <summary>The figures of calendar years.</summary>
internal static class PeriodTable
{
    public static ReleaseTable Schema { get; } =
        new(
            "period",
            keys: [Field.Country, Field.Year, Field.Indicator, Field.Order, Field.Setting],
            others:
            [
                Field.Value,
                Field.Lower,
                Field.Upper,
                Field.Flags,
                Field.Number(
                    "expected_revision",
                    "How far such a figure has moved, on average, as later years arrived"
                ),
            ]
        )
        {
            InRun = InRun.Always,
            EstimateRows = EstimateRows,
        };

    public static void AddPeriod(
        this Frame rows,
        string country,
        FigureKey key,
        Figure figure,
        Interval? interval,
        double? revision
    ) =>
        rows.Add(
            country,
            key.Year,
            key.Indicator,
            key.Order,
            SettingLabel.Default,
            figure.Value,
            interval?.Lower,
            interval?.Upper,
            figure.Flags.ToText(),
            revision
        );

    /// <summary>Of each row, in any table that is keyed like this one.</summary>
    public static IEnumerable<FigureKey> FigureKeys(this Frame rows)
    {
        var (years, indicators, orders) = (rows.Integers("year"), rows.Text("indicator"), rows.Text("order"));
        return Enumerable
            .Range(0, rows.RowCount)
            .Select(row => new FigureKey(years[row]!.Value, indicators[row], orders[row]));
    }

    private static long EstimateRows(ReleaseCountry country, IReadOnlyCollection<string>? indicators)
    {
        var outline = country.Observations;
        IReadOnlyList<int> YearsOf(PeriodIndicator indicator) =>
            indicator switch
            {
                LifeCourseIndicator => outline.EventYears ?? [],
                _ when (indicator.Needs & (Needs.Intensities | Needs.ParityExposures)) != 0 => outline.ParityYears,
                _ => outline.Years,
            };
        return Catalogue
            .Period.Named(indicators)
            .Sum(indicator => (long)indicator.OrdersAmong(outline.Orders).Count() * YearsOf(indicator).Count);
    }
}
