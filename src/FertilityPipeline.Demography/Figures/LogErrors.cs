namespace FertilityPipeline.Demography.Figures;

internal static class LogErrors
{
    /// <summary>For log errors that follow a Laplace distribution, whose scale is their mean size.</summary>
    public static Interval? Around(double? value, double? scale, double level) =>
        value is { } centre && scale is { } size && Math.Pow(1 - level, -size) is var factor
            ? new Interval(centre / factor, centre * factor)
            : null;
}
