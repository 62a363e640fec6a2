using System.Text.Json;

namespace FertilityPipeline.Tests.Cli;

public sealed class ExportTests : IDisposable
{
    private readonly SmallDatabase _database = new();

    public void Dispose() => _database.Dispose();

    [Fact]
    public void Years_orders_and_methods_choose_rows_and_digits_round_them()
    {
        _database.Run();
        string[] filter =
        [
            "--indicators",
            "rate",
            "--years",
            "2003,2005-2006",
            "--orders",
            "all,1",
            "--methods",
            "freeze,stops",
        ];
        var expected = _database
            .Table("projection")
            .FindAll(row =>
                row is { Indicator: "rate", Year: 2003 or 2005 or 2006, Order: "all" or "1" }
                && row["method"] is "freeze" or "stops"
            );
        Assert.NotEmpty(expected);
        Assert.Equal(
            expected.Select(row => row.ToString()),
            _database.Table("projection", filter).Select(row => row.ToString())
        );
        Assert.Equal(
            expected.Select(row => Invariant($"{row.Value:0.###}")),
            _database.Table("projection", [.. filter, "--digits", "3"]).Select(row => row["value"])
        );
        Assert.Equal(
            [1970],
            _database.Table("cohort", "--years", "1970").Select(row => row.Integer("cohort")).Distinct()
        );

        string Refusal(params string[] options) =>
            Fertility.Call(["export", "--out", _database.Out, .. options]).WithStatus(2).Error;
        Assert.Contains(
            "no order '5'. There are: 1, 2, 3, 4, 5+, all.",
            Refusal("--table", "schedules", "--orders", "5"),
            StringComparison.Ordinal
        );
        Assert.Contains(
            "no method 'bets'",
            Refusal("--table", "cohort", "--methods", "bets"),
            StringComparison.Ordinal
        );
        Assert.Contains(
            "Leave out --methods",
            Refusal("--table", "period", "--methods", "best"),
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void CSV_JSON_and_Parquet_hold_the_same_filtered_rows()
    {
        _database.Run();
        string[] filter = ["--countries", "B", "--indicators", "ccf,mab"];
        var rows = _database.Table("cohort", filter);
        Assert.Equal(
            _database
                .Table("cohort")
                .Where(row => row is { Country: "B", Indicator: "ccf" or "mab" })
                .Select(row => row.ToString()),
            rows.Select(row => row.ToString())
        );
        Assert.Contains(rows, row => row.Value is null);
        var expected = rows.Select(row => (row.Integer("cohort"), row.Order, row.Value)).ToList();

        Assert.Equal(
            expected,
            JsonDocument
                .Parse(_database.Csv("cohort", [.. filter, "--format", "json"]))
                .RootElement.EnumerateArray()
                .Select(row =>
                    (
                        row.GetProperty("cohort").GetInt32(),
                        row.GetProperty("order").GetString()!,
                        row.GetProperty("value").Deserialize<double?>()
                    )
                )
        );

        var file = _database.Folder["new folder/cohort.parquet"];
        Assert.Empty(_database.Csv("cohort", [.. filter, "--to", file]));
        using var reader = new DuckDb(_database.Out);
        Assert.Equal(
            expected,
            reader
                .Query($"SELECT cohort, \"order\", value FROM '{file}'")
                .Select(row => ((int)row[0]!, (string)row[1]!, (double?)row[2]))
        );
    }

    [Fact]
    public void A_stages_own_output_can_be_printed()
    {
        _database.Run();
        var adjust = Row.Parse(Fertility.Call("export", "--out", _database.Out, "--stage", "adjust").WithStatus(0).Out);
        Assert.Equal(
            _database.Table("period", "--indicators", "gamma").Select(row => row.Value),
            adjust.Select(row => row.Number("gamma"))
        );
    }

    [Fact]
    public void A_wrong_call_says_what_there_is_and_leaves_the_target_file_alone()
    {
        Assert.Contains(
            "no release",
            Fertility.Call("export", "--out", _database.Out, "--table", "period").WithStatus(2).Error,
            StringComparison.Ordinal
        );
        _database.Run();
        var target = _database.Folder.Write("kept.csv", "yesterday's export");
        (string Message, string[] Options)[] calls =
        [
            ("period", ["--table", "periods"]),
            ("--table", []),
            ("'pf'", ["--table", "period", "--indicators", "pff"]),
            ("no country 'Z'", ["--table", "period", "--countries", "Z"]),
            ("no release", ["--table", "period", "--release", "sweep"]),
            ("parquet", ["--table", "period", "--format", "sav"]),
            ("--indicators", ["--table", "quality", "--indicators", "pf"]),
        ];
        Assert.All(calls, call =>
            Assert.Contains(
                call.Message,
                Fertility.Call(["export", "--out", _database.Out, "--to", target, .. call.Options]).WithStatus(2).Error,
                StringComparison.Ordinal
            )
        );
        Assert.Equal("yesterday's export", File.ReadAllText(target));
    }

    [Theory]
    [InlineData("=1+1", "'=1+1")]
    [InlineData("@SUM(A1)", "'@SUM(A1)")]
    [InlineData("Korea, \"South\" [red]", "Korea, \"South\" [red]")]
    [InlineData("../Côte d'Ivoire", "../Côte d'Ivoire")]
    public void A_countrys_name_stays_text(string name, string inCsv)
    {
        _database.Edit("B,", _ => null);
        _database.Edit("A,", row => $"\"{name.Replace("\"", "\"\"", StringComparison.Ordinal)}\"{row[1..]}");
        Assert.Contains(
            name,
            Fertility
                .Call(["run", _database.Input, "--out", _database.Out, .. SmallDatabase.LastBaseYear])
                .WithStatus(0)
                .Out,
            StringComparison.Ordinal
        );

        using var reader = new DuckDb(_database.Out);
        Assert.Equal(name, Assert.Single(reader.Query("SELECT DISTINCT country FROM period"))[0]);
        Assert.Equal(
            name,
            JsonDocument
                .Parse(_database.Csv("comparison", "--format", "json"))
                .RootElement[0]
                .GetProperty("country")
                .GetString()
        );
        Assert.All(_database.Table("period", "--indicators", "delta"), row =>
            Assert.True(row.Country == inCsv && row.Value is not null)
        );
        Assert.Equal(2, Directory.GetFileSystemEntries(_database.Folder.Root).Length);
    }
}
