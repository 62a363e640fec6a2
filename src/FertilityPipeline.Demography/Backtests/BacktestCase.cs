using FertilityPipeline.Demography.Figures;

namespace FertilityPipeline.Demography.Backtests;

/// <summary>A cohort, by its age in a base year.</summary>
internal readonly record struct CaseKey(string Country, int BaseYear, int Age);

/// <summary>
/// What one method made of a cohort's births before 40, and what they came to. <c>Projected</c> is null where the
/// method gave nothing.
/// </summary>
internal sealed record BacktestCase(
    CaseKey Key,
    string Method,
    string Setting,
    double Past,
    double Observed,
    double? Projected,
    Interval? Interval = null
);
