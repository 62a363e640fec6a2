using System.IO.Compression;
using FertilityPipeline.Tests.Cluster;
using Npgsql;

namespace FertilityPipeline.Tests.Product;

/// <summary>
/// Opens what version 0.1.0 wrote from simulated data. If one of these fails, change the code and never the fixture.
/// </summary>
public sealed class FixtureTests
{
    /// <summary>PF in 2003 at NVR 30, 10 and 100, as DuckDB reads it from the stored files.</summary>
    private const double Pf = 1.9259910177003452,
        PfAtNvr10 = 1.928191237551376,
        PfAtNvr100 = 1.924980476774187;

    private static readonly string Fixture = Path.Combine(Repository.Root, "tests", "fixtures", "0.1.0");
    private static readonly string? RunId = TestCluster.CurrentIn(Path.Combine(Fixture, "output"));

    [Fact]
    public void The_stored_run_and_sweep_export_verify_and_report()
    {
        using var folder = new TempFolder();
        var output = CopyTo(folder);

        Assert.Equal([Pf], PfIn2003(output, "first"));
        Assert.Equal([PfAtNvr10, PfAtNvr100], PfIn2003(output, "sweep"));
        Fertility.Call("verify", "--out", output).WithStatus(0);
        Fertility
            .Call("explain", "--out", output, "--country", "simulated-1", "--indicator", "pf", "--year", "2003")
            .WithStatus(0);
        var change = Fertility.Call(
            "decompose",
            "--out",
            output,
            "--country",
            "simulated-1",
            "--from",
            "2001",
            "--to",
            "2003"
        );
        Assert.Contains("split by PF", change.WithStatus(0).Out, StringComparison.Ordinal);
        Assert.True(File.Exists(Fertility.Call("report", "--out", output).WithStatus(0).Out.Trim()));
    }

    [Fact]
    public void A_new_run_builds_on_the_stored_one_and_is_compared_with_it()
    {
        using var folder = new TempFolder();
        var output = CopyTo(folder);

        Assert.NotEqual(
            RunId,
            Fertility.Run(OnTheSameInput(folder), output, "--nvr", "100", "--set", "publish.postgres=false").Release
        );
        Assert.Equal(PfAtNvr100, PfIn2003(output, "run").Single(), tolerance: 1e-7);
        Fertility.Call("diff", "first", "--out", output).WithStatus(0);
        Assert.Contains(Fertility.Table(output, "revisions"), row =>
            row.Indicator == "pf" && row["cause"] == "settings"
        );
        Fertility.Call("gc", "--out", output, "--keep", "0").WithStatus(0);
        Assert.Equal([Pf], PfIn2003(output, "first"));
    }

    [Fact]
    public void The_stored_pipeline_runs_and_its_new_simulation_is_a_change_of_input()
    {
        using var folder = new TempFolder();
        var output = CopyTo(folder);

        Fertility.Run(folder["pipeline.yaml"], output, "--set", "publish.postgres=false");
        Fertility.Call("diff", "first", "--out", output).WithStatus(0);
        var causes = Fertility
            .Table(output, "revisions")
            .Where(row => row.Indicator == "tfr")
            .Select(row => row["cause"]);
        Assert.Equal(["input"], causes.Distinct());
        Assert.Equal([Pf], PfIn2003(output, "first"));
    }

    [Fact]
    public void The_dumped_database_is_migrated_read_and_published_to()
    {
        const string Query =
            """SELECT value FROM fertility.period WHERE year = 2003 AND indicator = 'pf' AND "order" = 'all'""";
        using var cluster = new TestCluster();
        var output = CopyTo(cluster.Folder);
        Restore(cluster);

        cluster.Call("status").WithStatus(0);
        Assert.Equal(RunId, cluster.Value<string>("SELECT id FROM fertility.release"));
        Assert.Equal(Pf, cluster.Value<double>(Query));

        cluster.Execute("UPDATE fertility_cluster.published_release SET store = $1", output);
        var next = cluster.Call("run", OnTheSameInput(cluster.Folder), "--nvr", "100", "--json").WithStatus(0).Release;
        Assert.Equal(next, cluster.Value<string>("SELECT id FROM fertility.release"));
        Assert.Equal(PfAtNvr100, cluster.Value<double>(Query), tolerance: 1e-7);

        cluster.Call("releases", "rollback", "--out", output).WithStatus(0);
        Assert.Equal(Pf, cluster.Value<double>(Query));
    }

    private static double[] PfIn2003(string output, string release) =>
        [
            .. Fertility
                .Table(output, "period", "--release", release, "--indicators", "pf")
                .Where(row => row.Year == 2003 && row.Order == "all")
                .Select(row => row.Value!.Value),
        ];

    /// <summary>
    /// The stored pipeline, on the counts that version 0.1.0 simulated for it. Today's model gives others.
    /// </summary>
    private static string OnTheSameInput(TempFolder folder)
    {
        var counts = Path.Combine(
            Repository.Root,
            "tests",
            "FertilityPipeline.Tests",
            "Product",
            "simulated-by-0.1.0.csv"
        );
        File.Copy(counts, folder["simulated.csv"]);
        var stored = File.ReadAllText(folder["pipeline.yaml"]);
        return folder.Write(
            "same.yaml",
            stored.Replace(
                "simulate: {countries: 1, years: 2000-2006, noise: true}",
                "path: simulated.csv",
                StringComparison.Ordinal
            )
        );
    }

    /// <returns>The copy's output folder.</returns>
    internal static string CopyTo(TempFolder folder)
    {
        foreach (var file in Directory.GetFiles(Fixture, "*", SearchOption.AllDirectories))
        {
            var copy = folder[Path.GetRelativePath(Fixture, file)];
            Directory.CreateDirectory(Path.GetDirectoryName(copy)!);
            File.Copy(file, copy);
        }

        return folder["output"];
    }

    private static void Restore(TestCluster cluster)
    {
        using var dump = new StreamReader(
            new GZipStream(File.OpenRead(cluster.Folder["database.sql.gz"]), CompressionMode.Decompress)
        );
        var server = new NpgsqlConnectionStringBuilder(cluster.Connection);
        Machine
            .Call(
                Machine.Program("psql", Path.GetDirectoryName(PostgresServer.FindPrograms())!),
                $"postgresql://{server.Username}:{server.Password}@{server.Host}:{server.Port}/{server.Database}",
                "--no-psqlrc",
                "--single-transaction",
                "--set",
                "ON_ERROR_STOP=1",
                "--file",
                cluster.Folder.Write("database.sql", dump.ReadToEnd())
            )
            .WithStatus(0);
    }
}
