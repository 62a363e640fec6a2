using FertilityPipeline.Demography.Observations;
using FertilityPipeline.Demography.Preparation;

namespace FertilityPipeline.Demography.Indicators;

/// <summary>Says which indicators a country's input supports in which years, and what would give the rest.</summary>
internal static class Coverage
{
    private static readonly Dictionary<Needs, string> OfOtherData = new()
    {
        [Needs.Durations] = "they need birth histories, or counts by age, parity and duration",
        [Needs.Survey] = "it needs birth histories that all end within two years",
        [Needs.Deaths] = "they need life tables, or deaths and exposures",
        [Needs.FirstMarriages] =
            "they need first marriages with the exposures of all women and, for the tables, of the never married",
        [Needs.OtherEvents] =
            "they need a CSV of events with the exposures of all persons and, for the tables, of those at risk",
    };

    /// <summary>The years in which an indicator has at least one row; for durations and events, a value.</summary>
    public static List<int> YearsOf(CountryData country, PeriodIndicator indicator)
    {
        if (indicator is LifeCourseIndicator)
        {
            return
            [
                .. country
                    .Years.Select(year => year.Year)
                    .Where(year =>
                        country
                            .LifeCourse[year]
                            .Any(row => row.Declared == indicator.Name && row.Figure.Value is not null)
                    ),
            ];
        }

        var orders = indicator.OrdersAmong(country.OrderCount).ToList();
        return
        [
            .. country
                .Years.Where(year => orders.Exists(order => year.Has(indicator.Needs, order)))
                .Select(year => year.Year),
        ];
    }

    public static IEnumerable<QualityNote> Notes(CountryData country, IEnumerable<int> observedYears)
    {
        foreach (
            var lack in Catalogue
                .Period.Where(indicator => HasNoRows(country, indicator))
                .GroupBy(indicator => Remedy(country, indicator))
        )
        {
            yield return new(
                null,
                "unsupported",
                Severity.Info,
                $"No rows for {string.Join(", ", lack.Select(indicator => indicator.Name))}: {lack.Key}."
            );
        }

        var years = country.Years.Where(year => !year.IsEmpty).Select(year => year.Year).ToList();
        var truncated = country.Years.Where(year => year.IsTruncated).Select(year => year.Year);
        var parityYears = country.ParityYears;
        if (
            country.Among(parityYears).Where(year => !year.HasParityExposures).Select(year => year.Year).ToList() is
            { Count: > 0 } unweighted
        )
        {
            yield return new(
                null,
                "unsupported",
                Severity.Info,
                $"No cohorts are projected from the intensities of {YearRanges.Of(unweighted)}: "
                    + "that needs exposures by parity."
            );
        }

        if (Gaps(years) is { Count: > 0 } gaps)
        {
            yield return new(
                null,
                "missing_years",
                Severity.Warning,
                $"There are no births, rates or intensities for {YearRanges.Of(gaps)}."
            );
        }

        if (Gaps(parityYears).Intersect(years).ToList() is { Count: > 0 } parityGaps)
        {
            yield return new(
                null,
                "missing_years",
                Severity.Warning,
                $"There are no intensities for {YearRanges.Of(parityGaps)}. The smoother bridges the gap."
            );
        }

        if (years.Count > 0 && observedYears.Where(year => year > years[^1]).ToList() is { Count: > 0 } later)
        {
            yield return new(
                null,
                "missing_years",
                Severity.Info,
                $"There are exposures but no births for {YearRanges.Of(later)}."
            );
        }

        if (
            country.RatesByYear(null).Count > 0
            && years.Except(country.RatesByYear(null).Keys).Except(truncated).ToList() is { Count: > 0 } unrated
        )
        {
            yield return new(
                null,
                "missing_years",
                Severity.Warning,
                $"There is no TFR for {YearRanges.Of(unrated)}: that needs births and the exposures of all women."
            );
        }
    }

    /// <summary>
    /// Whether a note only says that there are no deaths, other events or durations, which few users have.
    /// </summary>
    public static bool IsOfOtherData(QualityNote note) =>
        OfOtherData.Values.Any(remedy => note.Message.EndsWith($": {remedy}.", StringComparison.Ordinal));

    private static bool HasNoRows(CountryData country, PeriodIndicator indicator) =>
        indicator is LifeCourseIndicator
            ? !country.LifeCourse.Any(year => year.Any(row => row.Declared == indicator.Name))
            : YearsOf(country, indicator).Count == 0 && !country.Years.Any(year => year.IsTruncated || year.IsTooThin);

    private static List<int> Gaps(IReadOnlyList<int> years) =>
        years.Count == 0 ? [] : [.. Enumerable.Range(years[0], years[^1] - years[0]).Except(years)];

    private static string Remedy(CountryData country, PeriodIndicator indicator) =>
        indicator.Needs switch
        {
            var needs when OfOtherData.TryGetValue(needs, out var remedy) => remedy,
            Needs.RatesByOrder => "they need births by order and the exposures of all women",
            var needs when needs.HasFlag(Needs.ParityExposures) => "they need births by order with exposures by parity",
            var needs when !needs.HasFlag(Needs.Intensities) => "they need births and the exposures of all women",
            _ when country.ParityYears.Count == 0 =>
                "they need intensities, or births by order with exposures by parity, "
                    + "which a census or a long series can give",
            var needs when needs.HasFlag(Needs.RatesByOrder) =>
                "they need births by order, or exposures by parity, in the years of the intensities",
            _ => "they need more parities",
        };
}
