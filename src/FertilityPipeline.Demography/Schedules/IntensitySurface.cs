namespace FertilityPipeline.Demography;

/// <summary>The intensities of one parity by year and age. A missing year is a gap.</summary>
public sealed class IntensitySurface
{
    private const int MaxYears = 5000;

    private readonly IntensitySchedule?[] _schedules;
    private readonly double[] _byAge;
    private readonly int _stride;
    private Split? _lastSplit;

    /// <summary>Creates a surface from at least one year's schedule.</summary>
    public IntensitySurface(Parity parity, IReadOnlyDictionary<int, IntensitySchedule> schedulesByYear)
    {
        ArgumentNullException.ThrowIfNull(schedulesByYear);
        int[] years = [.. schedulesByYear.Keys.Order()];
        if (years.Length == 0 || (long)years[^1] - years[0] >= MaxYears)
        {
            throw new ArgumentException($"A surface spans 1 to {MaxYears} years.", nameof(schedulesByYear));
        }

        Parity = parity;
        (Years, FirstYear) = (Array.AsReadOnly(years), years[0]);
        _schedules = new IntensitySchedule?[years[^1] - years[0] + 1];
        _stride = _schedules.Length + Lanes.Block;
        _byAge = new double[Ages.Count * _stride];
        foreach (var (year, schedule) in schedulesByYear)
        {
            _schedules[year - years[0]] = schedule;
            for (var age = 0; age < Ages.Count; age++)
            {
                _byAge[(age * _stride) + year - years[0]] = schedule.Values[age];
            }
        }
    }

    /// <summary>The parity of the women at risk.</summary>
    public Parity Parity { get; }

    /// <summary>The years that have a schedule, in order.</summary>
    public IReadOnlyList<int> Years { get; }

    internal int FirstYear { get; }

    internal int LastYear => FirstYear + _schedules.Length - 1;

    /// <summary>The distance between two ages in <see cref="ByAge"/>.</summary>
    internal int Stride => _stride;

    /// <summary>The schedule of a year, or null in a gap.</summary>
    public IntensitySchedule? this[int year] =>
        (uint)(year - FirstYear) < (uint)_schedules.Length ? _schedules[year - FirstYear] : null;

    /// <summary>
    /// The values from this age and year on, with years side by side for SIMD. A vector may be read past the last year.
    /// </summary>
    internal ReadOnlySpan<double> ByAge(int age, int year) =>
        _byAge.AsSpan((Ages.IndexOf(age) * _stride) + year - FirstYear);

    /// <summary>A sweep asks for the same ones under each of its NVRs.</summary>
    internal List<Segment> Segments(AgeWindow window, IReadOnlyList<int> breaks)
    {
        if (_lastSplit is not { } split || split.Window != window || !split.Breaks.SequenceEqual(breaks))
        {
            _lastSplit = split = new(window, breaks, Segment.Split(this, window, breaks));
        }

        return split.Segments;
    }

    private sealed record Split(AgeWindow Window, IReadOnlyList<int> Breaks, List<Segment> Segments);
}
