using System.Runtime.ExceptionServices;
using FertilityPipeline.Sources.Files;
using FertilityPipeline.Sources.Layouts;
using FertilityPipeline.Sources.Merging;
using FertilityPipeline.Sources.Tidying;

namespace FertilityPipeline.Sources.Reading;

/// <summary>Turns files, folders and zips into each country's observations.</summary>
internal static class SourceReader
{
    /// <param name="sources">Where they overlap, the later one wins.</param>
    /// <param name="filter">What to keep.</param>
    /// <param name="threads">
    /// How many files to read at once; 0 for one per core. It changes no result or message.
    /// </param>
    /// <exception cref="RefusedInputException">A fault that cannot be pinned on a country.</exception>
    public static SourceReading Read(IReadOnlyList<Source> sources, SourceFilter filter, int threads = 0)
    {
        using var listing = SourceListing.Of(sources);
        threads = threads > 0 ? threads : Environment.ProcessorCount;
        var readings = ReadAll(listing.Files, filter, threads);
        RefuseUnusableNamedFiles(readings);

        var byCountry = readings
            .SelectMany(r => r.Countries)
            .GroupBy(c => c.Country)
            .OrderBy(g => g.Key, StringComparer.Ordinal)
            .ToList();
        var merged = new (CountryObservations? Whole, FailedCountry? Failed)[byCountry.Count];
        Parallel.For(0, merged.Length, new ParallelOptions { MaxDegreeOfParallelism = threads }, i =>
            merged[i] = Merge(byCountry[i])
        );
        var alike = AlikeCodes.Notes(readings.SelectMany(r => r.Read?.Countries ?? []));
        var thisYear = DateTime.UtcNow.Year;
        var countries = merged
            .Select(country => country.Whole)
            .OfType<CountryObservations>()
            .Select(country =>
                country with
                {
                    Notes = [.. FutureDates.Notes(country, thisYear), .. alike[country.Country], .. country.Notes],
                }
            )
            .ToList();
        var failed = merged.Select(country => country.Failed).OfType<FailedCountry>().ToList();

        var unusable = readings
            .Where(r => r.Unusable is not null)
            .Select(r => new SkippedFile(r.File.Path, r.Unusable!.Reason));
        var reading = new SourceReading(
            countries,
            failed,
            Files: [.. readings.Select(r => r.Read).OfType<SourceFile>()],
            Skipped: [.. listing.Skipped, .. unusable, .. readings.SelectMany(r => r.SkippedSheets)],
            CountriesFilteredOut: [.. readings.SelectMany(r => r.FilteredOut).Distinct().Order(StringComparer.Ordinal)]
        );
        var hasValues = countries.Exists(c => c.Schedules.Count + c.Tables.Count > 0 || !c.LifeCourse.IsEmpty);
        return hasValues || failed.Count > 0
            ? LoneMonths.LeaveOut(reading)
            : throw new RefusedInputException(NothingUsable.Explain(sources, filter, reading));
    }

    /// <summary>Why a source would be refused, or give nothing at all; null if it would not.</summary>
    public static string? FaultOf(Source source, SourceFilter filter)
    {
        try
        {
            using var listing = SourceListing.Of([source]);
            var readings = ReadAll(listing.Files, filter, Environment.ProcessorCount);
            RefuseUnusableNamedFiles(readings);
            return readings.Any(r => r.Read is not null) ? null : "it holds no file with data";
        }
        catch (RefusedInputException refusal)
        {
            return refusal.Message;
        }
    }

    private static (CountryObservations?, FailedCountry?) Merge(IGrouping<string, CountryPart> parts)
    {
        var problems = parts.SelectMany(p => p.Problems).ToList();
        var observations = problems.Count == 0 ? CountryMerger.Merge(parts.Key, [.. parts], problems) : null;
        return problems.Count == 0
            ? (observations, null)
            : (null, new FailedCountry(parts.Key, [.. problems.Distinct().Take(InputLimits.ProblemsPerCountry)]));
    }

    private static FileReading[] ReadAll(IReadOnlyList<InputFile> files, SourceFilter filter, int threads)
    {
        var readings = new FileReading[files.Count];
        var errors = new ExceptionDispatchInfo?[files.Count];
        Parallel.For(0, files.Count, new ParallelOptions { MaxDegreeOfParallelism = threads }, (i, loop) =>
        {
            try
            {
                readings[i] = FileReader.Read(files[i], filter, Math.Max(1, threads / files.Count));
            }
            catch (RefusedInputException error)
            {
                // Break still reads every earlier file, so the refusal reported does not depend on timing.
                errors[i] = ExceptionDispatchInfo.Capture(error);
                loop.Break();
            }
        });
        errors.FirstOrDefault(e => e is not null)?.Throw();
        return readings;
    }

    private static void RefuseUnusableNamedFiles(FileReading[] readings)
    {
        // A shell glob over an HFD download names its variants too, and must work as the folder does.
        var othersAreUsable = readings.Any(r => r.Unusable is null);
        foreach (var reading in readings)
        {
            if (
                reading is { File.IsNamed: true, Unusable: { } unusable }
                && !(unusable.IsOtherShape && othersAreUsable)
            )
            {
                var advice =
                    reading.File.Mapping.DescribesLayout || !unusable.MayBeMapped ? "" : $" {KnownLayouts.Advice}";
                throw reading.File.Refusal(null, $"{unusable.Reason}.{advice}");
            }
        }
    }
}
