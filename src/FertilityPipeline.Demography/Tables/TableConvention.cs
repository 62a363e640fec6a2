namespace FertilityPipeline.Demography;

/// <summary>How a fertility table turns intensities into births.</summary>
public enum TableConvention
{
    /// <summary>Ortega and Kohler 2002, eq. 6–8: q = 1 − exp(−m), and at most one birth a year.</summary>
    Papers,

    /// <summary>The same in two steps a year (their footnote 23).</summary>
    HalfYear,

    /// <summary>The Human Fertility Database's: q = m / (1 + m/2), and births from the person-years lived.</summary>
    Hfd,
}
