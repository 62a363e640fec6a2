using System.Runtime.ExceptionServices;

namespace FertilityPipeline.Storage;

internal static class Parallelism
{
    /// <summary>Maps in parallel, keeping the order. The first fault is thrown as itself.</summary>
    public static TResult[] Map<T, TResult>(IReadOnlyList<T> items, int threads, Func<T, TResult> map)
    {
        var results = new TResult[items.Count];
        try
        {
            Parallel.For(0, items.Count, new ParallelOptions { MaxDegreeOfParallelism = threads }, i =>
                results[i] = map(items[i])
            );
        }
        catch (AggregateException faults)
        {
            ExceptionDispatchInfo.Throw(faults.InnerExceptions[0]);
        }

        return results;
    }
}
