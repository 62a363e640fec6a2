namespace FertilityPipeline.Engine;

/// <summary>Hands out jobs whose inputs have finished, in the plan's order. A job whose input never finishes is never handed out.</summary>
internal sealed class ReadyQueue
{
    private readonly IReadOnlyList<Job> _jobs;
    private readonly int[] _waitingFor;
    private readonly Dictionary<string, List<int>> _successors;
    private readonly PriorityQueue<Job, int> _ready = new();

    public ReadyQueue(IReadOnlyList<Job> jobs)
    {
        _jobs = jobs;
        _waitingFor = new int[jobs.Count];
        _successors = jobs.ToDictionary(job => job.Address, _ => new List<int>());
        for (var i = 0; i < jobs.Count; i++)
        {
            foreach (var input in jobs[i].Inputs.Where(_successors.ContainsKey))
            {
                _successors[input].Add(i);
                _waitingFor[i]++;
            }

            EnqueueIfReady(i);
        }
    }

    public bool IsEmpty => _ready.Count == 0;

    public Job? Take() => IsEmpty ? null : _ready.Dequeue();

    public void Finish(Job job)
    {
        foreach (var successor in _successors[job.Address])
        {
            _waitingFor[successor]--;
            EnqueueIfReady(successor);
        }
    }

    private void EnqueueIfReady(int index)
    {
        if (_waitingFor[index] == 0)
        {
            _ready.Enqueue(_jobs[index], index);
        }
    }
}
