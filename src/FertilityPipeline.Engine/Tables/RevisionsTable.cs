namespace FertilityPipeline.Engine.Tables;

/// <summary>Each figure that differs between two releases, by cause.</summary>
internal static class RevisionsTable
{
    public static ReleaseTable Schema { get; } =
        new(
            "revisions",
            keys:
            [
                Field.Table,
                Field.Country,
                Field.Integer("year", "Calendar year; for a cohort, the base year").OrNull,
                Field.Cohort.OrNull,
                Field.Method,
                Field.Indicator,
                Field.Order,
            ],
            others:
            [
                Field.Number("old", "The figure in the earlier release"),
                Field.Number("new", "The figure in the later release"),
                Field.Cause,
                Field.Number("change", "The part of new − old that is due to this cause"),
                Field.Setting,
                Field.Text(
                    "status",
                    "revised, added, withdrawn, or joint where the part holds the cause before it too"
                ),
                Field.Text("old_flags", "The figure's flags in the earlier release"),
                Field.Text("new_flags", "The figure's flags in the later release"),
            ]
        );
}
