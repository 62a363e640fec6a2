using FertilityPipeline.Demography;
using FertilityPipeline.Demography.Figures;
using FertilityPipeline.Demography.Indicators;
using FertilityPipeline.Demography.Preparation;
using FertilityPipeline.Sources.Reading;

namespace FertilityPipeline.Sources.Drafting;

/// <summary>What comes of reading some sources as a run would.</summary>
/// <param name="Reading">Null if they are refused.</param>
/// <param name="Fault">The refusal, or the first country's failure.</param>
internal sealed record Trial(SourceReading? Reading, string? Fault)
{
    /// <summary>Beyond these, a TFR is more likely a wrong unit or column than a population's.</summary>
    public const double LowestTfr = 0.4;
    public const double HighestTfr = 9;

    public bool IsRead => Reading is { Countries.Count: > 0 };

    /// <summary>Whether most of what it holds is read. One village's bad cell says nothing against a mapping.</summary>
    public bool IsMostlyRead => Reading is { } reading && reading.Countries.Count > reading.Failed.Count;

    public string? Kind => IsRead ? string.Join("; ", Reading!.Files.Select(file => file.Kind).Distinct()) : null;

    public static Trial Of(params IReadOnlyList<Source> sources)
    {
        try
        {
            var reading = SourceReader.Read(sources, new SourceFilter());
            return new(
                reading,
                reading.Failed is [var failed, ..] ? $"{failed.Country} fails: {failed.Problems[0]}" : null
            );
        }
        catch (RefusedInputException refusal)
        {
            return new(null, refusal.Message);
        }
    }

    /// <summary>The latest TFR of its largest population, or else its births. Null if it gives neither.</summary>
    public (string Text, bool IsPossible)? Yield()
    {
        static bool HasRates(CountryObservations country) =>
            country.Schedules.Any(schedule => schedule.Quantity != Quantity.Births)
            || country.Tables.Any(table => table.Measure != Measure.Births);
        static double Births(CountryObservations country) =>
            country
                .Tables.Where(table => table.Measure == Measure.Births)
                .SelectMany(table => table.Cells)
                .Sum(cell => cell.Value)
            + country
                .Schedules.Where(schedule => schedule.Quantity == Quantity.Births)
                .Sum(schedule => schedule.Values.Where(value => value > 0).Sum());
        var largest = Reading
            ?.Countries.Where(country => country.FertilityYears.Any() || country.LifeCourse.HasSurvey)
            .OrderByDescending(country => (HasRates(country), Births(country)))
            .FirstOrDefault();
        try
        {
            return largest is null ? null : YieldOf(FertilityAnalysis.Prepare(largest, new AnalysisOptions()).Country);
        }
        catch (BadCountryException fault)
        {
            return ($"{largest!.Country} no figures: {fault.Message}", false);
        }
    }

    private static (string Text, bool IsPossible)? YieldOf(CountryData country)
    {
        var recent = country
            .LifeCourse.SelectMany(year => year)
            .Where(figure => figure.Declared == DurationIndicators.RecentTfr);
        var whole = country.Years.Where(year => !year.AllFlags.HasFlag(Flag.PartialYear)).ToList();

        // A cohort's table ends in years that have its oldest ages alone.
        var latest = whole
            .OrderBy(year => (year.AllFlags & (Flag.Implausible | Flag.MissingData)) == 0)
            .Select(year => (Tfr: year.All.Tfr, When: Invariant($"in {year.Year}")))
            .Concat(
                recent.Select(figure =>
                    (Tfr: figure.Figure.Value, When: Invariant($"in the 36 months to {figure.Key.Year}"))
                )
            )
            .LastOrDefault(year => year.Tfr is not null);
        if (latest is ({ } tfr, var when))
        {
            return (Invariant($"{country.Code} a TFR of {tfr:0.000} {when}"), tfr is >= LowestTfr and <= HighestTfr);
        }

        return whole.FindLast(year => year.All.TotalBirths is not null) is { } last
            ? (Invariant($"{country.Code} {last.All.TotalBirths:N0} births in {last.Year}"), true)
            : null;
    }
}
