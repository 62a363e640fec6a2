using static FertilityPipeline.Storage.ColumnSpec;

namespace FertilityPipeline.Engine;

/// <summary>Smooths the moments of the observed intensities. Its slopes are where the adjustment starts.</summary>
internal sealed class SmoothStage : Stage
{
    private static readonly TableSchema Moments = new("smooth", 0,
    [
        Text("country"), Text("order"), Integer("from_year"), Integer("year"), Number("nvr"), Number("nvr_variance"),
        Number("mean"), Number("mean_trend"), Number("gamma"), Number("log_sd"), Number("log_sd_trend"), Number("delta"),
    ]);

    public override string Name => "smooth";

    public override int Version => 1;

    public override TableSchema MainTable => Moments;

    public static ILookup<string, SmoothedMoments> ReadByOrder(JobContext job)
    {
        var rows = job.Read(Moments);
        return Enumerable.Range(0, rows.RowCount)
            .GroupBy(row => (Order: rows.Text("order")[row], FromYear: rows.Integers("from_year")[row]!.Value))
            .ToLookup(segment => segment.Key.Order, segment =>
            {
                double[] Series(string column) => [.. segment.Select(row => rows.Numbers(column)[row] ?? 0)];
                var meanAges = segment.Select(row => rows.Numbers("mean")[row] ?? rows.Numbers("mean_trend")[row]!.Value);
                return new SmoothedMoments(
                    segment.Key.FromYear, Series("nvr")[0], rows.Numbers("nvr_variance")[segment.First()],
                    [.. segment.Select(row => rows.Numbers("mean")[row].HasValue)],
                    Series("mean"), Series("log_sd"), Series("mean_trend"), Series("log_sd_trend"), [.. Series("gamma"), .. Series("delta"), .. meanAges]);
            });
    }

    public Job Plan(ReleaseCountry country, Settings settings, Job ingest) =>
        NewJob($"smooth {country.Code}, NVR {settings[Setting.Nvr]}", country, settings.Of(Step.Tempo), [ingest.Address]);

    public override void Run(JobContext job)
    {
        var country = IngestStage.Read(job);
        var rows = new Frame(Moments);
        foreach (var (order, surface) in country.Orders.Zip(country.Surfaces))
        {
            foreach (var series in SmoothedMoments.Of(surface, job.Settings.Tempo))
            {
                var years = series.HasMoments.Length;
                for (var t = 0; t < years; t++)
                {
                    double? IfObserved(double[] moments) => series.HasMoments[t] ? moments[t] : null;
                    rows.Add(
                        country.Code, order.ToString(), series.FromYear, series.FromYear + t, series.Nvr, series.VarianceNvr,
                        IfObserved(series.Mean), series.MeanTrend[t], series.Start[t],
                        IfObserved(series.LogSpread), series.VarianceNvr is null ? default(double?) : series.SpreadTrend[t], series.Start[years + t]);
                }
            }
        }

        job.Save(rows);
    }
}
