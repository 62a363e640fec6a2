using FertilityPipeline.Sources.Layouts;

namespace FertilityPipeline.Sources.Reading;

/// <summary>Says why sources without a fault gave no observations.</summary>
internal static class NothingUsable
{
    public static string Explain(IReadOnlyList<Source> sources, SourceFilter filter, SourceReading reading)
    {
        if (sources.Count == 0)
        {
            return "no source was given. Name a data file, a zip or a folder.";
        }

        var where = FirstOf([.. sources.Select(s => s.Path)], 3, ", ");
        if (reading.Files.Count == 0)
        {
            var skipped =
                reading.Skipped.Count == 0
                    ? ""
                    : "\nSkipped:\n  " + FirstOf([.. reading.Skipped.Select(s => $"{s.Path}: {s.Reason}")], 10, "\n  ");
            return $"{where}: no file with births, rates, exposures or intensities. {KnownLayouts.Advice}{skipped}";
        }

        if (
            reading.Countries.Count == 0
            && filter.Countries is { } wanted
            && wanted.All(c => !reading.Files.Any(f => f.Countries.Contains(c)))
        )
        {
            return $"{where}: no data for {string.Join(", ", wanted.Order(StringComparer.Ordinal))}. "
                + $"Choose among {FirstOf(reading.CountriesFilteredOut, 60, ", ")}.";
        }

        if (reading.Countries.Count == 0 && (filter.FromYear ?? filter.ToYear) is not null)
        {
            return Invariant($"{where}: no data in the years {filter.FromYear}-{filter.ToYear}. Choose other years.");
        }

        if (reading.Countries.Any(country => country.Months.Count > 0))
        {
            return $"{where}: monthly births only bring a country up to date. Add its yearly births or rates by age.";
        }

        return $"{where}: no year has values at every age. Fill in the missing values.{reading.FirstWarning}";
    }

    private static string FirstOf(IReadOnlyList<string> items, int count, string separator) =>
        string.Join(separator, items.Take(count))
        + (items.Count > count ? Invariant($"{separator}and {items.Count - count} more") : "");
}
