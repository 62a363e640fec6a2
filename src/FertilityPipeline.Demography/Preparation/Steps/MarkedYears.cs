using FertilityPipeline.Demography.Figures;
using FertilityPipeline.Demography.Observations;
using FertilityPipeline.Demography.Options;

namespace FertilityPipeline.Demography.Preparation;

/// <summary>Carries what the sources and the pipeline file say about a year into its flags.</summary>
internal static class MarkedYears
{
    public static void Carry(
        IEnumerable<ObservedMarks> marks,
        IReadOnlyList<SquareYear> years,
        IAnalysisOptions options,
        PreparationLog log
    )
    {
        var (breaks, marksByYear) = (options.Breaks, marks.ToLookup(mark => mark.Year));
        foreach (var year in years)
        {
            var next = marksByYear[year.Year + 1].Where(mark => mark.Measure == Measure.Population);
            foreach (
                var mark in marksByYear[year.Year]
                    .Concat(next)
                    .Where(mark => mark.Measure != Measure.Population || year.UsesJanuaries)
            )
            {
                Carry(mark, year.Year, breaks.Contains(mark.Year), log);
            }

            if (breaks.Contains(year.Year))
            {
                log.Mark(year.Year, byOrder: false, Flag.Break);
            }

            if (options.ProvisionalYears.TryGetValue(year.Year, out var reason))
            {
                log.Step(year.Year, byOrder: false, Flag.Provisional, $"Declared provisional: {reason}");
            }
        }
    }

    private static void Carry(ObservedMarks mark, int year, bool isDeclared, PreparationLog log)
    {
        var byOrder = mark.Measure is Measure.Intensity or Measure.Census;
        var what =
            mark.Measure == Measure.Population
                ? Invariant($"women of 1 January {mark.Year}")
                : MeasureNames.Of(mark.Measure, false);
        if (mark.Marks.HasFlag(Marks.Provisional))
        {
            log.Step(year, byOrder, Flag.Provisional, $"The source marks the {what} as provisional.");
        }

        if (mark.Marks.HasFlag(Marks.Estimated))
        {
            log.Step(year, byOrder, Flag.Estimated, $"The source marks the {what} as estimated.");
        }

        if (mark.Marks.HasFlag(Marks.Break))
        {
            log.Step(
                year,
                byOrder,
                Flag.Break,
                Invariant(
                    $"The source marks a break in the "
                        + $"{what}.{(isDeclared ? "" : " The smoother crosses it unless you declare it under breaks.")}"
                ),
                isDeclared ? Severity.Info : Severity.Warning
            );
        }

        if (mark.Marks.HasFlag(Marks.EdgesFolded))
        {
            log.Step(
                year,
                byOrder,
                Flag.EdgesFolded,
                "The source has no women at the youngest or oldest ages. "
                    + "The births there, under 2% of all, are counted at the nearest ages that have women."
            );
        }

        if (mark.Marks.HasFlag(Marks.Incomplete))
        {
            log.Mark(year, byOrder, Flag.MissingData);
        }
    }
}
