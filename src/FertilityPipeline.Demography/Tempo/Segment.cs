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
        for (var from = surface.FirstYear; from <= surface.LastYear; )
        {
            var last = LastBeforeBreak(surface, from, breaks);
            var hasMoments = new bool[last - from + 1];
            for (var t = 0; t < hasMoments.Length; t++)
            {
                hasMoments[t] = surface[from + t] is { } schedule && HasSpread(schedule, window);
            }

            segments.Add(new Segment(from, hasMoments));
            from = last + 1;
            while (from < surface.LastYear && surface[from] is null)
            {
                from++;
            }
        }

        return segments;
    }

    private static int LastBeforeBreak(IntensitySurface surface, int from, IReadOnlyList<int> breaks)
    {
        var last = surface.LastYear;
        for (var i = 0; i < breaks.Count; i++)
        {
            last = breaks[i] > from ? Math.Min(last, breaks[i] - 1) : last;
        }

        while (surface[last] is null)
        {
            last--;
        }

        return last;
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
