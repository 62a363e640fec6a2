using Amazon.Runtime;
using Amazon.S3;
using FertilityPipeline.Storage;

namespace FertilityPipeline.Tests.Cluster;

/// <summary>A real SeaweedFS on loopback ports, with one bucket and one key.</summary>
internal sealed class S3Server : IDisposable
{
    public const string Bucket = "fertility";
    public const string Key = "tester";
    public const string Secret = "s3-not-for-any-log";

    private readonly string _program = Machine.Program(
        "weed",
        Path.Combine(Environment.GetFolderPath(Environment.SpecialFolder.UserProfile), ".cache/fertility/seaweedfs/bin")
    );
    private readonly TempFolder _folder = new();
    private readonly Daemon _daemon;

    public S3Server()
    {
        var identities = _folder.Write(
            "s3.json",
            $$"""
            {"identities": [{"name": "tester", "credentials": [{"accessKey": "{{Key}}", "secretKey": "{{Secret}}"}],
              "actions": ["Admin", "Read", "Write", "List"]}]}
            """
        );
        string[] ports =
        [
            "master.port",
            "master.port.grpc",
            "volume.port",
            "volume.port.grpc",
            "filer.port",
            "filer.port.grpc",
            "s3.port.grpc",
        ];
        _daemon = Daemon.Start(
            _program,
            [
                "server",
                $"-dir={_folder.Root}",
                "-ip=127.0.0.1",
                "-ip.bind=127.0.0.1",
                "-master.telemetry=false",
                "-master.volumeSizeLimitMB=64",
                "-volume.max=32",
                "-volume.minFreeSpace=0",
                "-s3",
                $"-s3.config={identities}",
                $"-s3.port={Port}",
                "-s3.port.iceberg=0",
                .. ports.Select(name => $"-{name}={Machine.FreePort()}"),
            ]
        );
        try
        {
            using var client = Client();
            Machine.WaitUntil(
                () => Record.Exception(() => client.PutBucketAsync(Bucket).GetAwaiter().GetResult()) is null,
                "SeaweedFS makes a bucket",
                () => _daemon.Log
            );
            Machine.WaitUntil(
                () =>
                    Record.Exception(() => new S3Store(client, new S3Address(Bucket, "")).TryCreate("ready", [1]))
                        is null,
                "SeaweedFS takes a file",
                () => _daemon.Log
            );
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public int Port { get; } = Machine.FreePort();

    /// <summary>With these the SDK looks nothing up.</summary>
    public static Dictionary<string, string> Variables(int port) =>
        new()
        {
            ["AWS_ENDPOINT_URL_S3"] = $"http://127.0.0.1:{port}",
            ["AWS_REGION"] = "us-east-1",
            ["AWS_ACCESS_KEY_ID"] = Key,
            ["AWS_SECRET_ACCESS_KEY"] = Secret,
            ["AWS_EC2_METADATA_DISABLED"] = "true",
        };

    public AmazonS3Client Client(string secret = Secret) =>
        new(new BasicAWSCredentials(Key, secret), S3Store.Configure($"http://127.0.0.1:{Port}", "us-east-1"));

    public void Dispose()
    {
        _daemon.Dispose();
        _folder.Dispose();
    }
}
