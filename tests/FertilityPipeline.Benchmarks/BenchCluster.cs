using System.Diagnostics;
using FertilityPipeline.Cluster;

namespace FertilityPipeline.Benchmarks;

/// <summary>
/// A cluster from <c>infra/local-cluster</c>, with PostgreSQL's default durability, whose workers the benchmark starts
/// itself.
/// </summary>
internal sealed class BenchCluster : IDisposable
{
    private readonly string _folder = Directory.CreateTempSubdirectory("fertility-cluster-").FullName;
    private readonly List<Process> _workers = [];
    private readonly Process _script;

    public BenchCluster()
    {
        Bench.Measure("chmod", ["755", _folder]);
        var idle = Path.Combine(_folder, "idle.yaml");
        File.WriteAllText(idle, "out: unused\nsources: [unused.csv]\nschedule: {cron: '0 0 29 2 *'}\n");
        _script = Process.Start(
            new ProcessStartInfo("infra/local-cluster", [idle])
            {
                Environment =
                {
                    ["FERTILITY"] = Bench.Executable,
                    ["CLUSTER_DIR"] = _folder,
                    ["WORKERS"] = "0",
                    ["LISTEN"] = "127.0.0.1:0",
                    ["POSTGRES_PORT"] = "24329",
                },
                RedirectStandardOutput = true,
                RedirectStandardError = true,
            }
        )!;
        AwaitLine(_script, "Serving");
        Connection = File.ReadAllText(Path.Combine(_folder, "env")).Trim().Split('=', 2)[1];
        Database = Database.Open(Connection, Console.Error.WriteLine);
    }

    public string Connection { get; }

    public Database Database { get; }

    /// <summary>The processor time of PostgreSQL's processes, living and ended, from Linux's /proc.</summary>
    public double PostgresSeconds
    {
        get
        {
            static double Ticks(string process, int fields) =>
                File.ReadAllText($"/proc/{process}/stat")
                    .Split(") ")[1]
                    .Split(' ')
                    .Skip(11)
                    .Take(fields)
                    .Sum(double.Parse);
            var server = File.ReadLines(Path.Combine(_folder, "postgres/data/postmaster.pid")).First();
            var children = Bench
                .Measure("pgrep", ["-P", server])
                .Out.Split('\n', StringSplitOptions.RemoveEmptyEntries);
            return (
                    Ticks(server, 4)
                    + children.Where(child => Directory.Exists($"/proc/{child}")).Sum(child => Ticks(child, 2))
                ) / 100;
        }
    }

    public T Value<T>(string sql, params object[] values) => Database.Use(session => session.Value<T>(sql, values))!;

    /// <summary>Replaces the workers with new ones of one thread each, and waits until they are ready.</summary>
    public IReadOnlyList<Process> StartWorkers(int count)
    {
        StopWorkers();
        _workers.AddRange(
            Enumerable
                .Range(0, count)
                .Select(_ =>
                    Process.Start(
                        new ProcessStartInfo(Bench.Executable, ["worker", "--threads", "1"])
                        {
                            Environment = { ["FERTILITY_DATABASE"] = Connection },
                            RedirectStandardError = true,
                        }
                    )!
                )
        );
        _workers.ForEach(worker => AwaitLine(worker, "is ready"));
        return _workers;
    }

    public void StopWorkers()
    {
        _workers.ForEach(Stop);
        _workers.Clear();
    }

    /// <summary>Submits and waits. Returns the run's number.</summary>
    public long Run(params string[] arguments)
    {
        Bench.Fertility([.. arguments, "--cluster", "--database", Connection]);
        return Value<long>("SELECT max(id) FROM fertility_cluster.runs");
    }

    public double Seconds(long run) =>
        Value<TimeSpan>("SELECT ended - submitted FROM fertility_cluster.runs WHERE id = $1", run).TotalSeconds;

    public void Dispose()
    {
        StopWorkers();
        Stop(_script);
        Directory.Delete(_folder, recursive: true);
    }

    private static void AwaitLine(Process process, string text)
    {
        var said = "";
        while (!said.Contains(text, StringComparison.Ordinal))
        {
            said += process.StandardError.ReadLine()
                ?? throw new InvalidOperationException($"{process.StartInfo.FileName} ended: {said}");
        }

        _ = process.StandardError.ReadToEndAsync();
    }

    private static void Stop(Process process)
    {
        if (!process.HasExited)
        {
            Bench.Measure("sh", ["-c", $"kill {process.Id}"]);
        }

        process.WaitForExit();
        process.Dispose();
    }
}
