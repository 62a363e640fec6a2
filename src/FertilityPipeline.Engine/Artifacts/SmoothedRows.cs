using FertilityPipeline.Demography.Figures;
using FertilityPipeline.Engine.Jobs;
using static FertilityPipeline.Storage.ColumnSpec;

namespace FertilityPipeline.Engine.Artifacts;

/// <summary>The stored form of a country's smoothed moments, from which its adjustment sets out.</summary>
internal static class SmoothedRows
{
    public static TableSchema Table { get; } =
        new(
            "smooth",
            0,
            [
                Text("country"),
                Text("order"),
                Integer("from_year"),
                Integer("year"),
                Number("nvr"),
                Number("nvr_variance"),
                Number("mean"),
                Number("mean_trend"),
                Number("gamma"),
                Number("log_sd"),
                Number("log_sd_trend"),
                Number("delta"),
            ]
        );

    public static Frame Of(string country, ILookup<BirthOrder, SmoothedMoments> smoothed)
    {
        var rows = new Frame(Table);
        foreach (var order in smoothed)
        {
            order.ToList().ForEach(series => Add(rows, country, order.Key, series));
        }

        return rows;
    }

    public static ILookup<BirthOrder, SmoothedMoments> ReadSmoothed(this JobContext job)
    {
        var rows = job.Read(Table);
        var (orders, firstYears) = (rows.Text("order"), rows.Integers("from_year"));
        return Enumerable
            .Range(0, rows.RowCount)
            .GroupBy(row => (Order: orders[row], FromYear: firstYears[row]!.Value))
            .ToLookup(
                series => OrderLabel.Parse(series.Key.Order)!.Value,
                series => Read(series.Key.FromYear, rows.Take([.. series]))
            );
    }

    private static void Add(Frame rows, string country, BirthOrder order, SmoothedMoments series)
    {
        var years = series.HasMoments.Length;
        for (var t = 0; t < years; t++)
        {
            double? IfObserved(double[] moments) => series.HasMoments[t] ? moments[t] : null;
            double? spreadTrend = series.VarianceNvr is null ? null : series.SpreadTrend[t];
            var (gamma, delta) = (series.Start[t], series.Start[years + t]);
            rows.Add(
                country,
                order.ToString(),
                series.FromYear,
                series.FromYear + t,
                series.Nvr,
                series.VarianceNvr,
                IfObserved(series.Mean),
                series.MeanTrend[t],
                gamma,
                IfObserved(series.LogSpread),
                spreadTrend,
                delta
            );
        }
    }

    private static SmoothedMoments Read(int fromYear, Frame rows)
    {
        double[] Series(string column) => [.. rows.Numbers(column).Values.Select(value => value ?? 0)];
        var means = rows.Numbers("mean").Values.ToArray();
        var meanAges = means.Zip(Series("mean_trend"), (observed, trend) => observed ?? trend);
        return new SmoothedMoments(
            fromYear,
            Series("nvr")[0],
            rows.Numbers("nvr_variance")[0],
            HasMoments: Array.ConvertAll(means, mean => mean.HasValue),
            Series("mean"),
            Series("log_sd"),
            Series("mean_trend"),
            Series("log_sd_trend"),
            Start: [.. Series("gamma"), .. Series("delta"), .. meanAges]
        );
    }
}
