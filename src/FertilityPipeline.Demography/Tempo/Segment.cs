namespace FertilityPipeline.Demography;

/// <summary>The years of one parity between two breaks, from its first observed year to its last.</summary>
/// <param name="FromYear">The first year.</param>
/// <param name="HasMoments">For each year, whether births at two or more ages give it a mean and a spread.</param>
internal sealed record Segment(int FromYear, bool[] HasMoments)
{
    private const int MinYears = 5;

    public int ToYear => FromYear + HasMoments.Length - 1;

    public bool IsShort => HasMoments.AsSpan().Count(true) < MinYears;

    /// <summary>The means and log spreads before any adjustment, once an equation has taken them.</summary>
    public Tuple<double[], double[]>? Observed { get; set; }

    public static List<Segment> Split(IntensitySurface surface, AgeWindow window, IReadOnlyList<int> breaks)
    {
        var segments = new List<Segment>();
        var years = surface.Years;
        var from = years[0];
        for (var i = 0; i < years.Count; i++)
        {
            var isLast = i == years.Count - 1;
            if (isLast || HasBreak(breaks, years[i], years[i + 1]))
            {
                var hasMoments = new bool[years[i] - from + 1];
                for (var t = 0; t < hasMoments.Length; t++)
                {
                    hasMoments[t] = surface[from + t] is { } schedule && HasSpread(schedule, window);
                }

                segments.Add(new Segment(from, hasMoments));
                from = isLast ? from : years[i + 1];
            }
        }

        return segments;
    }

    private static bool HasBreak(IReadOnlyList<int> breaks, int year, int nextYear)
    {
        for (var i = 0; i < breaks.Count; i++)
        {
            if (breaks[i] > year && breaks[i] <= nextYear)
            {
                return true;
            }
        }

        return false;
    }

    private static bool HasSpread(IntensitySchedule schedule, AgeWindow window)
    {
        var positive = 0;
        foreach (var intensity in schedule.Values[Ages.IndexOf(window.From)..(Ages.IndexOf(window.To) + 1)])
        {
            if (intensity > 0 && ++positive == 2)
            {
                return true;
            }
        }

        return false;
    }
}
