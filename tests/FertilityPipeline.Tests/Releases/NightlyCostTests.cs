using System.Globalization;
using FertilityPipeline.Engine.Jobs;
using FertilityPipeline.Storage;
using FertilityPipeline.Tests.Cluster;

namespace FertilityPipeline.Tests.Releases;

/// <summary>What a change to one country writes. These are counts, the same on any machine.</summary>
public sealed class NightlyCostTests
{
    [Fact]
    public void One_cell_of_24_countries_rewrites_little_of_PostgreSQL_and_adds_little_to_the_store()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "it needs GNU du");
        using var cluster = new TestCluster();
        var input = Fertility.Simulate(
            cluster.Folder["in"],
            ["--countries", "24", "--years", "2012-2019", "--women", "60000", "--noise"]
        );
        string[] run = ["run", input, "--out", cluster.Out, "--set", "publish.postgres=true"];
        double Bytes() =>
            double.Parse(
                Machine.Call("du", "--summarize", "--bytes", "--exclude=tmp", cluster.Out).Out.Split('\t')[0],
                CultureInfo.InvariantCulture
            );
        double Rows(string condition) =>
            cluster
                .Column<string>("SELECT name FROM fertility_cluster.published_tables")
                .Sum(table => cluster.Value<long>($"SELECT count(*) FROM fertility_data.{table} WHERE {condition}"));
        cluster.Call(run).WithStatus(0);
        var before = Bytes();

        var lines = File.ReadAllLines(input);
        var changed = Array.FindIndex(lines, line =>
            line.StartsWith("simulated-7,2016,30,0,", StringComparison.Ordinal)
        );
        var cells = lines[changed].Split(',');
        cells[4] = Invariant($"{double.Parse(cells[4], CultureInfo.InvariantCulture) + 200}");
        lines[changed] = string.Join(',', cells);
        File.WriteAllLines(input, lines);
        cluster.Call(run).WithStatus(0);

        var written = Rows("xmin = (SELECT xmin FROM fertility_cluster.published_release)") / Rows("true");
        var growth = (Bytes() / before) - 1;
        TestContext.Current.TestOutputHelper!.WriteLine(Invariant($"Rows written: {written:P1}. Growth: {growth:P1}."));
        Assert.InRange(written, 0.01, 0.08);
        Assert.InRange(growth, 0.01, 0.12);
        cluster.Call("verify", "--out", cluster.Out).WithStatus(0);
    }

    [Fact]
    public void PostgreSQL_follows_ranks_that_move_and_countries_that_come_and_go()
    {
        using var cluster = new TestCluster();
        using var database = new SmallDatabase();
        string Publish(params string[] options)
        {
            database.Run(["--set", "publish.postgres=true", "--database", cluster.Connection, .. options]);
            cluster.Call("verify", "--out", database.Out).WithStatus(0);
            return cluster.Value<string>(
                "SELECT string_agg(country, '' ORDER BY tfr_rank) FROM fertility.comparison WHERE year = 1998"
            );
        }

        var (first, second) = (Publish()[..1], Publish()[1..]);
        database.Scale($"{first},1998,", 0.6);

        Assert.Equal(second + first, Publish());
        Assert.Equal(first, Publish("--countries", first, "--replace"));
        Assert.Equal(second + first, Publish());
    }

    [Fact]
    public void Each_row_of_the_cohorts_comes_from_one_stage()
    {
        using var database = new SmallDatabase();
        string[] Rows(params string[] options) =>
            database.Csv("cohort", options).TrimEnd().ReplaceLineEndings("\n").Split('\n')[1..];
        Fertility.Simulate(database.Folder["long"], "--countries", "1", "--years", "1960-2001");
        database.Do("run", database.Folder["long"], "--set", "projection.base_years=last").WithStatus(0);

        var (observed, projected) = (Rows("--stage", "cohorts"), Rows("--stage", "project"));

        Assert.NotEmpty(observed);
        Assert.Equal(Rows().Order(StringComparer.Ordinal), observed.Concat(projected).Order(StringComparer.Ordinal));
    }

    [Fact]
    public void Among_720_regions_one_that_goes_moves_only_its_own_bounds()
    {
        static HashSet<string> Parts(IEnumerable<ReleaseCountry> countries) =>
            [.. ReleaseParts.ByCode([.. countries]).Select(part => string.Join(' ', part.Select(each => each.Code)))];
        var observations = new StoredObservations("", [], [], 0);
        var regions = Enumerable
            .Range(100, 720)
            .Select(number => new ReleaseCountry($"R{number}", false, observations, new Dictionary<string, string>()))
            .ToList();

        var all = Parts(regions);

        Assert.InRange(all.Count, 64, 128);
        Assert.All(regions, gone => Assert.InRange(Parts(regions.Except([gone])).Except(all).Count(), 0, 1));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Damage_to_a_shared_part_is_mended_in_every_release(bool hasChanged)
    {
        using var database = new SmallDatabase();
        database.Run("--indicators", "tfr");
        database.Scale("B,1998,", 1.04);
        var second = database.Run("--indicators", "tfr").Release;
        ReleaseSupport.FlipBit(database.Files($"releases/{second}/period")[0]);
        database.Scale("B,1998,", hasChanged ? 1.04 : 1);
        database.Do("verify").WithStatus(1);

        database.Run("--indicators", "tfr");

        database.Json("verify");
    }
}
