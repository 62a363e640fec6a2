namespace FertilityPipeline.Demography;

/// <summary>
/// A cohort against a reference cohort, in Lesthaeghe's terms (Ortega and Kohler 2002, §6). CCF = the reference's −
/// postponement + recuperation.
/// </summary>
public readonly record struct CohortLag
{
    /// <summary>The birthday that parts postponement from recuperation.</summary>
    public const int TroughAge = 30;

    /// <summary>Under this lag, in births per woman, a share of it is noise.</summary>
    private const double MinPostponement = 0.01;

    private CohortLag(double postponement, double recuperation) =>
        (Postponement, Recuperation) = (postponement, recuperation);

    /// <summary>The births per woman by which the cohort lags on its 30th birthday.</summary>
    public double Postponement { get; }

    /// <summary>The births per woman that it gains on the reference from then on.</summary>
    public double Recuperation { get; }

    /// <summary>The share of the lag that is made up. Null for a lag under 0.01.</summary>
    public double? RecuperatedShare => Postponement >= MinPostponement ? Recuperation / Postponement : null;

    /// <summary>Compares two cohorts' rates, up to a birthday from the 30th on.</summary>
    public static CohortLag Of(IncidenceSchedule cohort, IncidenceSchedule reference, int exactAge = Ages.Oldest + 1)
    {
        ArgumentNullException.ThrowIfNull(cohort);
        ArgumentNullException.ThrowIfNull(reference);
        ArgumentOutOfRangeException.ThrowIfLessThan(exactAge, TroughAge);
        double Lag(int age) => reference.TotalBefore(age) - cohort.TotalBefore(age);
        return new CohortLag(Lag(TroughAge), Lag(TroughAge) - Lag(exactAge));
    }
}
