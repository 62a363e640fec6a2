using System.Text.Json;
using FertilityPipeline.Cluster;
using FertilityPipeline.Engine.Pipelines;
using FertilityPipeline.Engine.Runs;
using FertilityPipeline.Storage;

namespace FertilityPipeline.Tests.Cluster;

/// <summary>
/// An empty database and a folder. Jobs are done by worker processes or, where their order matters, one by one in this
/// process.
/// </summary>
internal sealed class TestCluster(PostgresServer? server = null) : IDisposable
{
    private readonly List<Daemon> _daemons = [];

    public string Connection { get; } = (server ?? SharedServers.Postgres).NewDatabase();

    public TempFolder Folder { get; } = new();

    public string Out => Folder["out"];

    public Database Database => field ??= Database.Open(Connection, _ => { });

    public Dictionary<string, string> Variables => field ??= new() { ["FERTILITY_DATABASE"] = Connection };

    public string Logs => string.Join("\n\n", _daemons.Select(daemon => daemon.Log));

    public string? CurrentRelease => CurrentIn(Out);

    public static string? CurrentIn(string output) =>
        new ReleaseStore(new FolderStore(output)).CurrentId(ReleaseStore.RunKind);

    /// <summary>A pipeline of two small simulated countries.</summary>
    public string Pipeline(string more = "", string name = "small.yaml", string output = "out") =>
        Folder.Write(
            name,
            $$"""
            out: {{output}}
            sources:
              - simulate: {countries: 2, years: 1990-2004}
            projection: {base_years: last}
            {{more}}
            """
        );

    public CommandResult Call(params string[] arguments) => Fertility.Call([.. arguments, "--database", Connection]);

    public Daemon Start(params string[] arguments) => Keep(new Daemon(Fertility.Start(arguments, Variables)));

    public Daemon Keep(Daemon daemon)
    {
        _daemons.Add(daemon);
        return daemon;
    }

    public Daemon StartWorker() => Start("worker", "--threads", "1");

    public T Value<T>(string sql, params object[] values) => Database.Use(session => session.Value<T>(sql, values))!;

    public List<T> Column<T>(string sql, params object[] values) =>
        Database.Use(session => session.Column<T>(sql, values));

    public int Execute(string sql, params object[] values) => Database.Use(session => session.Execute(sql, values));

    public long Jobs(string condition) => Value<long>($"SELECT count(*) FROM fertility_cluster.jobs WHERE {condition}");

    public void WaitUntil(Func<bool> condition, string what) => Machine.WaitUntil(condition, what, () => Logs);

    public RunStatus Run(long id) => RunStatus.Of(Database, id);

    public RunStatus AwaitEnd(long id)
    {
        WaitUntil(() => !Run(id).IsActive, $"run {id} ends");
        return Run(id);
    }

    public JsonElement Status(long id) => Call("status", $"{id}", "--json").WithStatus(0).Json.GetProperty("runs")[0];

    public long Submit(
        string pipeline,
        string kind = ReleaseStore.RunKind,
        Func<PreparedRun, PreparedRun>? change = null
    )
    {
        var definition = PipelineFile.Read(pipeline);
        var store = new ArtifactStore(ObjectStores.Open(definition.Out!));
        var run = PreparedRun.Of(
            Submission.Prepare(definition, kind, replace: false, store, threads: 1).Request,
            store,
            replaces: false
        );
        return new ClusterExecutor(Database, store).Submit(change?.Invoke(run) ?? run);
    }

    /// <summary>Takes from Hangfire what it would give a worker next.</summary>
    public (long Run, int Number, string Name) Fetch()
    {
        using var connection = JobQueue.Storage(Database).GetConnection();
        using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(1));
        using var fetched = connection.FetchNextJob(JobQueue.Names(AllStages.MethodVersion), patience.Token);
        var arguments = connection.GetJobData(fetched.JobId).Job.Args;
        fetched.RemoveFromQueue();
        return ((long)arguments[0], (int)arguments[1], (string)arguments[2]);
    }

    /// <returns>The job's fault, if it had one.</returns>
    public string? Deliver((long Run, int Number, string Name) job)
    {
        try
        {
            new Delivery(Database, new Leases("test", CancellationToken.None)).Run(job.Run, job.Number, job.Name);
            return null;
        }
        catch (JobFailedException fault)
        {
            return fault.Message;
        }
    }

    /// <summary>Does jobs until the run has ended.</summary>
    public RunStatus Finish(long run)
    {
        while (Run(run).IsActive)
        {
            Deliver(Fetch());
        }

        return Run(run);
    }

    /// <summary>Does jobs until one of this name comes, and returns it undone.</summary>
    public (long Run, int Number, string Name) WorkUntil(string nameStart)
    {
        var job = Fetch();
        for (; !job.Name.StartsWith(nameStart, StringComparison.Ordinal); job = Fetch())
        {
            Assert.Null(Deliver(job));
        }

        return job;
    }

    /// <summary>Moves the leases into the past, and does what a worker's reconciler would.</summary>
    public void LetLeasesRunOut()
    {
        Execute("UPDATE fertility_cluster.jobs SET lease = lease - $1, not_before = '-infinity'", Timing.Lease);
        Reconciler.TakeBack(Database);
        RunTable.StartWaiting(Database);
        JobQueue.Dispatch(Database);
    }

    public void Dispose()
    {
        var logs = Logs;
        _daemons.ForEach(daemon => daemon.Dispose());
        Folder.Dispose();
        Assert.DoesNotContain(PostgresServer.Password, logs, StringComparison.Ordinal);
    }
}
