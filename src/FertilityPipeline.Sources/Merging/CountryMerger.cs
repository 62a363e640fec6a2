using FertilityPipeline.Demography;
using FertilityPipeline.Sources.Files;
using FertilityPipeline.Sources.Tidying;

namespace FertilityPipeline.Sources.Merging;

internal static class CountryMerger
{
    /// <param name="country">Its code.</param>
    /// <param name="files">In the order of their files.</param>
    /// <param name="problems">Receives the faults that show only across files.</param>
    public static CountryObservations Merge(
        string country,
        IReadOnlyList<CountryPart> files,
        List<InputProblem> problems
    )
    {
        var parts = StandIns.WithoutPartial(files);
        var schedules = new List<ObservedSchedule>();
        var birthFiles = new Dictionary<int, InputFile>();
        var notes = parts.SelectMany(p => p.Notes).ToList();
        var raw = new RawOverlap(country, parts, problems);
        var used = raw.Kept.Select(offer => (offer.File, offer.Measure, offer.Year)).ToList();
        var beside = raw.Kept.Select(offer => offer.Plain).OfType<ScheduleSet>().ToLookup(set => set.Year);
        notes.AddRange(raw.Notes);
        foreach (var sets in parts.SelectMany(p => p.Sets).GroupBy(s => s.Year).OrderBy(g => g.Key))
        {
            var year = new YearOverlap([.. sets.Where(s => !raw.Displaces(s))]);
            problems.AddRange(year.ConflictingCounts(country));
            if (!raw.GivesAllWomen(sets.Key) && BirthsWithoutWomen.Find(country, year) is { } problem)
            {
                problems.Add(problem);
            }

            if (FertilityLevel.TooHigh(country, year) is { } impossible)
            {
                problems.Add(impossible);
            }

            if (FertilityLevel.Zero(year) is { } zero)
            {
                notes.Add(zero);
            }

            if (year[Subject.Fertility] is { } births)
            {
                birthFiles[sets.Key] = births.File;
            }

            notes.AddRange(year.Disagreements());
            foreach (var set in year.Winners.Concat(beside[sets.Key]).OrderBy(s => (s.Quantity, s.IsByOrder)))
            {
                used.Add((set.File, (Measure)set.Quantity, set.Year));
                for (var i = 0; i < set.Values.Length; i++)
                {
                    schedules.Add(
                        new ObservedSchedule(
                            set.Quantity,
                            set.Year,
                            set.IsByOrder ? BirthOrder.At(i, set.Values.Length) : null,
                            set.Values[i]
                        )
                    );
                }
            }
        }

        return new CountryObservations(
            country,
            schedules,
            [
                .. notes
                    .Distinct()
                    .OrderBy(n => n.Year ?? 0)
                    .ThenBy(n => n.Check, StringComparer.Ordinal)
                    .ThenBy(n => n.Message, StringComparer.Ordinal),
            ]
        )
        {
            LifeCourse = LifeCourseMerger.Merge(parts, birthFiles, problems),
            Tables =
            [
                .. raw
                    .Kept.SelectMany(offer => offer.Raw)
                    .Select(set => set.Table)
                    .OrderBy(t => (t.Year, t.Measure, t.Shape, t.Date, t.OrderCount)),
            ],
            Marks = MarksOn(used, parts),
            Months = MonthMerger.Merge(parts, problems),
        };
    }

    /// <summary>A source's flags count only where its figures are used.</summary>
    private static List<ObservedMarks> MarksOn(
        List<(InputFile File, Measure Measure, int Year)> used,
        IReadOnlyList<CountryPart> parts
    ) =>
        [
            .. from part in parts
            from mark in part.Raw?.Marks ?? new Dictionary<(Measure Measure, int Year), Marks>()
            where used.Contains((part.Raw!.File, mark.Key.Measure, mark.Key.Year))
            group mark.Value by mark.Key into marks
            orderby marks.Key.Year, marks.Key.Measure
            select new ObservedMarks(marks.Key.Measure, marks.Key.Year, marks.Aggregate((all, one) => all | one)),
        ];
}
