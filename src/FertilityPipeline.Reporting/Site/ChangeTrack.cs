using FertilityPipeline.Demography;
using FertilityPipeline.Demography.Changes;
using FertilityPipeline.Demography.Figures;

namespace FertilityPipeline.Reporting;

/// <summary>
/// The change in a population's TFR since its first year with one measure, summed up to each later such year. The split
/// of any span is then a difference of two entries, and is that of <c>decompose</c>, whose steps these are. The table
/// <c>decomposition</c> would not do: it lacks some measures, and does not tell the flags of a step's two ends apart.
/// </summary>
/// <param name="Measure">The indicator's name.</param>
/// <param name="Parts">Empty without an adjustment.</param>
/// <param name="Ages">The groups of ages.</param>
/// <param name="Orders">Empty without an adjustment.</param>
/// <param name="Years">Those in which the measure has a value.</param>
internal sealed record ChangeTrack(
    string Measure,
    IReadOnlyList<string> Parts,
    IReadOnlyList<string> Ages,
    IReadOnlyList<string> Orders,
    IReadOnlyList<ChangeTrack.Entry> Years
)
{
    private const int Decimals = 8;

    /// <summary>In the order in which a measure is preferred. One that has under two years splits nothing.</summary>
    public static IEnumerable<ChangeTrack> AllOf(FertilityAnalysis analysis, bool isStale)
    {
        var years = analysis.AllYears.ToList();
        foreach (var measure in SplitMeasure.All)
        {
            var known = ChangePath.WithValues(years, measure);
            if (known.Count < 2)
            {
                continue;
            }

            var steps = known
                .Zip(known.Skip(1), (before, after) => Change.Along([before, after], measure, ofBirths: false).Cells)
                .ToList();
            var sums = new double[MarginsOf(steps[0]).Count()];
            List<Entry> entries = [];
            foreach (var (index, (year, figure)) in known.Index())
            {
                var onTheWay = Flag.None;
                if (index > 0)
                {
                    sums = [.. sums.Zip(MarginsOf(steps[index - 1]), (sum, step) => sum + step)];
                    onTheWay = ChangePath.FlagsOnTheWay([known[index - 1].Year, year]);
                }

                entries.Add(
                    new(
                        year.Data.Year,
                        Math.Round(Change.TotalOf(year.Data, ofBirths: false), Decimals),
                        (figure.Flags | (isStale ? Flag.Stale : Flag.None)).ToText(),
                        onTheWay.ToText(),
                        Array.ConvertAll(sums, sum => Math.Round(sum, Decimals))
                    )
                );
            }

            yield return new(measure.Name, steps[0].Parts, ChangeCells.AgeGroups, steps[0].Columns, entries);
        }
    }

    private static IEnumerable<double> MarginsOf(ChangeCells cells) =>
        cells
            .Parts.DefaultIfEmpty(ChangeCells.All)
            .SelectMany(part =>
                ChangeCells
                    .AgeGroups.Select(age => cells[part, age])
                    .Concat(cells.Columns.Select(order => cells[part, ChangeCells.All, order]))
            );

    /// <param name="Year">The calendar year.</param>
    /// <param name="Tfr">Its TFR.</param>
    /// <param name="Flags">Of a span that starts or ends in it.</param>
    /// <param name="StepFlags">Of a span that holds the step from the entry before.</param>
    /// <param name="Sums">For each part in turn: each group of ages, and then each order.</param>
    internal sealed record Entry(int Year, double Tfr, string Flags, string StepFlags, double[] Sums);
}
