using System.Diagnostics;
using FertilityPipeline.Cluster;
using FertilityPipeline.Engine.Pipelines;
using FertilityPipeline.Engine.Runs;
using FertilityPipeline.Storage;

namespace FertilityPipeline.Benchmarks;

/// <summary>The cluster's own cost: a real run's graph, whose results are all in the store already.</summary>
internal sealed class QueueBenchmark : Benchmark
{
    public override string Name => "queue";

    public override string Description =>
        "jobs a second through PostgreSQL, in runs of 2,000 and 20,000 jobs, and the take-up of a killed worker's job";

    public override void Run(Bench bench)
    {
        using var cluster = new BenchCluster();
        var (small, large) = (Drain(bench, cluster, countries: 17), Drain(bench, cluster, countries: 170));
        var jobs = (double)large.Jobs / small.Jobs;
        bench.AtMost("planning, time per job against the small run", large.Planning / small.Planning / jobs, 1.3);
        bench.AtMost(
            "queue and fan-in, time per job against the small run",
            large.Draining / small.Draining / jobs,
            1.3
        );
        bench.AtMost(
            "a killed worker's job is taken up behind a backlog, s",
            TakeUp(cluster, large.Store, large.Request),
            60
        );
    }

    private static (int Jobs, double Planning, double Draining, ArtifactStore Store, RunRequest Request) Drain(
        Bench bench,
        BenchCluster cluster,
        int countries
    )
    {
        var (file, output) = (bench.NewPath() + ".yaml", bench.NewPath());
        File.WriteAllText(
            file,
            $"sources: [{{simulate: {{countries: {countries}, years: 1960-2017}}}}]\n"
                + $"indicators: [pf, ccf40]\njobs: {{years_per_job: 1}}\n"
        );
        Bench.Fertility("run", file, "--out", output);
        var store = new ArtifactStore(ObjectStores.Open(output));
        var request = Submission
            .Prepare(PipelineFile.Read(file), ReleaseStore.RunKind, replace: true, store, Environment.ProcessorCount)
            .Request;

        var planning = Enumerable
            .Range(0, 3)
            .Select(_ =>
            {
                var (trial, _, seconds) = Begin(cluster, store, request);
                RunTable.Cancel(cluster.Database, trial);
                return seconds;
            })
            .Min();
        var (run, jobs, _) = Begin(cluster, store, request);
        var before = cluster.PostgresSeconds;
        var workers = cluster.StartWorkers(2);
        RunStatus.Await(cluster.Database, run, report: null);
        var (postgres, worker) = (
            cluster.PostgresSeconds - before,
            workers.Sum(process => process.TotalProcessorTime.TotalSeconds)
        );
        var draining = cluster
            .Value<TimeSpan>(
                "SELECT max(ended) - min(started) FROM fertility_cluster.jobs WHERE "
                    + "run = $1 AND definition IS NOT NULL",
                run
            )
            .TotalSeconds;
        cluster.StopWorkers();
        Console.WriteLine(
            $"  {jobs:N0} jobs: planned in {planning:0.00} s, done by two workers in {draining:0.0} s, "
                + $"{jobs / draining:0} a second; processor time a job: "
                + $"PostgreSQL {1000 * postgres / jobs:0.0} ms, worker {1000 * worker / jobs:0.0} ms"
        );
        return (jobs, planning, draining, store, request);
    }

    /// <summary>Starts a run whose first round is the whole graph.</summary>
    private static (long Run, int Jobs, double Seconds) Begin(
        BenchCluster cluster,
        ArtifactStore store,
        RunRequest request
    ) =>
        cluster.Database.Transact(session =>
        {
            var run = RunTable.Add(session, PreparedRun.Of(request, store, replaces: true));
            session.Execute("UPDATE fertility_cluster.runs SET state = 'running' WHERE id = $1", run);
            session.Execute("SET LOCAL idle_in_transaction_session_timeout = 0");
            var clock = Stopwatch.StartNew();
            var jobs = Plan.Make(request, [], store).Jobs;
            JobGraph.AddRound(session, run, jobs);
            return (run, jobs.Count, clock.Elapsed.TotalSeconds);
        });

    private static double TakeUp(BenchCluster cluster, ArtifactStore store, RunRequest request)
    {
        var run = Begin(cluster, store, request).Run;
        var victim = cluster.StartWorkers(2)[0];
        while (RunStatus.Of(cluster.Database, run).Progress.Done < 1000)
        {
            Thread.Sleep(100);
        }

        var job = 0;
        while (job == 0)
        {
            Bench.Measure("sh", ["-c", $"kill -s STOP {victim.Id}; sleep 0.1"]);
            job = cluster.Value<int>(
                "SELECT number FROM fertility_cluster.jobs WHERE state = 'running' AND "
                    + "worker LIKE $1 FOR UPDATE SKIP LOCKED",
                $"%:{victim.Id}:%"
            );
            Bench.Measure("sh", ["-c", $"kill -s {(job == 0 ? "CONT" : "KILL")} {victim.Id}"]);
        }

        var clock = Stopwatch.StartNew();
        while (
            cluster.Value<int>("SELECT attempts FROM fertility_cluster.jobs WHERE run = $1 AND number = $2", run, job)
            < 2
        )
        {
            Thread.Sleep(100);
        }

        Console.WriteLine(
            "  jobs still queued at the take-up: "
                + $"{cluster.Value<long>("SELECT count(*) FROM fertility_cluster.jobs WHERE state = 'queued'"):N0}"
        );
        return clock.Elapsed.TotalSeconds;
    }
}
