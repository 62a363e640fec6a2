using MathNet.Numerics.Statistics;

namespace FertilityPipeline.Demography.Preparation;

/// <summary>
/// Ages a population on by cohort-change ratios (Hamilton and Perry 1962): each cohort grows or shrinks from one age to
/// the next as the cohorts before it lately did, by deaths and migration together.
/// </summary>
/// <param name="byYear">The women at each age from 0 to the oldest, a year apart. An unknown age is NaN.</param>
/// <param name="breaks">No ratio reaches across one.</param>
internal sealed class AgeingWomen(IReadOnlyDictionary<int, Lazy<double[]>> byYear, IReadOnlyList<int> breaks)
{
    /// <summary>Their median passes over a year in which a census or a wave of refugees moved the count.</summary>
    private const int RatiosRead = 5;

    /// <summary>The last year up to this one whose women are given.</summary>
    public int? StartOf(int year) => byYear.Keys.Where(given => given <= year).Max(given => (int?)given);

    /// <summary>By age from 0. Cohorts that the start does not hold are NaN.</summary>
    public double[] In(int year)
    {
        var start = StartOf(year) ?? throw new ArgumentOutOfRangeException(nameof(year));
        var (women, ratios) = (byYear[start].Value, RatiosUntil(start));
        for (var step = start; step < year; step++)
        {
            women = [double.NaN, .. ratios.Zip(women, (ratio, younger) => ratio * younger)];
        }

        return women;
    }

    /// <summary>From each age to the next. Without two years in a row, a cohort keeps its size.</summary>
    private double[] RatiosUntil(int start)
    {
        var years = byYear
            .Keys.Where(year => year <= start && byYear.ContainsKey(year - 1) && !breaks.Contains(year))
            .Order()
            .TakeLast(RatiosRead)
            .ToList();
        double RatioFrom(int age)
        {
            var ratios = years
                .Select(year => byYear[year].Value[age + 1] / byYear[year - 1].Value[age])
                .Where(double.IsFinite)
                .ToList();
            return ratios.Count > 0 ? ratios.Median() : 1;
        }

        return [.. Enumerable.Range(0, Ages.Oldest).Select(RatioFrom)];
    }
}
