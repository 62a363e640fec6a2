namespace FertilityPipeline.Demography.Backtests;

/// <summary>Spans of base years that are scored apart, so that a bad decade cannot hide in a mean.</summary>
internal static class Era
{
    public const string All = "all";

    private const int Years = 5;

    /// <summary>Such as <c>2010-2014</c>.</summary>
    public static string Of(int baseYear)
    {
        var first = baseYear - (baseYear % Years);
        return Invariant($"{first}-{first + Years - 1}");
    }
}
