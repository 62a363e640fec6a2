using FertilityPipeline.Demography.Figures;
using FertilityPipeline.Demography.Observations;

namespace FertilityPipeline.Demography.Preparation;

/// <summary>
/// Looks for years that stand apart from those around them, as do those whose births are only partly reported.
/// </summary>
internal static class LevelJumps
{
    public const string Name = "level_jump";

    /// <summary>
    /// From one year to the next. Japan's TFR was a quarter lower in 1966, and Romania's, which doubled in 1967,
    /// stayed high.
    /// </summary>
    private const double LargestRatio = 1 / 0.6;

    /// <summary>The last year has no later one to clear it, and is the one that is most often incomplete.</summary>
    private const double LowestLastYear = 0.8;

    /// <summary>How many times the last year's fall exceeds each of the three changes before it.</summary>
    private const double Prominence = 2;

    private const double StandardErrors = 5;

    public static void Check(IReadOnlyList<YearData> years, IReadOnlyList<int> breaks, PreparationLog log)
    {
        List<List<YearData>> series = [];
        foreach (var year in years)
        {
            var goesOn =
                series is [.., [.., var before]]
                && before.Year == year.Year - 1
                && !breaks.Contains(year.Year)
                && Ratio(year, before) is not null;
            if (!goesOn)
            {
                series.Add([]);
            }

            series[^1].Add(year);
        }

        // An incomplete last year is no level of its own.
        if (
            series is [.., [.., var previous, var last] latest]
            && TellingRatio(last, previous) is < LowestLastYear and var ratio
            && StandsOut(ratio, latest[..^1])
        )
        {
            log.Step(
                last.Year,
                byOrder: false,
                Flag.PartialYear,
                Invariant(
                    $"Fertility is {100 * (1 - ratio):0}% lower than a year earlier, so the last year looks "
                        + $"incomplete. Leave it out with --years or, if it is whole, declare it under breaks."
                ),
                Severity.Warning
            );
            latest.Remove(last);
        }

        series.ForEach(unbroken => CheckLevels(Levels(unbroken), breaks, log));
    }

    /// <summary>The runs of years between the large steps.</summary>
    private static List<List<YearData>> Levels(List<YearData> series)
    {
        List<List<YearData>> levels =
        [
            [series[0]],
        ];
        foreach (var (before, year) in series.Zip(series.Skip(1)))
        {
            if (TellingRatio(year, before) is > LargestRatio or < 1 / LargestRatio)
            {
                levels.Add([]);
            }

            levels[^1].Add(year);
        }

        return levels;
    }

    /// <summary>A level is in doubt if the series comes back from it, or if it is a lone year at an end.</summary>
    private static void CheckLevels(List<List<YearData>> levels, IReadOnlyList<int> breaks, PreparationLog log)
    {
        bool IsDetour(int index) =>
            index > 0
            && index < levels.Count - 1
            && (Ratio(levels[index][0], levels[index - 1][^1]) > 1)
                == (Ratio(levels[index][^1], levels[index + 1][0]) > 1)
            && levels[index].Count <= levels[index - 1].Count + levels[index + 1].Count;
        foreach (var (index, level) in levels.Index().Where(_ => levels.Count > 1))
        {
            var (neighbour, other) = index == 0 ? (1, levels[1][0]) : (index - 1, levels[index - 1][^1]);
            var isLoneEnd = level.Count == 1 && (index == 0 || index == levels.Count - 1) && !IsDetour(neighbour);
            if ((IsDetour(index) || isLoneEnd) && !breaks.Contains(level[0].Year))
            {
                level.ForEach(year =>
                    log.Doubt(
                        year.Year,
                        byOrder: false,
                        Name,
                        Invariant(
                            $"Fertility is {Ratio(year, other):G2} times that of {other.Year}. "
                                + $"Look for births that are missing or counted twice; "
                                + $"if there are none, declare {level[0].Year} under breaks."
                        )
                    )
                );
            }
            else if (index > 0 && !IsDetour(neighbour) && levels[neighbour].Count > 1)
            {
                log.Note(
                    level[0].Year,
                    Name,
                    Severity.Warning,
                    Invariant(
                        $"Fertility steps to {Ratio(level[0], other):G2} times that of a year earlier, "
                            + $"and stays there. If the coverage changed, declare it under breaks."
                    )
                );
            }
        }
    }

    /// <summary>Of the TFRs, or else of the births, or else of the first births' intensities.</summary>
    private static double? Ratio(YearData year, YearData? other)
    {
        static double? Intensity(YearData? data) => data?.ByOrder.FirstOrDefault()?.Intensities?.Total;
        var ratio =
            year.All.Tfr / other?.All.Tfr
            ?? year.All.TotalBirths / other?.All.TotalBirths
            ?? Intensity(year) / Intensity(other);
        return ratio is double.NaN ? null : ratio;
    }

    /// <summary>1 where the births are so few that the gap can be chance.</summary>
    private static double TellingRatio(YearData year, YearData other)
    {
        var ratio = Ratio(year, other)!.Value;
        var births = year.All.TotalBirths + other.All.TotalBirths;
        return Math.Abs(ratio - 1) / (ratio + 1) < StandardErrors / Math.Sqrt(births ?? double.PositiveInfinity)
            ? 1
            : ratio;
    }

    private static bool StandsOut(double ratio, List<YearData> earlier) =>
        earlier
            .Zip(earlier.Skip(1))
            .TakeLast(3)
            .All(pair => 1 - ratio > Prominence * Math.Abs(Ratio(pair.Second, pair.First)!.Value - 1));
}
