using FertilityPipeline.Demography.Indicators;
using FertilityPipeline.Demography.Projections;
using FertilityPipeline.Engine.Configuration;
using FertilityPipeline.Engine.Populations;
using FertilityPipeline.Engine.Tables;

namespace FertilityPipeline.Engine.Queries;

/// <summary>Which figure is meant. What is left out has its most usual value.</summary>
internal sealed record FigureChoice(
    string Country,
    string Indicator,
    int? Year,
    int? Cohort,
    string? Order,
    string? Method,
    int? BaseYear,
    string? Setting
);

/// <summary>One published figure, and all that it came from.</summary>
internal sealed class FigureTrace
{
    public FigureTrace(ReleaseStore releases, ReleaseManifest release, FigureChoice choice, JobReasons jobs)
    {
        var country = CountryOf(release, choice.Country);
        var isCohort =
            choice.Cohort is not null || (choice.Year is null && Catalogue.Period.Named([choice.Indicator]).Count == 0);
        IReadOnlyList<Indicator> catalogue = isCohort ? Catalogue.Cohort : Catalogue.Period;
        Table = isCohort ? CohortTable.Schema.Name : PeriodTable.Schema.Name;
        Indicator = catalogue.FirstOrDefault(indicator => indicator.Name == choice.Indicator)
            ?? throw new RefusedInputException(
                Catalogue.Names.Contains(choice.Indicator)
                    ? $"{choice.Indicator} is not an indicator of the {Table} table. "
                        + $"Give {(isCohort ? "--year" : "--cohort")} instead."
                    : $"There is no indicator '{choice.Indicator}'.{Suggestion.For(choice.Indicator, Catalogue.Names)}"
            );
        (Id, Value, var flags) = Find(releases, release, choice with { Country = country.Code });
        Flags = flags.Split(';', StringSplitOptions.RemoveEmptyEntries);

        var axes = Id
            .Setting.Split(';')
            .Select(axis => axis.Split('=', 2))
            .Where(axis => axis.Length == 2)
            .Select(axis => KeyValuePair.Create(axis[0], axis[1]));
        var settings = new Settings(country.Settings).With(axes);
        var steps = Indicator is PeriodIndicator period
            ? period.Steps
            : ProjectionMethods.StepsOf(Id.Method, settings.Options.Scenarios);
        Settings = settings.Of(steps).All;
        Sources = [.. release.Files.Where(file => file.Countries.Contains(country.Code))];
        if (country.IsStale)
        {
            SourceRelease = releases
                .NewestFirst()
                .FirstOrDefault(other =>
                    other.Countries.Any(same =>
                        !same.IsStale && same.Observations.Address == country.Observations.Address
                    )
                );
            Sources = [.. (SourceRelease?.Files ?? []).Where(file => file.Countries.Contains(country.Code))];
        }

        IsStale = country.IsStale;
        Notes = NotesOf(releases, release);
        var makers = release.Artifacts.Where(artifact =>
            artifact.Country == country.Code && Made(jobs.Record(artifact.Address))
        );
        var ancestry = jobs.Ancestry(makers.Select(artifact => artifact.Address));
        Jobs = jobs.Of(artifact =>
            ancestry.Count == 0 ? artifact.Country == country.Code : ancestry.Contains(artifact.Address)
        );
    }

    public string Table { get; }

    public FigureId Id { get; }

    public double? Value { get; }

    public Indicator Indicator { get; }

    public IReadOnlyList<string> Flags { get; }

    /// <summary>Those that can change this figure.</summary>
    public IReadOnlyDictionary<string, string> Settings { get; }

    public IReadOnlyList<InputFile> Sources { get; }

    public bool IsStale { get; }

    /// <summary>
    /// For a stale country, the stored release that read its observations, whose files are the <see cref="Sources"/>.
    /// </summary>
    public ReleaseManifest? SourceRelease { get; }

    /// <summary>The country's rows of <c>quality</c> that can bear on the figure.</summary>
    public IReadOnlyList<QualityNote> Notes { get; }

    public IReadOnlyList<JobAccount> Jobs { get; }

    /// <summary>By its code or its name.</summary>
    public static ReleaseCountry CountryOf(ReleaseManifest release, string text)
    {
        var list = PopulationList.Of(release);
        var code = list.Matching(text) switch
        {
            [var only] => only,
            [] => throw new RefusedInputException($"Release {release.Id} has no country '{text}'.{list.Suggest(text)}"),
            var several => throw new RefusedInputException(
                $"'{text}' is the name of {string.Join(" and ", several)}. Give one of these codes."
            ),
        };
        return release.Countries.FirstOrDefault(country => country.Code == code)
            ?? throw new RefusedInputException(
                $"{code} failed, and is not in release {release.Id}. "
                    + string.Join(' ', release.Failures.First(failure => failure.Country == code).Messages)
            );
    }

    private static string Listed(List<string> choices) =>
        choices switch
        {
            [] => "none",
            _ when choices.TrueForAll(text => text.All(char.IsAsciiDigit)) => YearRanges.Of(
                choices.Select(text => Values.Integer(text))
            ),
            _ => string.Join(", ", choices.Take(20)),
        };

    private (FigureId, double?, string) Find(ReleaseStore releases, ReleaseManifest release, FigureChoice choice)
    {
        var rows = FigureCursor
            .Rows(FigureCursor.PartsOf(releases, release, Table))
            .TakeWhile(row => string.CompareOrdinal(row.Id.Country, choice.Country) <= 0)
            .Where(row => row.Id.Country == choice.Country && row.Id.Indicator == choice.Indicator)
            .ToList();
        if (rows.Count == 0)
        {
            throw new RefusedInputException(
                $"Release {release.Id} has no {choice.Indicator} for {choice.Country}. "
                    + "The table quality says what its input can support."
            );
        }

        // Without a wish or a usual value, the last of those on offer: the latest year, or the order "all".
        void Narrow(
            string option,
            Func<FigureId, string?> of,
            string? wanted,
            string? usual = null,
            bool takesLast = true
        )
        {
            var offered = rows.Select(row => of(row.Id)).Distinct().ToList();
            var unasked = takesLast || offered.Count == 1 ? offered[^1] : "";
            var chosen = wanted ?? (usual is not null && offered.Contains(usual) ? usual : unasked);
            if (!offered.Contains(chosen))
            {
                var fault = wanted is null
                    ? $"Choose one with {option}"
                    : $"{choice.Indicator} of {choice.Country} has no {option} {wanted}";
                throw new RefusedInputException($"{fault}. There are: {Listed([.. offered.OfType<string>()])}.");
            }

            rows = rows.FindAll(row => of(row.Id) == chosen);
        }

        static string? Text(int? number) => number is { } known ? Values.Text(known) : null;
        Narrow(
            Table == CohortTable.Schema.Name ? "--cohort" : "--year",
            id => Text(id.Time),
            Text(choice.Cohort ?? choice.Year)
        );
        Narrow("--order", id => id.Order, choice.Order, "all", takesLast: false);
        Narrow(
            "--method",
            id => id.Method == "" ? null : id.Method,
            choice.Method,
            choice.BaseYear is null ? ProjectionMethods.Observed : null,
            takesLast: false
        );
        Narrow("--base-year", id => Text(id.BaseYear), Text(choice.BaseYear));
        Narrow("--setting", id => id.Setting, choice.Setting, takesLast: false);
        return rows[0];
    }

    private List<QualityNote> NotesOf(ReleaseStore releases, ReleaseManifest release)
    {
        var quality = releases.Read(release, QualityTable.Schema);
        var countries = quality.Text("country");
        return
        [
            .. QualityTable
                .Read(quality.Where(row => countries[row] == Id.Country))
                .Where(note => note.Check != "unsupported")
                .Where(note =>
                    note.Year is not { } year
                    || (
                        Table == CohortTable.Schema.Name
                            ? year - Id.Time is >= Ages.Youngest and <= Ages.Oldest
                            : year == Id.Time
                    )
                ),
        ];
    }

    private bool Made(Artifact? job)
    {
        if (job is null || !job.Tables.ContainsKey(Table))
        {
            return false;
        }

        var year = Table == CohortTable.Schema.Name ? Id.BaseYear : Id.Time;
        var settings = new Settings(job.Settings);
        return settings.SelectsYears() ? year is { } known && settings.SelectedYears().Contains(known) : year is null;
    }
}
