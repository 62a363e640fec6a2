namespace FertilityPipeline.Cluster;

/// <summary>The cluster at one moment. With a <c>Fault</c>, the database is away and the lists are empty.</summary>
internal sealed record Overview(
    string? Fault,
    IReadOnlyList<PipelineHealth> Pipelines,
    IReadOnlyList<RunStatus> Runs,
    IReadOnlyList<WorkerStatus> Workers
)
{
    public bool IsHealthy => Fault is null && Pipelines.All(pipeline => pipeline.IsHealthy);
}

/// <summary>What the server's pages know of the database and the stores. It answers even when those do not.</summary>
internal sealed class Lookout(Database database, IReadOnlyList<ScheduledPipeline> pipelines, TimeSpan overdueAfter)
{
    private const int RecentRuns = 20;

    private readonly Database _hurried = database with { Patience = TimeSpan.FromSeconds(1) };
    private readonly Probe<Overview> _overview = new(database.ToString());
    private readonly Probe<int> _ping = new(database.ToString());
    private readonly Dictionary<ScheduledPipeline, Probe<StoreView>> _stores = pipelines.ToDictionary(
        pipeline => pipeline,
        pipeline => new Probe<StoreView>($"The store {pipeline.Store}")
    );

    public async Task<Overview> Look()
    {
        var stores = await Task.WhenAll(pipelines.Select(StoreOf));
        try
        {
            return await _overview.Ask(() => Read(stores));
        }
        catch (IOException outage)
        {
            return new Overview(outage.Message, [], [], []);
        }
    }

    /// <exception cref="IOException">The database is away.</exception>
    public Task RequireDatabase() => _ping.Ask(() => _hurried.Use(session => session.Value<int>("SELECT 1")));

    private async Task<StoreView> StoreOf(ScheduledPipeline pipeline)
    {
        try
        {
            return await _stores[pipeline].Ask(() => StoreView.Of(pipeline.Store));
        }
        catch (IOException outage)
        {
            return StoreView.Faulty(outage.Message);
        }
    }

    private Overview Read(StoreView[] stores)
    {
        var health = _hurried.Use(session =>
            pipelines
                .Zip(stores, (pipeline, store) => PipelineHealth.Of(session, pipeline, store, overdueAfter))
                .ToList()
        );
        return new Overview(null, health, RunStatus.Recent(_hurried, RecentRuns), WorkerStatus.Live(_hurried));
    }
}
