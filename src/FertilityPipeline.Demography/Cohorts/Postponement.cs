namespace FertilityPipeline.Demography;

/// <summary>
/// The future of one parity: the base year's adjusted schedule keeps its level and moves on at a steady pace
/// (Kohler and Ortega 2002, Result 6). A pace of zero is "postponement stops".
/// </summary>
public sealed class Postponement
{
    private readonly double[] _cumulated = new double[Ages.Count + 1];

    /// <param name="adjusted">The base year's adjusted intensities.</param>
    /// <param name="meanAge">Their mean age ā, about which the schedule spreads.</param>
    /// <param name="pace">γ and δ from the base date on.</param>
    public Postponement(IntensitySchedule adjusted, double meanAge, Pace pace)
    {
        ArgumentNullException.ThrowIfNull(adjusted);
        Adjusted = adjusted;
        MeanAge = double.IsFinite(meanAge) ? meanAge : throw new ArgumentOutOfRangeException(nameof(meanAge));
        Pace = pace;
        for (var i = 0; i < Ages.Count; i++)
        {
            _cumulated[i + 1] = _cumulated[i] + adjusted.Values[i];
        }
    }

    /// <summary>The base year's adjusted intensities.</summary>
    public IntensitySchedule Adjusted { get; }

    /// <summary>ā in the base year.</summary>
    public double MeanAge { get; }

    /// <summary>γ and δ from the base date on.</summary>
    public Pace Pace { get; }

    /// <summary>
    /// The intensity that would be observed at an exact age some years after the base date (eq. 15). Never negative.
    /// </summary>
    public double Intensity(double exactAge, double yearsAhead)
    {
        var age = StandardAge(exactAge, yearsAhead);
        var r = Pace.Gamma + (Pace.Delta * (exactAge - MeanAge - (Pace.Gamma * yearsAhead)));
        return age is >= Ages.Youngest and < Ages.Oldest + 1
            ? Math.Exp(-Pace.Delta * yearsAhead) * Math.Max(0, 1 - r) * Adjusted[(int)age]
            : 0;
    }

    /// <summary>The age in the base year's schedule that this age then stands for: a − R(a, t) (eq. 12).</summary>
    internal double StandardAge(double exactAge, double yearsAhead)
    {
        var shift = Pace.Gamma * yearsAhead;
        return exactAge
            - shift
            - (Pace.Delta == 0 ? 0 : (exactAge - MeanAge - shift) * (1 - Math.Exp(-Pace.Delta * yearsAhead)));
    }

    /// <summary>The adjusted intensities cumulated to an exact age. Each is constant within its year of age.</summary>
    internal double Cumulated(double exactAge)
    {
        var years = Math.Clamp(exactAge - Ages.Youngest, 0, Ages.Count);
        var whole = Math.Min((int)years, Ages.Count - 1);
        return _cumulated[whole] + ((years - whole) * Adjusted.Values[whole]);
    }
}
