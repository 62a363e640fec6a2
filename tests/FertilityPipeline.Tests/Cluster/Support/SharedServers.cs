using FertilityPipeline.Tests.Cluster;

[assembly: AssemblyFixture(typeof(SharedServers))]

namespace FertilityPipeline.Tests.Cluster;

/// <summary>
/// Servers for the tests that leave them running: started at their first use, and stopped after the last test.
/// </summary>
public sealed class SharedServers : IDisposable
{
    private static readonly Lazy<PostgresServer> LazyPostgres = new(() => new PostgresServer());
    private static readonly Lazy<S3Server> LazyS3 = new(() => new S3Server());

    internal static PostgresServer Postgres => LazyPostgres.Value;

    internal static S3Server S3 => LazyS3.Value;

    public void Dispose()
    {
        using var postgres = LazyPostgres.IsValueCreated ? Postgres : null;
        using var s3 = LazyS3.IsValueCreated ? S3 : null;
    }
}
