using FertilityPipeline.Sources.Files;
using FertilityPipeline.Sources.Tidying;

namespace FertilityPipeline.Sources.Merging;

/// <summary>
/// Settles overlaps by the rules for births: the later source wins, and within one a supplied intensity wins over
/// counts.
/// </summary>
internal static class LifeCourseMerger
{
    /// <param name="parts">In the order of their files.</param>
    /// <param name="birthFiles">The file whose births were kept, by year.</param>
    /// <param name="problems">Receives counts that contradict each other within a source.</param>
    public static LifeCourseObservations Merge(
        IReadOnlyList<CountryPart> parts,
        IReadOnlyDictionary<int, InputFile> birthFiles,
        List<InputProblem> problems
    )
    {
        var files = parts.Select(part => part.LifeCourse).OfType<LifeCoursePart>().ToList();
        var events = files
            .SelectMany(part => part.Observations.Events.Select(values => (part.File, Values: values)))
            .GroupBy(entry => (entry.Values.Event, entry.Values.Sex, entry.Values.Year))
            .OrderBy(year => year.Key.Event, StringComparer.Ordinal)
            .ThenBy(year => (year.Key.Sex, year.Key.Year))
            .SelectMany(year => Winners([.. year], problems));
        var durations = files
            .SelectMany(part => part.Observations.Durations.Select(values => (part.File, Values: values)))
            .GroupBy(entry => entry.Values.Year)
            .OrderBy(year => year.Key)
            .Select(year =>
                Last(
                    [.. year],
                    (one, other) => one.Counts.Cells.SequenceEqual(other.Counts.Cells),
                    Invariant($"counts by duration of {year.Key}"),
                    problems
                ).Values
            );
        var historyYears = files.SelectMany(part =>
            part.Observations.HistoryYears.Where(year => birthFiles.GetValueOrDefault(year.Year) == part.File)
        );
        var draws = files.SelectMany(part =>
            part.Observations.Draws.Where(draw => birthFiles.GetValueOrDefault(draw.Year) == part.File)
        );
        return new LifeCourseObservations([.. events], [.. durations], [.. historyYears.OrderBy(year => year.Year)])
        {
            Draws = [.. draws.OrderBy(draw => draw.Year)],
        };
    }

    private static IEnumerable<ObservedEvents> Winners(
        List<(InputFile File, ObservedEvents Values)> year,
        List<InputProblem> problems
    )
    {
        var (name, when) = (year[0].Values.Event, year[0].Values.Year);
        var kept = year.GroupBy(entry => entry.Values.Quantity)
            .ToDictionary(
                rivals => rivals.Key,
                rivals =>
                    Last(
                        [.. rivals],
                        (one, other) => rivals.Key > EventQuantity.AtRisk || Agree(one, other),
                        Invariant($"counts for the event {name} in {when}"),
                        problems
                    )
            );
        int Rank(EventQuantity quantity) => kept.TryGetValue(quantity, out var entry) ? entry.File.Rank : -1;

        if (Math.Min(Rank(EventQuantity.Events), Rank(EventQuantity.AtRisk)) > Rank(EventQuantity.Intensity))
        {
            kept.Remove(EventQuantity.Intensity);
        }

        if (Rank(EventQuantity.Exposure) >= 0 && Rank(EventQuantity.Events) >= Rank(EventQuantity.Rate))
        {
            kept.Remove(EventQuantity.Rate);
        }

        // A life table's own rates go with its ax, and are smoothed at the highest ages where its source's plain rates
        // are not.
        var table = year.FindLast(entry => entry.Values.Quantity == EventQuantity.Lived);
        if (
            table.File?.Rank == Rank(EventQuantity.Intensity)
            && year.FindLast(entry => entry.File == table.File && entry.Values.Quantity == EventQuantity.Intensity)
                is { File: not null } own
        )
        {
            kept[EventQuantity.Intensity] = own;
        }
        else
        {
            kept.Remove(EventQuantity.Lived);
        }

        return kept.OrderBy(pair => pair.Key).Select(pair => pair.Value.Values);
    }

    private static bool Agree(ObservedEvents one, ObservedEvents other) =>
        one.FirstAge == other.FirstAge
        && one.Values.Length == other.Values.Length
        && one.Values.Zip(other.Values).All(pair => Math.Abs(pair.First - pair.Second) <= 0.5);

    public static (InputFile File, T Values) Last<T>(
        List<(InputFile File, T Values)> rivals,
        Func<T, T, bool> agree,
        string what,
        List<InputProblem> problems
    )
    {
        var last = rivals[^1];
        if (
            rivals
                .SkipLast(1)
                .FirstOrDefault(rival => rival.File.Rank == last.File.Rank && !agree(rival.Values, last.Values)) is
            { File: { } earlier }
        )
        {
            problems.Add(
                new InputProblem(
                    last.File.Path,
                    null,
                    $"the {what} differ from those in {earlier.Path}. "
                        + "Remove one file, or name the two as separate sources so that the later wins."
                )
            );
        }

        return last;
    }
}
