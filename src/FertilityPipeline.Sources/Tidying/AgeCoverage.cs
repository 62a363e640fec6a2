using FertilityPipeline.Demography;
using FertilityPipeline.Sources.Cells;

namespace FertilityPipeline.Sources.Tidying;

/// <summary>The ages for which a file has values in any of a country's years.</summary>
internal static class AgeCoverage
{
    /// <summary>As indices; the first is above the last if there are no values.</summary>
    public static (int First, int Last) RangeOf(List<ScheduleSet> sets)
    {
        var (first, last) = (Ages.Count, -1);
        foreach (var values in sets.SelectMany(s => s.Values))
        {
            if (Array.FindIndex(values, v => !double.IsNaN(v)) is var index and >= 0)
            {
                first = Math.Min(first, index);
                last = Math.Max(last, Array.FindLastIndex(values, v => !double.IsNaN(v)));
            }
        }

        return (first, last);
    }

    public static void WarnIfBirthsAreLost(CountryCells cells, List<ScheduleSet> sets)
    {
        var sums = new double[Ages.Count];
        var covered = new bool[Ages.Count];
        foreach (var values in sets.SelectMany(s => s.Values))
        {
            for (var i = 0; i < Ages.Count; i++)
            {
                covered[i] |= !double.IsNaN(values[i]);
                sums[i] += values[i] > 0 ? values[i] : 0;
            }
        }

        if (
            AbsentAges.WithBirths(age => covered[Ages.IndexOf(age)] ? sums[Ages.IndexOf(age)] : double.NaN).ToList()
            is [var lost, ..]
        )
        {
            var (first, last) = RangeOf(sets);
            var covers = Invariant(
                $"{cells.File.ShortName} covers ages {Ages.Youngest + first} to {Ages.Youngest + last}"
            );
            cells.Notes.Add(AbsentAges.Note(null, Invariant($"{covers} and has nothing at {lost}")));
        }
    }
}
