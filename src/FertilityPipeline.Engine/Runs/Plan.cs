using FertilityPipeline.Engine.Configuration;
using FertilityPipeline.Engine.Jobs;
using FertilityPipeline.Engine.Tables;

namespace FertilityPipeline.Engine.Runs;

/// <summary>
/// A run's job graph, given the failures so far. Every executor works in rounds: it runs the pending jobs, skipping
/// those whose inputs failed, and plans again, until none is pending. So a failed country falls back on its last good
/// observations, and a damaged artifact is made anew, by the same means as an interrupted run resumes.
/// </summary>
internal sealed class Plan
{
    /// <summary>
    /// A round follows only a failure or a damaged file, so more than a few mean that the store keeps losing files.
    /// </summary>
    public const int MaxRounds = 12;

    private readonly Dictionary<string, Artifact> _stored = [];

    private Plan(RunRequest request, IReadOnlyList<JobFailure> failures, ArtifactStore store)
    {
        Request = request;
        (Countries, Failures) = Settle(request, failures, store);
        if (!Countries.Any(country => country.Observations.AllYears().Count > 0))
        {
            throw new RefusedInputException(
                string.Join(
                    '\n',
                    Failures.SelectMany(failure => failure.Messages.Select(message => $"{failure.Country}: {message}"))
                )
            );
        }

        var notes = Notes().ToList();
        var graph = request.Kind switch
        {
            ReleaseStore.SweepKind => SweepGraph.Of(request.Scope, Countries, notes, store),
            ReleaseStore.BacktestKind => BacktestGraph.Of(request.Scope, Countries, notes),
            _ => RunGraph.Of(request.Scope, Countries, notes),
        };
        Jobs = [.. graph.DistinctBy(job => job.Address)];

        // What follows a pending job is not looked up: on a first run that saves a request to the store for nearly
        // every job.
        var pending = new HashSet<string>();
        foreach (var job in Jobs)
        {
            if (!job.Inputs.Any(pending.Contains) && store.Find(job.Address) is { } artifact)
            {
                _stored[job.Address] = artifact;
            }
            else
            {
                pending.Add(job.Address);
            }
        }

        Pending = [.. Jobs.Where(job => pending.Contains(job.Address))];
    }

    public RunRequest Request { get; }

    /// <summary>The countries that go into the release, in order.</summary>
    public IReadOnlyList<ReleaseCountry> Countries { get; }

    /// <summary>The countries that are stale or left out.</summary>
    public IReadOnlyList<CountryFailure> Failures { get; }

    /// <summary>Every job comes after its inputs.</summary>
    public IReadOnlyList<Job> Jobs { get; }

    /// <summary>
    /// The jobs that have no artifact yet, and those that follow them. An input that is not among them is stored.
    /// </summary>
    public IReadOnlyList<Job> Pending { get; }

    /// <summary>The jobs' artifacts, if none was pending or <see cref="TryFinish"/> has found them.</summary>
    public IEnumerable<Artifact> Artifacts => Jobs.Select(job => _stored[job.Address]);

    /// <exception cref="RefusedInputException">Every country has failed.</exception>
    public static Plan Make(RunRequest request, IReadOnlyList<JobFailure> failures, ArtifactStore store) =>
        new(request, failures, store);

    /// <summary>After a round, looks up only the jobs that were pending. If one is missing, plan again.</summary>
    /// <returns>Whether all are stored now.</returns>
    public bool TryFinish(ArtifactStore store)
    {
        foreach (var job in Pending)
        {
            if (store.Find(job.Address) is not { } artifact)
            {
                return false;
            }

            _stored[job.Address] = artifact;
        }

        return true;
    }

    public JobCounts Count(IReadOnlySet<string> computed)
    {
        var made = Jobs.Count(job =>
            computed.Contains(job.Address) || Request.ComputedJobs?.Contains(job.Address) == true
        );
        return new JobCounts(made, Jobs.Count - made, Failures.Count);
    }

    private static (List<ReleaseCountry>, List<CountryFailure>) Settle(
        RunRequest request,
        IReadOnlyList<JobFailure> jobFailures,
        ArtifactStore store
    )
    {
        var failed = jobFailures.ToLookup(failure => failure.Observations, failure => failure.Message);
        List<ReleaseCountry> countries = [];
        List<CountryFailure> failures = [];
        foreach (var country in request.Countries)
        {
            List<string> messages = [.. country.Problems];
            foreach (
                var observations in new[] { country.Current, country.LastGood }
                    .OfType<StoredObservations>()
                    .DistinctBy(observations => observations.Address)
            )
            {
                var fault = failed[observations.Address].Min(StringComparer.Ordinal)
                    ?? (
                        store.Find(observations.Address) is null
                            ? "Its stored observations are missing or damaged. Run again with good sources."
                            : null
                    );
                if (fault is null)
                {
                    countries.Add(new ReleaseCountry(country.Code, messages.Count > 0, observations, country.Settings));
                    break;
                }

                messages.Add(fault);
            }

            if (messages.Count > 0)
            {
                failures.Add(new CountryFailure(country.Code, messages));
            }
        }

        return (countries, failures);
    }

    private IEnumerable<RunNote> Notes()
    {
        foreach (var failure in Failures)
        {
            foreach (var message in failure.Messages)
            {
                yield return new(failure.Country, new(null, "failed", Severity.Error, message));
            }
        }

        foreach (var country in Countries)
        {
            if (country.IsStale)
            {
                yield return new(
                    country.Code,
                    new(
                        null,
                        "stale",
                        Severity.Warning,
                        "The figures come from its last good observations, under today's settings."
                    )
                );
            }

            if (country.Code == ReleaseTables.AllCountries)
            {
                var label = ReleaseTables.CountryOrPooled(country.Code);
                yield return new(
                    country.Code,
                    new(
                        null,
                        "pooled_code",
                        Severity.Warning,
                        $"In tables of scores, '{country.Code}' pools the countries, and this one is '{label}'."
                    )
                );
            }

            var settings = new Settings(country.Settings);
            foreach (var year in settings.Integers(Settings.BreaksKey))
            {
                yield return new(
                    country.Code,
                    new(
                        year,
                        "break",
                        Severity.Info,
                        $"Declared break: {settings[Settings.BreakReasonPrefix + Values.Text(year)]}"
                    )
                );
            }
        }
    }
}
