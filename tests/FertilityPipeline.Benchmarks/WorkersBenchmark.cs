namespace FertilityPipeline.Benchmarks;

internal sealed class WorkersBenchmark : Benchmark
{
    public override string Name => "workers";

    public override string Description =>
        "a sweep of hfd-2014 on one worker of one thread and on two, and a nightly run with its publication";

    public override void Run(Bench bench)
    {
        var input = Bench.Shared("data/hfd-2014/input");
        using var cluster = new BenchCluster();
        double Sweep(int workers)
        {
            var output = bench.NewPath();
            cluster.StartWorkers(workers);
            var seconds = cluster.Seconds(cluster.Run("sweep", input, "--out", output, "--nvr", "3:3000:log3000"));
            Directory.Delete(output, recursive: true);
            return seconds;
        }

        var (one, two) = (Sweep(1), Sweep(2));
        Console.WriteLine($"  3,000 settings, from submission to release: one worker {one:0.0} s, two {two:0.0} s");
        bench.AtLeast("speed-up", one / two, 1.7);

        var run = cluster.Run("run", input, "--out", bench.NewPath(), "--set", "publish.postgres=true");
        var publishing = cluster
            .Value<TimeSpan>(
                "SELECT ended - started FROM fertility_cluster.jobs WHERE run = $1 ORDER BY number DESC LIMIT 1",
                run
            )
            .TotalSeconds;
        var size = cluster.Value<string>(
            "SELECT pg_size_pretty(sum(pg_total_relation_size(relid))) FROM pg_stat_user_tables "
                + "WHERE schemaname = 'fertility_data'"
        );
        Console.WriteLine(
            $"  a run on two workers: {cluster.Seconds(run):0.0} s, of which publishing {publishing:0.0} s, "
                + $"for {size} in PostgreSQL"
        );
    }
}
