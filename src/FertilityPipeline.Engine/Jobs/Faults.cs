namespace FertilityPipeline.Engine.Jobs;

/// <summary>What a person is told of a fault, in the same words from one process and from a cluster.</summary>
internal static class Faults
{
    /// <summary>The input or the call was wrong, and trying again will not help.</summary>
    public static bool IsRefusal(Exception error) =>
        error is RefusedInputException or UnreadableStoreException or BadCountryException;

    /// <summary>Libraries, type initializers and parallel loops wrap it in exceptions of their own.</summary>
    public static bool IsLackOfMemory(Exception? error) =>
        error is OutOfMemoryException || (error is not null && IsLackOfMemory(error.InnerException));

    public static string Describe(Exception error) =>
        IsLackOfMemory(error) ? LackOfMemory()
        : StoreFaults.IsFullDisk(error)
            ? $"{error.Message.TrimEnd('.')}. Make room, as 'fertility gc' does in an output, and try again."
        : IsRefusal(error) || error is IOException or UnauthorizedAccessException or DamagedReleaseException
            ? error.Message
        : $"This is a fault in fertility itself. {error}";

    private static string LackOfMemory() =>
        Invariant(
            $"There is not enough memory: fertility may use {GC.GetGCMemoryInfo().TotalAvailableMemoryBytes >> 20:N0} "
                + $"MB on {Environment.MachineName}. Allow it more, or give it fewer --threads. "
                + $"Finished jobs are reused."
        );
}
