using Polly;
using Polly.Retry;

namespace FertilityPipeline.Storage;

/// <summary>
/// Rides out a store's passing faults for about 15 seconds. Every operation of a store may be repeated.
/// </summary>
internal sealed class RetryingStore(IObjectStore store) : IObjectStore
{
    private static readonly ResiliencePipeline Retries = new ResiliencePipelineBuilder()
        .AddRetry(
            new RetryStrategyOptions
            {
                ShouldHandle = attempt =>
                    ValueTask.FromResult(attempt.Outcome.Exception is { } error && StoreFaults.MayPass(error)),
                MaxRetryAttempts = 7,
                Delay = TimeSpan.FromMilliseconds(200),
                MaxDelay = TimeSpan.FromSeconds(5),
                BackoffType = DelayBackoffType.Exponential,
                UseJitter = true,
            }
        )
        .Build();

    public string Location => store.Location;

    public Stream? OpenRead(string path) => Retries.Execute(() => store.OpenRead(path));

    public long? SizeOf(string path) => Retries.Execute(() => store.SizeOf(path));

    public IReadOnlyList<string> List(string folder) => Retries.Execute(() => store.List(folder));

    public void Write(string path, Stream content, bool durable = false) =>
        Retries.Execute(() => store.Write(path, content, durable));

    public bool TryCreate(string path, byte[] content) => Retries.Execute(() => store.TryCreate(path, content));

    public void Update(string path, Func<byte[]?, byte[]> change) => Retries.Execute(() => store.Update(path, change));

    public void Delete(string path) => Retries.Execute(() => store.Delete(path));
}
