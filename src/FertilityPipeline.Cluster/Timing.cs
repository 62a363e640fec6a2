namespace FertilityPipeline.Cluster;

/// <summary>
/// How soon the cluster notices a fault, and how long it bears with one. Every deadline is on the database's clock.
/// </summary>
internal static class Timing
{
    /// <summary>How often a worker renews its leases and reconciles the queue.</summary>
    public static TimeSpan Beat { get; } = TimeSpan.FromSeconds(2);

    /// <summary>A job whose worker has been silent for this long goes to another.</summary>
    public static TimeSpan Lease { get; } = TimeSpan.FromSeconds(20);

    public static TimeSpan QueuePoll { get; } = TimeSpan.FromMilliseconds(500);

    /// <summary>A fault that lasts this long fails the run.</summary>
    public static TimeSpan Outage { get; } = TimeSpan.FromMinutes(15);

    /// <summary>How long a command waits for the database's first answer.</summary>
    public static TimeSpan FirstContact { get; } = TimeSpan.FromSeconds(5);

    /// <summary>How long an ended run's jobs are kept.</summary>
    public static TimeSpan JobHistory { get; } = TimeSpan.FromDays(7);
}
