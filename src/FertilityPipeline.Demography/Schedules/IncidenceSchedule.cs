using System.Runtime.CompilerServices;

namespace FertilityPipeline.Demography;

/// <summary>Rates of the second kind: births, of one order or of all, over all women of that age.</summary>
public sealed class IncidenceSchedule : AgeSchedule
{
    /// <summary>Creates a schedule from consecutive ages. All other ages are zero.</summary>
    public IncidenceSchedule(int firstAge, ReadOnlySpan<double> rates)
        : base(OnAllAges(firstAge, rates)) { }

    /// <summary>Takes over an array that is known to be valid.</summary>
    internal IncidenceSchedule(double[] values)
        : base(values) { }

    /// <summary>
    /// What a period's rates add to each cohort, where the input tells the cohorts of a square apart.
    /// </summary>
    internal Triangles? ByCohort { get; init; }

    /// <summary>
    /// Null without births at two ages. It is kept, as revisions are measured by adjusting a series again and again.
    /// </summary>
    internal CentralMoments? Shape => field ??= ShapeAnew();

    /// <summary>The births per woman that the cohort year − age has at this age within the year.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal double LowerPart(int index) => ByCohort is { } parts ? parts.Lower[index] : Values[index] / 2;

    /// <summary>The same for the cohort before it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal double UpperPart(int index) => ByCohort is { } parts ? parts.Upper[index] : Values[index] / 2;

    private CentralMoments? ShapeAnew()
    {
        if (Ages.Count - Values.Count(0.0) < 2 || Moments(Ages.Youngest, Ages.Oldest) is not var (mean, spread))
        {
            return null;
        }

        var cubes = 0.0;
        for (var i = 0; i < Ages.Count; i++)
        {
            cubes += Values[i] * Math.Pow(Ages.Midpoint(i) - mean, 3);
        }

        return new(mean, spread * spread, cubes / Total);
    }
}

/// <summary>The mean age of a schedule, and the second and third moments about it.</summary>
internal sealed record CentralMoments(double Mean, double Variance, double Third);
