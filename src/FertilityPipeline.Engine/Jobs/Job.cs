namespace FertilityPipeline.Engine.Jobs;

/// <summary>One node of a run's graph. With the store, it is all that a worker needs.</summary>
/// <param name="Address">Its stage and content key, which is also where its artifact lies.</param>
/// <param name="Name">For people: "adjust SWE, NVR 30".</param>
/// <param name="Country">Null for a job over several countries, whose failure fails the run.</param>
/// <param name="Observations">The address of the country's observations from which it descends.</param>
/// <param name="Settings">The settings that it may read.</param>
/// <param name="Variants">The settings of a sweep that it covers.</param>
/// <param name="Inputs">The addresses of the artifacts that it reads.</param>
/// <param name="Detail">JSON that only its stage reads.</param>
internal sealed record Job(
    string Address,
    string Name,
    string? Country,
    string? Observations,
    IReadOnlyDictionary<string, string> Settings,
    IReadOnlyList<string> Variants,
    IReadOnlyList<string> Inputs,
    string? Detail
);

/// <summary>A country's job failed on these observations, and would fail again.</summary>
internal sealed record JobFailure(string Country, string Observations, string Message)
{
    /// <summary>
    /// Null for a fault that is not the country's own: of the store, of the machine, or of a job over all countries.
    /// </summary>
    public static JobFailure? Of(Job job, Exception error)
    {
        var isOfMachine =
            error is IOException or DamagedArtifactException or UnreadableStoreException or OperationCanceledException
            || Faults.IsLackOfMemory(error);
        if (isOfMachine || job is not { Country: { } country, Observations: { } observations })
        {
            return null;
        }

        return new(
            country,
            observations,
            error is BadCountryException ? error.Message : $"The job '{job.Name}' failed: {error.Message}"
        );
    }
}
