using FertilityPipeline.Cluster;
using FertilityPipeline.Engine.Configuration;
using FertilityPipeline.Engine.Jobs;
using FertilityPipeline.Storage;

namespace FertilityPipeline.Tests.Cluster;

/// <summary>The order of jobs, and crashes at chosen moments, with the test as the only worker.</summary>
public sealed class QueueTests
{
    [Fact]
    public void A_dead_workers_job_goes_before_the_backlog_within_a_minute()
    {
        Assert.True(Timing.Lease + Timing.Beat + Timing.QueuePoll < TimeSpan.FromSeconds(30));
        using var cluster = new TestCluster();
        cluster.Submit(cluster.Pipeline("jobs: {years_per_job: 1}"));
        var orphan = cluster.WorkUntil("table");
        var claim = Claim.Take(cluster.Database, orphan.Run, orphan.Number, "dead")!;
        Reconciler.TakeBack(cluster.Database);
        Assert.Equal(1, cluster.Jobs("state = 'running'"));
        Assert.True(cluster.Jobs("state = 'queued'") > 20);

        cluster.LetLeasesRunOut();
        Assert.Equal(orphan, cluster.Fetch());
        Assert.False(cluster.Database.Transact(session => claim.End(session, "done")));
    }

    [Fact]
    public void A_job_that_kills_every_worker_fails_the_run()
    {
        using var cluster = new TestCluster();
        var run = cluster.Submit(cluster.Pipeline());
        for (var death = 0; death < 5; death++)
        {
            Assert.NotNull(Claim.Take(cluster.Database, run, cluster.Fetch().Number, "dead"));
            cluster.LetLeasesRunOut();
        }

        Assert.StartsWith(
            "5 workers died in the job 'plan run 1'",
            cluster.Finish(run).Fault,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void Lost_and_doubled_deliveries_leave_every_job_done_once()
    {
        using var cluster = new TestCluster();
        var run = cluster.Submit(cluster.Pipeline());
        while (cluster.Run(run).IsActive)
        {
            var lost = cluster.Fetch();
            cluster.LetLeasesRunOut();
            Assert.Equal(lost, cluster.Fetch());
            Parallel.For(0, 2, _ => cluster.Deliver(lost));
        }

        Assert.Equal(0, cluster.Jobs("state <> 'done' OR attempts <> 1 OR waiting_for <> 0"));
        Assert.Equal(Fertility.Run(cluster.Pipeline(), cluster.Folder["local"]).Release, cluster.CurrentRelease);
    }

    [Fact]
    public void A_crash_while_enqueuing_neither_loses_nor_doubles_a_job()
    {
        using var cluster = new TestCluster();
        var run = cluster.Submit(cluster.Pipeline());
        var plan = cluster.Fetch();

        // The second ingest job reaches Hangfire, and then its transaction fails.
        cluster.Execute(
            "ALTER TABLE fertility_cluster.jobs ADD CONSTRAINT crash CHECK (state <> "
                + "'queued' OR name <> 'ingest simulated-2')"
        );
        Assert.NotNull(cluster.Deliver(plan));
        Assert.Equal(
            (2, 0),
            (cluster.Jobs("state = 'ready'"), cluster.Value<long>("SELECT count(*) FROM fertility_queue.jobqueue"))
        );

        cluster.Execute("ALTER TABLE fertility_cluster.jobs DROP CONSTRAINT crash");
        cluster.LetLeasesRunOut();
        Assert.Equal(RunState.Done, cluster.Finish(run).State);
        Assert.Equal(cluster.Jobs("true"), cluster.Value<long>("SELECT count(*) FROM fertility_queue.job"));
    }

    [Fact]
    public void Ending_a_job_reads_a_few_rows_however_large_and_new_its_run()
    {
        using var cluster = new TestCluster();
        var run = cluster.Submit(cluster.Pipeline());
        cluster.Execute("ALTER TABLE fertility_cluster.jobs SET (autovacuum_enabled = false)");
        cluster.Execute(
            "INSERT INTO fertility_cluster.jobs (run, number, name, state) SELECT 0, "
                + "generate_series(1, 2000), 'of an earlier run', 'done'"
        );
        cluster.Execute("ANALYZE fertility_cluster.jobs");
        static Job NewJob(int i) =>
            new($"job/{i}", "job", null, null, Settings.None.All, [], i == 0 ? [] : [$"job/{(i - 1) / 3}"], null);
        cluster.Database.Transact(session =>
            JobGraph.AddRound(session, run, [.. Enumerable.Range(0, 20_000).Select(NewJob)])
        );
        JobQueue.Dispatch(cluster.Database);
        var claim = Claim.Take(cluster.Database, run, 2, "test")!;

        var rowsRead = cluster.Database.Transact(session =>
        {
            const string Count =
                "SELECT seq_tup_read + idx_tup_fetch FROM pg_stat_xact_user_tables WHERE relname = 'jobs'";
            var before = session.Value<long>(Count);
            Assert.True(claim.End(session, "done") && JobGraph.Advance(session, claim, claim.Successors));
            return session.Value<long>(Count) - before;
        });
        Assert.InRange(rowsRead, 1, 20);
        Assert.Equal(
            [3, 4, 5],
            cluster.Column<int>("SELECT number FROM fertility_cluster.jobs WHERE state = 'ready' ORDER BY number")
        );
    }

    [Fact]
    public void A_run_does_not_wait_behind_a_sweep()
    {
        using var cluster = new TestCluster();
        var sweep = cluster.Submit(cluster.Pipeline("sweep: {smoothing.nvr: [10, 100]}"), ReleaseStore.SweepKind);
        cluster.Deliver(cluster.Fetch());

        // Nor does an outage move the sweep's jobs forward.
        Directory.Move(cluster.Out, cluster.Folder["away"]);
        Assert.NotNull(cluster.Deliver(cluster.Fetch()));
        Directory.Move(cluster.Folder["away"], cluster.Out);
        cluster.LetLeasesRunOut();

        Assert.Equal(RunState.Done, cluster.Finish(cluster.Submit(cluster.Pipeline())).State);
        Assert.Equal(0, cluster.Run(sweep).Progress.Done);
        Assert.Equal(RunState.Done, cluster.Finish(sweep).State);
    }

    [Fact]
    public void A_worker_leaves_another_method_versions_jobs_alone()
    {
        using var cluster = new TestCluster();
        var other = cluster.Submit(cluster.Pipeline(output: "other"), change: run =>
            run with
            {
                MethodVersion = "00000000",
            }
        );
        Assert.Equal(RunState.Done, cluster.Finish(cluster.Submit(cluster.Pipeline())).State);
        cluster.Deliver((other, 1, "delivered by mistake"));
        Assert.Equal(1, cluster.Jobs($"run = {other} AND state = 'queued' AND attempts = 0"));
        Assert.Contains("method version 00000000", cluster.Run(other).Fault, StringComparison.Ordinal);

        RunTable.Cancel(cluster.Database, other);
        cluster.Execute("UPDATE fertility_cluster.runs SET ended = ended - $1 WHERE id = $2", Timing.JobHistory, other);
        Reconciler.Forget(cluster.Database);
        Assert.Equal(
            (0, 0),
            (cluster.Jobs($"run = {other}"), cluster.Value<long>("SELECT count(*) FROM fertility_queue.jobqueue"))
        );
        Assert.NotEqual(0, cluster.Jobs("true"));
    }

    [Fact]
    public void A_store_that_stays_away_fails_the_run_in_the_end()
    {
        using var cluster = new TestCluster();
        var run = cluster.Submit(cluster.Pipeline());
        Directory.Delete(cluster.Out, recursive: true);
        cluster.Deliver(cluster.Fetch());
        Assert.True(cluster.Run(run).IsActive);

        cluster.Execute("UPDATE fertility_cluster.jobs SET faulty_since = faulty_since - $1", Timing.Outage);
        cluster.LetLeasesRunOut();
        Assert.Contains("does not see the store", cluster.Finish(run).Fault, StringComparison.Ordinal);
        Assert.False(Directory.Exists(cluster.Out));
    }

    [Fact]
    public void Runs_into_one_store_take_turns_and_a_late_duplicate_changes_nothing()
    {
        using var cluster = new TestCluster();
        var (older, newer) = (
            cluster.Submit(cluster.Pipeline()),
            cluster.Submit(cluster.Pipeline("smoothing: {nvr: 100}"))
        );
        var publish = cluster.WorkUntil("check and publish");
        Assert.Equal((older, RunState.Waiting), (publish.Run, cluster.Run(newer).State));

        // A worker falls asleep at the very switch, loses its connection, and wakes after two more publications.
        var claim = Claim.Take(cluster.Database, publish.Run, publish.Number, "sleeper")!;
        var store = new InterruptedStore(new FolderStore(cluster.Out), () =>
        {
            cluster.Execute(
                "SELECT pg_terminate_backend(pid, 60000) FROM pg_stat_activity WHERE datname = "
                    + "current_database() AND state = 'idle in transaction'"
            );
            cluster.LetLeasesRunOut();
            cluster.Finish(newer);
        });
        Assert.Throws<RunFailedException>(() =>
            new Planning(cluster.Database, claim, new ArtifactStore(store)).Run(CancellationToken.None)
        );
        cluster.Deliver(publish);

        Assert.NotEqual(cluster.Run(older).Release, cluster.Run(newer).Release);
        Assert.Equal((RunState.Done, cluster.Run(newer).Release), (cluster.Run(older).State, cluster.CurrentRelease));
    }

    [Fact]
    public void A_run_does_not_displace_a_release_made_by_hand_since_its_submission()
    {
        using var cluster = new TestCluster();
        var run = cluster.Submit(cluster.Pipeline());
        var byHand = Fertility.Run(cluster.Pipeline(), cluster.Out, "--nvr", "100").Release;
        Assert.Contains("stays current", cluster.Finish(run).Fault, StringComparison.Ordinal);
        Assert.Equal(byHand, cluster.CurrentRelease);
    }

    [Fact]
    public void A_waiting_run_may_not_narrow_the_release_before_it()
    {
        using var cluster = new TestCluster();
        var (wide, narrow) = (
            cluster.Submit(cluster.Pipeline()),
            cluster.Submit(cluster.Pipeline("indicators: [tfr]"))
        );
        Assert.Equal(RunState.Refused, cluster.Finish(narrow).State);
        Assert.Equal(cluster.Run(wide).Release, cluster.CurrentRelease);
    }

    /// <summary>Lets something happen just before <c>current.json</c> is first updated.</summary>
    private sealed class InterruptedStore(IObjectStore store, Action meanwhile) : IObjectStore
    {
        private int _switches;

        public string Location => store.Location;

        public Stream? OpenRead(string path) => store.OpenRead(path);

        public long? SizeOf(string path) => store.SizeOf(path);

        public IReadOnlyList<string> List(string folder) => store.List(folder);

        public void Write(string path, Stream content, bool durable = false) => store.Write(path, content, durable);

        public bool TryCreate(string path, byte[] content) => store.TryCreate(path, content);

        public void Delete(string path) => store.Delete(path);

        public void Update(string path, Func<byte[]?, byte[]> change)
        {
            if (path == "current.json" && _switches++ == 0)
            {
                meanwhile();
            }

            store.Update(path, change);
        }
    }
}
