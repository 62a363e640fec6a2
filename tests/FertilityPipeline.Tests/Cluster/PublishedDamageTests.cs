using FertilityPipeline.Cluster;
using Npgsql;

namespace FertilityPipeline.Tests.Cluster;

/// <summary>What others do to the published tables, and a publisher that stops in their midst.</summary>
public sealed class PublishedDamageTests : IDisposable
{
    private const string Published = "indicators: [tfr, pf]\npublish: {postgres: true}\n";
    private const string Glance =
        "SELECT (SELECT id FROM fertility.release) || count(*) || sum(value::numeric) FROM fertility.period";

    private readonly TestCluster _cluster = new();

    public void Dispose() => _cluster.Dispose();

    [Fact]
    public void Verify_sees_what_was_changed_or_dropped_and_republish_or_the_next_run_restores_it()
    {
        (string Sql, string Problem)[] damages =
        [
            ("DELETE FROM fertility.period WHERE country = 'simulated-2' AND year = 2000", "rows of simulated-2 are"),
            ("UPDATE fertility_data.period SET value = value + 1e-12 WHERE year = 2000", "fertility.period: the rows"),
            ("UPDATE fertility_data.period SET flags = NULL", "fertility.period: the rows"),
            ("TRUNCATE fertility_data.settings", "It has 0 rows"),
            ("ALTER TABLE fertility_data.settings DROP nvr CASCADE", "fertility.settings: the view is missing"),
            (
                "DROP VIEW fertility.period; ALTER TABLE fertility_data.period ALTER value TYPE real",
                "fertility.period: the view is missing"
            ),
            ("DELETE FROM fertility.release", "shows no release"),
            ("DROP SCHEMA fertility CASCADE", "fertility.release: the view is missing"),
            ("DROP SCHEMA fertility_data CASCADE", "fertility.period: the view is missing"),
            ("DROP SCHEMA fertility_cluster, fertility_queue CASCADE", "shows no release"),
        ];
        string[] run = ["run", _cluster.Pipeline(Published)];
        _cluster.Call(run).WithStatus(0);
        var whole = _cluster.Value<string>(Glance);
        foreach (var repair in new[] { run, ["releases", "republish", "--out", _cluster.Out] })
        {
            foreach (var (sql, problem) in damages)
            {
                _cluster.Execute(sql);
                Assert.Contains(problem, Verify().WithStatus(1).Error, StringComparison.Ordinal);
                _cluster.Call(repair).WithStatus(0);
                Verify().WithStatus(0);
                Assert.Equal(whole, _cluster.Value<string>(Glance));
            }
        }
    }

    [Fact]
    public void Republish_restores_what_was_changed_unnoticed_and_keeps_the_candidate()
    {
        _cluster.Call("run", _cluster.Pipeline(Published)).WithStatus(0);
        var held = _cluster.Call("run", _cluster.Pipeline(Published), "--nvr", "9", "--candidate", "--json").Release;
        _cluster.Database.Transact(session =>
            session.Execute("SET LOCAL session_replication_role = replica; DELETE FROM fertility_data.period")
        );

        Verify().WithStatus(1);
        _cluster.Call("releases", "republish", "--out", _cluster.Out).WithStatus(0);

        Assert.True(Verify().WithStatus(0).Json.GetProperty("postgres_checked").GetBoolean());
        Assert.Equal(held, _cluster.Call("releases", "promote", "--out", _cluster.Out, "--json").Release);
    }

    [Fact]
    public void A_worker_that_freezes_while_it_copies_is_named_and_cut_off_and_harms_nothing_when_it_wakes()
    {
        _cluster.Call("run", _cluster.Pipeline(Published)).WithStatus(0);
        var run = _cluster.Submit(_cluster.Pipeline(Published + "smoothing: {nvr: 100}"));
        var worker = FreezeInCopy(_cluster.StartWorker);

        Assert.Contains($"process {worker.Id} on", _cluster.Run(run).Fault, StringComparison.Ordinal);
        _cluster.LetLeasesRunOut();
        _cluster.WaitUntil(() => _cluster.Column<int>("SELECT pid FROM fertility_cluster.publisher") is [], "it ends");
        _cluster.LetLeasesRunOut();
        Assert.Equal(RunState.Done, _cluster.Finish(run).State);

        var later = _cluster.Call("run", _cluster.Pipeline(Published), "--nvr", "9", "--json").WithStatus(0).Release;
        worker.Signal("CONT");
        worker.WaitFor("taken the job over");
        Assert.Equal(later, _cluster.CurrentRelease);
        Verify().WithStatus(0);
    }

    [Fact]
    public void A_worker_that_freezes_while_it_plans_is_cut_off_too()
    {
        var run = _cluster.Submit(_cluster.Pipeline(Published));
        var worker = FreezeInCopy(_cluster.StartWorker, "fertility_cluster.jobs");

        Assert.Contains($"process {worker.Id} on", _cluster.Run(run).Fault, StringComparison.Ordinal);
        Reconciler.TakeBack(_cluster.Database);
        _cluster.WaitUntil(() => _cluster.Column<int>("SELECT pid FROM fertility_cluster.publisher") is [], "it ends");
        _cluster.LetLeasesRunOut();
        Assert.Equal(RunState.Done, _cluster.Finish(run).State);
    }

    [Fact]
    public void A_column_of_another_type_is_named_and_a_lost_table_of_the_clusters_has_a_remedy()
    {
        _cluster.Call("run", _cluster.Pipeline(Published)).WithStatus(0);
        _cluster.Execute(
            "DROP VIEW fertility.period; ALTER TABLE fertility_data.period ALTER value TYPE real; "
                + "CREATE VIEW fertility.period AS SELECT * FROM fertility_data.period"
        );
        Assert.Contains("column value has another type", Verify().WithStatus(1).Error, StringComparison.Ordinal);
        string[] republish = ["releases", "republish", "--out", _cluster.Out];
        _cluster.Call(republish).WithStatus(0);
        Verify().WithStatus(0);

        _cluster.Execute("DROP TABLE fertility_cluster.published_rows");
        Assert.Contains("drop the schemas", _cluster.Call(republish).WithStatus(1).Error, StringComparison.Ordinal);
    }

    [Fact]
    public void A_run_that_stays_out_of_PostgreSQL_does_not_hide_it_from_a_rollback()
    {
        string[] run = ["run", _cluster.Pipeline(Published), "--json"];
        string[] filesOnly = [.. run, "--nvr", "3", "--set", "publish.postgres=false"];
        string[] rollback = ["releases", "rollback", "--out", _cluster.Out];
        var first = _cluster.Call(run).WithStatus(0).Release;
        _cluster.Call([.. run, "--nvr", "9"]).WithStatus(0);

        _cluster.Call([.. filesOnly, "--candidate"]).WithStatus(0);
        _cluster.Call(rollback).WithStatus(0);
        Assert.Equal(first, _cluster.Value<string>("SELECT id FROM fertility.release"));

        _cluster.Call(filesOnly).WithStatus(0);
        Assert.All([Fertility.Call("verify", "--out", _cluster.Out), Fertility.Call(rollback)], call =>
            Assert.Contains("may show another release", call.WithStatus(0).Error, StringComparison.Ordinal)
        );
    }

    [Fact]
    public void A_frozen_run_outside_the_cluster_gives_way_to_the_next()
    {
        _cluster.Call("run", _cluster.Pipeline(Published)).WithStatus(0);
        FreezeInCopy(() => _cluster.Start("run", _cluster.Pipeline(Published), "--nvr", "100"));

        var next = _cluster.Call("run", _cluster.Pipeline(Published), "--nvr", "9").WithStatus(0);

        Assert.Contains("fell silent while publishing", next.Error, StringComparison.Ordinal);
        Verify().WithStatus(0);
    }

    private CommandResult Verify() => _cluster.Call("verify", "--out", _cluster.Out, "--json");

    /// <summary>Stops the process in its first <c>COPY</c>, and moves its last sign of life into the past.</summary>
    private Daemon FreezeInCopy(Func<Daemon> start, string table = "fertility_data.period")
    {
        _cluster.Execute(
            $"""
            CREATE FUNCTION gate() RETURNS trigger LANGUAGE plpgsql AS
                'BEGIN PERFORM pg_advisory_xact_lock_shared(1); RETURN NULL; END';
            CREATE TRIGGER gate BEFORE INSERT ON {table} EXECUTE FUNCTION gate()
            """
        );
        using var gate = new NpgsqlConnection(_cluster.Connection);
        gate.Open();
        using var closed = gate.BeginTransaction();
        new Session(gate).Execute("SELECT pg_advisory_xact_lock(1)");
        var process = start();
        bool Is(string condition) =>
            _cluster.Value<bool>(
                $"SELECT true FROM pg_stat_activity WHERE datname = current_database() AND {condition}"
            );
        _cluster.WaitUntil(() => Is("query LIKE 'COPY%' AND wait_event = 'advisory'"), "it copies");
        process.Signal("STOP");
        closed.Commit();
        _cluster.WaitUntil(() => !Is("state = 'active' AND query LIKE 'INSERT%'"), "its last beat has landed");
        _cluster.Execute("UPDATE fertility_cluster.publishers SET seen = seen - $1", Timing.Lease);
        return process;
    }
}
