namespace FertilityPipeline.Engine;

/// <summary>Says which indicators a country's input supports in which years, and what would give the rest.</summary>
internal static class Coverage
{
    /// <summary>The years in which an indicator has at least one row.</summary>
    public static List<int> YearsOf(CountryData country, PeriodIndicator indicator)
    {
        var orders = indicator.OrdersAmong(country.OrderCount).ToList();
        return [.. country.Years.Where(year => orders.Exists(order => year.Has(indicator.Needs, order))).Select(year => year.Year)];
    }

    public static IEnumerable<QualityNote> Notes(CountryData country, IEnumerable<int> observedYears)
    {
        foreach (var lack in Catalogue.Period.Where(indicator => YearsOf(country, indicator).Count == 0).GroupBy(indicator => Remedy(country, indicator)))
        {
            yield return new(null, "unsupported", Severity.Info, $"No rows for {string.Join(", ", lack.Select(indicator => indicator.Name))}: {lack.Key}.");
        }

        var years = country.Years.Select(year => year.Year).ToList();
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

        if (country.RatesByYear(null).Count > 0 && years.Except(country.RatesByYear(null).Keys).ToList() is { Count: > 0 } unrated)
        {
            yield return new(null, "missing_years", Severity.Warning, $"There is no TFR for {Values.Ranges(unrated)}: that needs births and the exposures of all women.");
        }
    }

    private static List<int> Gaps(IReadOnlyList<int> years) => years.Count == 0 ? [] : [.. Enumerable.Range(years[0], years[^1] - years[0]).Except(years)];

    private static string Remedy(CountryData country, PeriodIndicator indicator) =>
        indicator.Needs.HasFlag(Needs.ParityExposures) ? "they need births by order with exposures by parity"
        : indicator.Needs == Needs.RatesByOrder ? "they need births by order and the exposures of all women"
        : (indicator.Needs & Needs.Intensities) == 0 ? "they need births and the exposures of all women"
        : country.ParityYears.Count == 0 ? "they need intensities, or births by order with exposures by parity"
        : (indicator.Needs & Needs.RatesByOrder) != 0 ? "they need births by order, or exposures by parity, in the years of the intensities"
        : "they need more parities";
}
