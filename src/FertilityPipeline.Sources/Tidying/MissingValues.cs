using FertilityPipeline.Demography;
using FertilityPipeline.Sources.Cells;

namespace FertilityPipeline.Sources.Tidying;

/// <summary>Decides where a missing value is a gap in the series and where it stands for nothing.</summary>
internal static class MissingValues
{
    public const string Check = "missing_values";

    /// <summary>
    /// For births, rates and all women's exposures. Marks the sets with a gap, and fills births and rates with zeros.
    /// </summary>
    public static List<ScheduleSet> Settle(CountryCells cells, List<ScheduleSet> sets)
    {
        var (first, last) = AgeCoverage.RangeOf(sets);
        first = Math.Max(first, Ages.IndexOf(Ages.FirstRequired));
        last = Math.Min(last, Ages.IndexOf(Ages.LastRequired));
        return sets.ConvertAll(set =>
        {
            if (!set.HasGap && FirstMissing(set, first, last) is { } cell)
            {
                cells.Warn(
                    set.Year,
                    Check,
                    $"The {set.Name} in {set.File.ShortName} are left out: the value at {cell} is missing."
                );
                return set with { HasGap = true };
            }

            foreach (var values in set.Quantity == Quantity.Exposure ? [] : set.Values)
            {
                for (var i = 0; i < values.Length; i++)
                {
                    values[i] = double.IsNaN(values[i]) ? 0 : values[i];
                }
            }

            return set;
        });
    }

    public static void ZeroWhereNoWomen(ScheduleSet births, ScheduleSet? parities)
    {
        for (var order = 0; parities is not null && order < births.Values.Length; order++)
        {
            for (var i = 0; i < Ages.Count; i++)
            {
                if (double.IsNaN(births.Values[order][i]) && parities.Values[order][i] == 0)
                {
                    births.Values[order][i] = 0;
                }
            }
        }
    }

    /// <summary>For intensities and parity exposures, whose blank cells later count as no births.</summary>
    public static bool HasItsMainOrders(CountryCells cells, ScheduleSet set)
    {
        var blank = Array.FindIndex(set.Values, values => Array.TrueForAll(values, double.IsNaN));
        if (blank >= 0 && (blank < HiddenWomen.MainParities || set.Lines[blank].Any(line => line > 0)))
        {
            cells.Warn(
                set.Year,
                Check,
                Invariant(
                    $"The {set.Name} in {set.File.ShortName} "
                        + $"{(blank < HiddenWomen.MainParities ? "are left out: they " : "")}have "
                        + $"no value for parity {blank}."
                )
            );
        }

        return blank is < 0 or >= HiddenWomen.MainParities;
    }

    private static string? FirstMissing(ScheduleSet set, int first, int last)
    {
        for (var order = 0; order < set.Values.Length; order++)
        {
            for (var i = first; i <= last; i++)
            {
                if (double.IsNaN(set.Values[order][i]) && set.Lines[order][i] > 0)
                {
                    return set.Cell(order, i);
                }
            }
        }

        return null;
    }
}
