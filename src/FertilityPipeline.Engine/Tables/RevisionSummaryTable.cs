namespace FertilityPipeline.Engine.Tables;

/// <summary>The revisions of each indicator, summed up by cause.</summary>
internal static class RevisionSummaryTable
{
    public static ReleaseTable Schema { get; } =
        new(
            "revision_summary",
            keys: [Field.Table, Field.Country, Field.Indicator],
            others:
            [
                Field.Cause,
                Field.Integer("revised", "Figures that this cause changed"),
                Field.Integer("added", "Figures that it added"),
                Field.Integer("withdrawn", "Figures that it withdrew"),
                Field.Number("mean_abs_change", "The mean absolute change of the revised figures"),
                Field.Number("largest_change", "The largest of those changes; year, cohort and order say where it is"),
                Field.Year.OrNull,
                Field.Cohort.OrNull,
                Field.Order,
            ]
        );
}
