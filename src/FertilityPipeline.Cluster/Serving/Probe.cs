namespace FertilityPipeline.Cluster;

/// <summary>
/// Asks something that may hang, and gives up in time. While a question is open, those who come later wait for its
/// answer, so that a hung server or mount ties up one thread however often it is probed.
/// </summary>
internal sealed class Probe<T>(string whom)
{
    private readonly Lock _gate = new();
    private Task<T>? _open;

    /// <exception cref="IOException">There was no answer.</exception>
    public async Task<T> Ask(Func<T> question)
    {
        Task<T> answer;
        lock (_gate)
        {
            answer = _open = _open is { IsCompleted: false }
                ? _open
                : Task.Factory.StartNew(question, default, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        }

        try
        {
            return await answer.WaitAsync(Timing.FirstContact);
        }
        catch (TimeoutException)
        {
            throw new IOException(Invariant($"{whom} has not answered in {Timing.FirstContact.TotalSeconds} s."));
        }
    }
}
