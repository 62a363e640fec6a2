namespace FertilityPipeline.Demography.Backtests;

/// <summary>What the constants of a backtest may know.</summary>
internal enum Refit
{
    /// <summary>They are the built-in ones.</summary>
    Never,

    /// <summary>All years of the other countries.</summary>
    OtherCountries,

    /// <summary>The outcomes of all countries that were known at the end of the base year.</summary>
    RealTime,
}

/// <summary>Constants, and the number of countries whose cohorts they were fitted on: 0 if they were not.</summary>
/// <param name="Model">The constants.</param>
/// <param name="Countries">Their number.</param>
/// <param name="LeftOut">The country that they are for, and have not seen.</param>
/// <param name="KnownBy">The base year that they are for, and the last that they have seen.</param>
internal sealed record Fit(ForecastModel Model, int Countries, string? LeftOut = null, int? KnownBy = null)
{
    /// <summary>Whether it is fitted on everything, and so scores nothing.</summary>
    public bool IsOfAll => LeftOut is null && KnownBy is null;

    public bool IsFor(string country, int baseYear) => LeftOut == country || KnownBy == baseYear;
}
