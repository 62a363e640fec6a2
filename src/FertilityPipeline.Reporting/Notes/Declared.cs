using FertilityPipeline.Demography.Figures;
using FertilityPipeline.Demography.Observations;
using FertilityPipeline.Demography.Options;
using FertilityPipeline.Engine.Configuration;
using FertilityPipeline.Engine.Runs;

namespace FertilityPipeline.Reporting;

/// <summary>
/// A break, provisional years or a correction in one sentence. A manifest keeps each as several settings.
/// </summary>
/// <param name="Flag">That it puts on the figures.</param>
/// <param name="Years">That it is about.</param>
/// <param name="Text">With its years and its reason.</param>
internal sealed record Declared(Flag Flag, IReadOnlyList<int> Years, string Text)
{
    /// <summary>Whether a setting is a piece of a declaration.</summary>
    public static bool HasKey(string key) =>
        Declarations.IsOne(key.Split('.')[0]) || key.StartsWith(Settings.BreakReasonPrefix, StringComparison.Ordinal);

    public static List<Declared> In(ReleaseCountry country)
    {
        var settings = new Settings(StoredRequest.Completed(country.Settings));
        var breaks = settings.Options.Breaks.Select(year => new Declared(
            Flag.Break,
            [year],
            Invariant($"Break in the series in {year}: {settings[Settings.BreakReasonPrefix + Values.Text(year)]}")
        ));
        var provisional = Declarations
            .ProvisionalYears(settings)
            .GroupBy(year => year.Value, year => year.Key)
            .Select(years => new Declared(
                Flag.Provisional,
                [.. years],
                $"The data of {YearRanges.Of(years)} are provisional: {years.Key}"
            ));
        return [.. breaks, .. provisional, .. Declarations.Corrections(settings).Select(Of)];
    }

    private static Declared Of(Correction correction)
    {
        var age = correction.Age is { } ages ? $" at age {ages}" : "";
        var order = correction.Order is { } orders ? $", birth order {orders}" : "";
        var change = correction switch
        {
            { Value: { } value, Was: { } was } => $"changed from {Values.Text(was)} to {Values.Text(value)}",
            { Value: { } value } => $"set to {Values.Text(value)}",
            { Factor: { } factor } => $"multiplied by {Values.Text(factor)}",
            { DropsOrdersOnly: true } => "birth orders left out",
            _ => "left out",
        };
        var (first, last) = correction.Years;
        return new(
            Flag.Corrected,
            [.. Enumerable.Range(first, last - first + 1)],
            $"Correction of the {correction.Of} of {correction.Years}{age}{order}, {change}: {correction.Reason}"
        );
    }
}
