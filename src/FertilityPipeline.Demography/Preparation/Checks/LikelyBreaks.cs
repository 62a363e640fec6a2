using FertilityPipeline.Demography.Observations;

namespace FertilityPipeline.Demography.Preparation;

/// <summary>
/// Looks for a step in a calm series, which behaviour does not make and a new definition does: in the mean age (age
/// reached for completed age is half a year), or in the share of first births (order within marriage for biological
/// order).
/// </summary>
internal static class LikelyBreaks
{
    /// <summary>The changes on each side that must be calm, as far as the series has them.</summary>
    private const int Reach = 3;

    /// <summary>How many times a step exceeds every change around it, each taken from their median.</summary>
    private const double Prominence = 3;

    /// <summary>And how many standard errors, where the births are known.</summary>
    private const double StandardErrors = 5;

    public static void Check(IReadOnlyList<YearData> years, IReadOnlyList<int> breaks, PreparationLog log)
    {
        var births = years.ToDictionary(year => year.Year, year => year.All.TotalBirths ?? double.PositiveInfinity);
        foreach (
            var (year, from, to) in Steps(
                years,
                year => year.All.Rates?.MeanAge,
                year => Math.Max(0.35, StandardErrors * 6 * Math.Sqrt(2 / births[year])),
                breaks
            )
        )
        {
            log.Note(
                year,
                "likely_break",
                Severity.Warning,
                Invariant(
                    $"The mean age at birth steps from {from:0.00} to {to:0.00}, unlike the years around. "
                        + $"If the definition of age or the coverage changed, declare it under breaks."
                )
            );
        }

        foreach (
            var (year, from, to) in Steps(
                years,
                FirstBirths,
                year => Math.Max(0.04, StandardErrors * 0.5 * Math.Sqrt(2 / births[year])),
                breaks
            )
        )
        {
            log.Note(
                year,
                "likely_break",
                Severity.Warning,
                Invariant(
                    $"The share of first births steps from {100 * from:0.0}% to {100 * to:0.0}%, "
                        + $"unlike the years around. If the definition of birth order changed, declare it under breaks."
                )
            );
        }
    }

    private static double? FirstBirths(YearData year) =>
        year.ByOrder switch
        {
            [{ Births: not null } first, _, ..] => first.TotalBirths / year.ByOrder.Sum(order => order.TotalBirths),
            [{ Rates: not null } first, _, ..] => first.Tfr / year.ByOrder.Sum(order => order.Tfr),
            _ => null,
        };

    private static IEnumerable<(int Year, double From, double To)> Steps(
        IReadOnlyList<YearData> years,
        Func<YearData, double?> measure,
        Func<int, double> least,
        IReadOnlyList<int> breaks
    )
    {
        var series = years
            .Select(year => (year.Year, Value: measure(year) ?? double.NaN))
            .Where(point => double.IsFinite(point.Value))
            .ToDictionary();
        var changes = series
            .Keys.Where(year => series.ContainsKey(year - 1) && !breaks.Contains(year))
            .ToDictionary(year => year, year => series[year] - series[year - 1]);
        foreach (var (year, change) in changes)
        {
            var around = Enumerable
                .Range(year - Reach, (2 * Reach) + 1)
                .Where(other => other != year && changes.ContainsKey(other))
                .Select(other => changes[other])
                .Order()
                .ToList();
            if (around.Count < Reach || !series.ContainsKey(year - 2))
            {
                continue;
            }

            var trend = around[around.Count / 2];
            var unrest = around.Max(other => Math.Abs(other - trend));
            if (Math.Abs(change - trend) > Math.Max(least(year), Prominence * unrest))
            {
                yield return (year, series[year - 1], series[year]);
            }
        }
    }
}
