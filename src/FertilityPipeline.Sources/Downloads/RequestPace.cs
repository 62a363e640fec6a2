using System.Diagnostics;

namespace FertilityPipeline.Sources.Downloads;

/// <summary>Keeps the requests to one server within the number that it allows in a span of time.</summary>
internal sealed class RequestPace
{
    private readonly List<long> _answered = [];

    /// <summary>Null until the server has stated one.</summary>
    public (int Requests, TimeSpan Span)? Limit { get; set; }

    /// <summary>A request is timed by its answer, as it may have reached the server at any moment before.</summary>
    public void Count() => _answered.Add(Stopwatch.GetTimestamp());

    public void Wait()
    {
        if (Limit is var (requests, span) && _answered.Count >= requests)
        {
            var left = span - Stopwatch.GetElapsedTime(_answered[^requests]);
            Thread.Sleep(Math.Max(0, (int)Math.Ceiling(left.TotalMilliseconds)));
        }
    }
}
