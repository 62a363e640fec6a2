namespace FertilityPipeline.Tests.Storage;

/// <summary>A release as another program sees it.</summary>
public class DuckDbTests
{
    private const string Text = "VARCHAR",
        Whole = "INTEGER",
        Real = "DOUBLE";

    [Theory]
    [InlineData("period", "country year indicator order setting", "value lower upper flags")]
    [InlineData("cohort", "country cohort indicator order method base_year setting", "value lower upper flags")]
    [InlineData(
        "schedules",
        "country year age order setting",
        "rate intensity r intensity_adjusted table_women table_births flags"
    )]
    [InlineData(
        "comparison",
        "country year setting",
        "tfr tfr_ko pf tempo_effect parity_effect mab1 childless tfr_rank pf_rank flags"
    )]
    [InlineData(
        "convergence",
        "country order setting from_year",
        "to_year nvr nvr_variance status iterations residual"
    )]
    [InlineData("quality", "country year check severity message", "")]
    [InlineData("settings", "setting", "nvr")]
    public void A_table_has_its_columns_and_types_and_rises_strictly_by_its_key(string table, string key, string others)
    {
        using var release = new DuckDb(LargeDatabase.Out);
        var columns = $"{key} {others}".Split(' ', StringSplitOptions.RemoveEmptyEntries);
        Assert.Equal(
            columns.Select(name => $"{name} {TypeOf(name)}"),
            release.Query($"DESCRIBE {table}").Take(columns.Length).Select(row => $"{row[0]} {row[1]}")
        );

        // A null year sorts first. The window keeps the order of the files.
        var keys = key.Split(' ')
            .Select(name => TypeOf(name) == Whole ? $"coalesce({name}, 0)" : $"\"{name}\"")
            .ToList();
        var rises = keys.AsEnumerable()
            .Reverse()
            .Aggregate("false", (later, column) =>
                $"({column} > lag({column}) OVER () OR {column} = lag({column}) OVER () AND {later})"
            );
        Assert.Equal(release.Count(table) - 1, release.Count($"(SELECT {rises} AS rises FROM {table}) WHERE rises"));
    }

    [Fact]
    public void What_cannot_be_computed_is_null_with_a_flag_and_never_NaN() => AssertNullsAreFlagged(LargeDatabase.Out);

    [Fact]
    public void The_gaps_of_real_data_are_null_with_a_flag_too() => AssertNullsAreFlagged(Hfd2014.Database);

    [Fact]
    public void The_export_holds_the_same_bits_as_the_Parquet_files()
    {
        using var release = new DuckDb(LargeDatabase.Out);
        Assert.Equal(
            release.Numbers("SELECT value FROM period WHERE indicator = 'delta'"),
            Fertility.Table(LargeDatabase.Out, "period", "--indicators", "delta").Select(row => row.Value ?? double.NaN)
        );
    }

    private static void AssertNullsAreFlagged(string output)
    {
        (string Table, string Values)[] tables =
        [
            ("period", "value"),
            ("cohort", "value"),
            ("comparison", "tfr + tfr_ko + pf + tempo_effect + parity_effect + mab1 + childless + tfr_rank + pf_rank"),
            (
                "schedules",
                "rate + table_births + if(\"order\" = 'all', 0, intensity + r + intensity_adjusted + table_women)"
            ),
        ];
        using var release = new DuckDb(output);
        foreach (var (table, values) in tables)
        {
            Assert.True(release.Count($"{table} WHERE {values} IS NULL") > 0, $"{table} has no null to check");
            var unexplained =
                $"{table} WHERE flags IS NULL OR NOT isfinite({values}) OR ({values} IS NULL AND flags IN ('', "
                + "'end_of_series'))";
            Assert.Equal((table, 0), (table, release.Count(unexplained)));
        }
    }

    private static string TypeOf(string column) =>
        column switch
        {
            "country"
            or "indicator"
            or "order"
            or "setting"
            or "flags"
            or "method"
            or "status"
            or "check"
            or "severity"
            or "message" => Text,
            "year"
            or "cohort"
            or "base_year"
            or "age"
            or "tfr_rank"
            or "pf_rank"
            or "from_year"
            or "to_year"
            or "iterations" => Whole,
            _ => Real,
        };
}
