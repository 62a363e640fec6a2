using FertilityPipeline.Cluster;
using Npgsql;

namespace FertilityPipeline.Tests.Cluster;

public sealed class DatabaseTests
{
    private static readonly Dictionary<string, string> NoDatabase = new() { ["FERTILITY_DATABASE"] = "" };

    [Fact]
    public void A_run_without_its_database_says_so_before_it_writes_anything()
    {
        using var folder = new TempFolder();
        var result = Fertility
            .Start(["run", Path.Combine(Repository.Root, "pipelines/nightly.yaml"), "--out", folder["out"]], NoDatabase)
            .Finish()
            .WithStatus(2);
        Assert.Contains("publish.postgres needs PostgreSQL", result.Error, StringComparison.Ordinal);
        Assert.False(Directory.Exists(folder["out"]));
    }

    [Fact]
    public void A_plain_run_loads_nothing_of_the_cluster_or_of_S3()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "only Linux lists a process's files under /proc");
        using var folder = new TempFolder();
        using var process = Fertility.Start(
            [
                "run",
                Fertility.Simulate(folder["in"], "--countries", "1", "--years", "1990-2004"),
                "--out",
                folder["out"],
            ],
            NoDatabase
        );
        HashSet<string> loaded = [];
        while (!process.WaitForExit(10))
        {
            loaded.UnionWith(
                Machine
                    .Call("cat", $"/proc/{process.Id}/maps")
                    .Out.Split('\n')
                    .Select(line => line[(line.LastIndexOf('/') + 1)..])
            );
        }

        Assert.Equal(0, process.ExitCode);
        Assert.Contains("ParquetSharp.dll", loaded);
        Assert.All(loaded, name => Assert.DoesNotMatch("Cluster|Hangfire|Npgsql|AWSSDK|Polly|AspNetCore|dbup", name));
    }

    [Fact]
    public void A_wrong_password_is_not_retried_and_not_repeated()
    {
        using var cluster = new TestCluster();
        var result = Fertility
            .Call(
                "worker",
                "--database",
                cluster.Connection.Replace(PostgresServer.Password, "wrong-secret", StringComparison.Ordinal)
            )
            .WithStatus(1);
        Assert.Contains("password authentication failed", result.Error, StringComparison.Ordinal);
        Assert.DoesNotContain("wrong-secret", result.Error, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("hunter2")]
    [InlineData("Host=127.0.0.1;Pasword=hunter2")]
    [InlineData("Host=127.0.0.1;Port=hunter2")]
    [InlineData("postgresql://me:hunter2@127.0.0.1:port/db")]
    public void An_unreadable_connection_string_is_refused_without_being_shown(string text)
    {
        var error = Fertility.Call("status", "--database", text).WithStatus(2).Error;
        Assert.Contains("cannot be read", error, StringComparison.Ordinal);
        Assert.DoesNotContain("hunter2", error, StringComparison.Ordinal);
    }

    [Fact]
    public void A_socket_that_is_not_there_is_named_as_the_cause()
    {
        using var folder = new TempFolder();
        var error = Fertility.Call("status", "--database", $"host={folder.Root} dbname=db").WithStatus(1).Error;
        Assert.Contains("There is no such socket", error, StringComparison.Ordinal);
    }

    [Fact]
    public void A_URL_is_read_as_libpq_reads_it()
    {
        var settings = ConnectionString.Parse(
            "postgresql://a%40b:p%3Bw:d@127.0.0.1:6543/my%20db?sslmode=verify-full&connect_timeout=7"
        );
        Assert.Equal(
            ("a@b", "p;w:d", "127.0.0.1", 6543, "my db"),
            (settings.Username, settings.Password, settings.Host, settings.Port, settings.Database)
        );
        Assert.Equal((SslMode.VerifyFull, 7), (settings.SslMode, settings.Timeout));
    }

    [Fact]
    public void Many_may_migrate_at_once_but_none_uses_a_later_schema()
    {
        using var cluster = new TestCluster();
        Parallel.For(0, 4, _ => Database.Open(cluster.Connection, _ => { }));
        Assert.Equal(
            0,
            cluster.Value<long>("SELECT count(*) - count(DISTINCT scriptname) FROM fertility_cluster.migrations")
        );
        cluster.Call("status").WithStatus(0);

        cluster.Execute(
            "INSERT INTO fertility_cluster.migrations (scriptname, applied) VALUES ('9999_future.sql', now())"
        );
        Assert.Contains("Upgrade fertility", cluster.Call("status").WithStatus(2).Error, StringComparison.Ordinal);
    }
}
