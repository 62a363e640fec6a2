namespace FertilityPipeline.Engine;

/// <summary>Says which indicators a country's input supports in which years, and what would give the rest.</summary>
internal static class Coverage
{
    /// <summary>The years in which an indicator has at least one row; for durations and events, a value.</summary>
    public static List<int> YearsOf(CountryData country, PeriodIndicator indicator)
    {
        if (indicator.OfLifeCourse is not null)
        {
            return [.. country.Years.Select(year => year.Year).Where(year => country.LifeCourse[year].Any(row => row.Declared == indicator.Name && row.Figure.Value is not null))];
        }

        var orders = indicator.OrdersAmong(country.OrderCount).ToList();
        return [.. country.Years.Where(year => orders.Exists(order => year.Has(indicator.Needs, order))).Select(year => year.Year)];
    }

    public static IEnumerable<QualityNote> Notes(CountryData country, IEnumerable<int> observedYears)
    {
        foreach (var lack in Catalogue.Period.Where(indicator => HasNoRows(country, indicator)).GroupBy(indicator => Remedy(country, indicator)))
        {
            yield return new(null, "unsupported", Severity.Info, $"No rows for {string.Join(", ", lack.Select(indicator => indicator.Name))}: {lack.Key}.");
        }

        var years = country.Years.Where(year => !year.IsEmpty).Select(year => year.Year).ToList();
        var truncated = country.Years.Where(year => year.IsTruncated).Select(year => year.Year);
        var parityYears = country.ParityYears;
        if (country.Among(parityYears).Where(year => !year.HasParityExposures).Select(year => year.Year).ToList() is { Count: > 0 } unweighted)
        {
            yield return new(null, "unsupported", Severity.Info, $"No cohorts are projected from the intensities of {Values.Ranges(unweighted)}: that needs exposures by parity.");
        }

        if (Gaps(years) is { Count: > 0 } gaps)
        {
            yield return new(null, "missing_years", Severity.Warning, $"There are no births, rates or intensities for {Values.Ranges(gaps)}.");
        }

        if (Gaps(parityYears).Intersect(years).ToList() is { Count: > 0 } parityGaps)
        {
            yield return new(null, "missing_years", Severity.Warning, $"There are no intensities for {Values.Ranges(parityGaps)}. The smoother bridges the gap.");
        }

        if (years.Count > 0 && observedYears.Where(year => year > years[^1]).ToList() is { Count: > 0 } later)
        {
            yield return new(null, "missing_years", Severity.Info, $"There are exposures but no births for {Values.Ranges(later)}.");
        }

        if (country.RatesByYear(null).Count > 0 && years.Except(country.RatesByYear(null).Keys).Except(truncated).ToList() is { Count: > 0 } unrated)
        {
            yield return new(null, "missing_years", Severity.Warning, $"There is no TFR for {Values.Ranges(unrated)}: that needs births and the exposures of all women.");
        }
    }

    private static bool HasNoRows(CountryData country, PeriodIndicator indicator) => indicator.OfLifeCourse is not null
        ? !country.LifeCourse.Any(year => year.Any(row => row.Declared == indicator.Name))
        : YearsOf(country, indicator).Count == 0 && !country.Years.Any(year => year.IsTruncated);

    private static List<int> Gaps(IReadOnlyList<int> years) => years.Count == 0 ? [] : [.. Enumerable.Range(years[0], years[^1] - years[0]).Except(years)];

    private static string Remedy(CountryData country, PeriodIndicator indicator) =>
        indicator.Needs == Needs.Durations ? "they need birth histories, or counts by age, parity and duration"
        : indicator.Needs == Needs.Survey ? "it needs birth histories that all end within two years"
        : indicator.Needs == Needs.Deaths ? "they need life tables, or deaths and exposures"
        : indicator.Needs == Needs.FirstMarriages ? "they need first marriages with the exposures of all women and, for the tables, of the never married"
        : indicator.Needs == Needs.OtherEvents ? "they need a CSV of events with the exposures of all persons and, for the tables, of those at risk"
        : indicator.Needs.HasFlag(Needs.ParityExposures) ? "they need births by order with exposures by parity"
        : indicator.Needs == Needs.RatesByOrder ? "they need births by order and the exposures of all women"
        : (indicator.Needs & Needs.Intensities) == 0 ? "they need births and the exposures of all women"
        : country.ParityYears.Count == 0 ? "they need intensities, or births by order with exposures by parity, which a census or a long series can give"
        : (indicator.Needs & Needs.RatesByOrder) != 0 ? "they need births by order, or exposures by parity, in the years of the intensities"
        : "they need more parities";
}
