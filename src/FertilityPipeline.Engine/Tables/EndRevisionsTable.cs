using FertilityPipeline.Demography.Uncertainty;

namespace FertilityPipeline.Engine.Tables;

/// <summary>How far the latest years' figures moved as later years arrived.</summary>
internal static class EndRevisionsTable
{
    public static ReleaseTable Schema { get; } =
        new(
            "end_revisions",
            keys:
            [
                Field.Indicator,
                Field.Order,
                Field.Integer(
                    "years_from_end",
                    "How far the figure's year lay from the last year that was known",
                    "years"
                ),
                Field.Country,
                Field.Setting,
            ],
            others:
            [
                Field.Cases,
                Field.Number("mean_absolute", "The mean absolute revision as later years arrived"),
                Field.Number("mean", "The mean revision, with its sign"),
            ]
        );

    public static void AddRevision(
        this Frame rows,
        EndPlace place,
        string? country,
        string setting,
        MeanRevision revision
    ) =>
        rows.Add(
            place.Indicator,
            place.Order,
            place.YearsFromEnd,
            ReleaseTables.CountryOrPooled(country),
            setting,
            revision.Count,
            revision.Absolute,
            revision.Signed
        );

    /// <summary>The countries' rows, with those that pool them added.</summary>
    public static Frame Pooled(Frame rows)
    {
        var (indicators, orders, years, settings) = (
            rows.Text("indicator"),
            rows.Text("order"),
            rows.Integers("years_from_end"),
            rows.Text("setting")
        );
        var (counts, absolute, signed) = (rows.Integers("n"), rows.Numbers("mean_absolute"), rows.Numbers("mean"));
        var places = Enumerable
            .Range(0, rows.RowCount)
            .ToLookup(
                row => (Place: new EndPlace(indicators[row], orders[row], years[row]!.Value), Setting: settings[row]),
                row => new MeanRevision(counts[row]!.Value, absolute[row]!.Value, signed[row]!.Value)
            );
        foreach (var countries in places)
        {
            rows.AddRevision(
                countries.Key.Place,
                country: null,
                countries.Key.Setting,
                MeanRevision.Pool([.. countries])
            );
        }

        return rows.Sorted();
    }
}
