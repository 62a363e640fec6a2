using FertilityPipeline.Demography.Figures;
using FertilityPipeline.Demography.Indicators;
using FertilityPipeline.Demography.Preparation;
using FertilityPipeline.Engine.Configuration;
using FertilityPipeline.Engine.Jobs;
using static FertilityPipeline.Storage.ColumnSpec;

namespace FertilityPipeline.Engine.Artifacts;

/// <summary>The stored form of a country's adjustment. A year holds each order in turn.</summary>
internal static class TempoRows
{
    public static TableSchema Table { get; } =
        new(
            "adjust",
            0,
            [
                Text("country"),
                Integer("year"),
                Text("order"),
                Number("gamma"),
                Number("delta"),
                Number("mean_age"),
                Integer("min_age"),
                Integer("max_age"),
                Text("flags"),
            ]
        );

    public static Frame Of(CountryData country, CountryTempo tempo, TempoSettings settings)
    {
        var rows = new Frame(Table);
        foreach (var year in country.ParityYears)
        {
            foreach (var (order, (change, flags)) in country.Orders.Zip(tempo[year]))
            {
                var window = settings.WindowOf(order.AtRisk);
                rows.Add(
                    country.Code,
                    year,
                    order.ToString(),
                    change?.Pace.Gamma,
                    change?.Pace.Delta,
                    change?.MeanAge,
                    window.From,
                    window.To,
                    flags.ToText()
                );
            }
        }

        return rows;
    }

    /// <summary>
    /// The job's prepared country under its settings, with the stored adjustment if that is among its inputs.
    /// </summary>
    public static FertilityAnalysis ReadAnalysis(this JobContext job) =>
        ReadAnalysis(job.Job.Country!, job.Settings, job.Read);

    /// <summary>The same from any artifacts, whose rows of a table <paramref name="read"/> gives.</summary>
    public static FertilityAnalysis ReadAnalysis(string code, Settings settings, Func<TableSchema, Frame> read) =>
        new(
            PreparedRows.ReadCountry(code, settings, read),
            settings.Options,
            read(Table) is { RowCount: > 0 } rows ? Read(rows) : null
        );

    private static CountryTempo Read(Frame rows)
    {
        var (gammas, deltas, meanAges) = (rows.Numbers("gamma"), rows.Numbers("delta"), rows.Numbers("mean_age"));
        var (years, minAges, maxAges, flags) = (
            rows.Integers("year"),
            rows.Integers("min_age"),
            rows.Integers("max_age"),
            rows.Text("flags")
        );
        TempoChange? ChangeAt(int row) =>
            gammas[row] is { } gamma
                ? new TempoChange(
                    new Pace(gamma, deltas[row]!.Value),
                    meanAges[row]!.Value,
                    new AgeWindow(minAges[row]!.Value, maxAges[row]!.Value)
                )
                : null;
        var byYear = Enumerable
            .Range(0, rows.RowCount)
            .GroupBy(row => years[row]!.Value, row => new ParityTempo(ChangeAt(row), FlagText.Parse(flags[row])));
        return new CountryTempo(byYear.ToDictionary(year => year.Key, year => year.ToArray()));
    }
}
