using System.Text.Json;
using FertilityPipeline.Engine.Tables;

namespace FertilityPipeline.Tests.Releases;

/// <summary>Above 128 regions, the small tables are merged from rows that were gathered in groups.</summary>
public sealed class GatherTests
{
    [Fact]
    public void One_change_gathers_one_group_again_and_each_region_has_the_rows_of_a_smaller_run()
    {
        using var database = new SmallDatabase();
        string[] size = ["--countries", "130", "--years", "2014-2019", "--women", "60000", "--noise"];
        File.WriteAllText(database.Input, Fertility.Call(["simulate", .. size]).WithStatus(0).Out);
        int Gatherings() => database.Files("artifacts/gather").Length;
        var regions = Enumerable.Range(1, 128).Select(number => $"simulated-{number}").ToList();
        string[] smaller = ["--countries", string.Join(',', regions)];
        database.Run(smaller);
        database.Scale("simulated-9,2016,30,0,", -1);
        var direct = WithOneStale(database.Try("run", smaller));
        Assert.Equal(0, Gatherings());

        var gathered = WithOneStale(database.Try("run"));
        var before = Gatherings();
        Assert.InRange(before, 2, 128);
        database.Scale("simulated-7,2016,30,0,", 1.1);
        WithOneStale(database.Try("run"));
        Assert.Equal(before + 1, Gatherings());

        var small = ReleaseTables.All.Where(table => table.IsInRun(null) && !table.IsLarge);
        foreach (var table in small.Where(table => table.IndexOf("country") >= 0))
        {
            var own = table.Columns.Select(column => column.Name).Except(["tfr_rank", "pf_rank"]).ToList();
            IEnumerable<string> Rows(string release) =>
                from row in database.Table(table.Name, "--release", release)
                where regions.Contains(row.Country)
                select string.Join(',', own.Select(column => row[column]));
            Assert.Equal(Rows(direct), Rows(gathered));
        }

        var ranked = database.Table("comparison", "--release", gathered).FindAll(row => row.Year == 2016);
        Assert.Equal(130, ranked.Count);
        Assert.Equal("simulated-9", Assert.Single(ranked, row => row.Flags.Contains("stale")).Country);
        Assert.All(ranked, row =>
            Assert.Equal(1 + ranked.Count(other => other.Number("tfr") > row.Number("tfr")), row.Integer("tfr_rank"))
        );
    }

    private static string WithOneStale(CommandResult run)
    {
        Assert.Equal(["simulated-9"], run.WithStatus(3).Json.GetProperty("stale_countries").Deserialize<string[]>()!);
        return run.Release;
    }
}
