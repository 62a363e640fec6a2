using System.Threading.Channels;
using FertilityPipeline.Engine.Jobs;

namespace FertilityPipeline.Engine.Runs;

/// <summary>
/// Hands out jobs whose inputs have finished, in the plan's order. A job whose input never finishes is never handed
/// out.
/// </summary>
internal sealed class ReadyQueue
{
    private readonly Channel<int> _ready = Channel.CreateUnboundedPrioritized<int>();
    private readonly int[] _waitingFor;
    private readonly List<int>[] _successors;

    /// <summary>The jobs that are ready or running. With none left, no other can become ready.</summary>
    private int _open;

    /// <param name="jobs">At least one, each after its inputs.</param>
    public ReadyQueue(IReadOnlyList<Job> jobs)
    {
        var places = jobs.Index().ToDictionary(job => job.Item.Address, job => job.Index);
        _waitingFor = new int[jobs.Count];
        _successors = [.. jobs.Select(_ => new List<int>())];
        foreach (var (index, job) in jobs.Index())
        {
            foreach (var input in job.Inputs.Where(places.ContainsKey))
            {
                _successors[places[input]].Add(index);
                _waitingFor[index]++;
            }

            EnqueueIfReady(index);
        }
    }

    /// <summary>The jobs' places in the list. Each must be given back to <see cref="End"/>.</summary>
    public IAsyncEnumerable<int> Ready => _ready.Reader.ReadAllAsync();

    /// <summary>Only one thread may call it at a time.</summary>
    public void End(int index, bool hasArtifact)
    {
        foreach (var successor in hasArtifact ? _successors[index] : [])
        {
            _waitingFor[successor]--;
            EnqueueIfReady(successor);
        }

        if (--_open == 0)
        {
            _ready.Writer.Complete();
        }
    }

    private void EnqueueIfReady(int index)
    {
        if (_waitingFor[index] == 0 && _ready.Writer.TryWrite(index))
        {
            _open++;
        }
    }
}
