namespace FertilityPipeline.Tests.Engine;

public sealed class SeenCohortTests
{
    /// <summary>The break leaves the last series too short to adjust.</summary>
    [Fact]
    public void A_cohort_seen_to_40_keeps_its_ccf40_where_the_base_year_has_no_adjustment()
    {
        using var folder = new TempFolder();
        var pipeline = folder.Write(
            "p.yaml",
            """
            sources: [{simulate: {countries: 1, years: 1970-2001}}]
            indicators: [ccf, ccf40]
            projection: {base_years: last}
            countries: {simulated-1: {breaks: [{year: 1999, reason: Leaves three years}]}}
            """
        );
        Fertility.Run(pipeline, folder["out"]);

        var rows = Fertility
            .Table(folder["out"], "cohort")
            .Where(row => row.Integer("cohort") == 1958 && row.Order == "all")
            .ToDictionary(row => (row["method"], row.Indicator));
        Assert.Equal((null, "break;short_series"), (rows[("stops", "ccf")].Value, rows[("stops", "ccf")]["flags"]));
        Assert.InRange(rows[("observed", "ccf40")].Value!.Value, 1, 3);
        Assert.Equal(
            (rows[("observed", "ccf40")].Value, ""),
            (rows[("stops", "ccf40")].Value, rows[("stops", "ccf40")]["flags"])
        );
    }
}
