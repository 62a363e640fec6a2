using FertilityPipeline.Demography;
using FertilityPipeline.Sources.Files;
using FertilityPipeline.Sources.LifeCourse;
using FertilityPipeline.Sources.Tidying;

namespace FertilityPipeline.Sources.Merging;

internal static class CountryMerger
{
    /// <param name="country">Its code.</param>
    /// <param name="parts">In the order of their files.</param>
    /// <param name="problems">Receives the faults that show only across files.</param>
    public static CountryObservations Merge(string country, IReadOnlyList<CountryPart> parts, List<InputProblem> problems)
    {
        var schedules = new List<ObservedSchedule>();
        var birthFiles = new Dictionary<int, InputFile>();
        var notes = parts.SelectMany(p => p.Notes).ToList();
        foreach (var sets in parts.SelectMany(p => p.Sets).GroupBy(s => s.Year).OrderBy(g => g.Key))
        {
            var year = new YearOverlap([.. sets]);
            problems.AddRange(year.ConflictingCounts(country));
            if (BirthsWithoutWomen.Find(country, year) is { } problem)
            {
                problems.Add(problem);
            }

            if (year[Subject.Fertility] is { } births)
            {
                birthFiles[sets.Key] = births.File;
            }

            notes.AddRange(year.Disagreements());
            foreach (var set in year.Winners)
            {
                for (var i = 0; i < set.Values.Length; i++)
                {
                    schedules.Add(new ObservedSchedule(set.Quantity, set.Year, set.IsByOrder ? BirthOrder.At(i, set.Values.Length) : null, set.Values[i]));
                }
            }
        }

        return new CountryObservations(
            country,
            schedules,
            [.. notes.Distinct().OrderBy(n => n.Year ?? 0).ThenBy(n => n.Check, StringComparer.Ordinal).ThenBy(n => n.Message, StringComparer.Ordinal)])
        {
            LifeCourse = LifeCourseMerger.Merge(parts, birthFiles, problems),
        };
    }
}
