using FertilityPipeline.Demography.Changes;
using FertilityPipeline.Demography.Figures;

namespace FertilityPipeline.Demography.Comparisons;

/// <summary>The few figures of a year by which countries are set side by side.</summary>
internal sealed record Headlines(IReadOnlyList<double?> Values, Flag Flags)
{
    /// <summary>What the <c>Values</c> are.</summary>
    public static IReadOnlyList<(string Indicator, string Order)> Keys { get; } =
    [
        ("tfr", OrderLabel.All),
        ("tfr_ko", OrderLabel.All),
        ("pf", OrderLabel.All),
        ("tempo_effect", OrderLabel.All),
        ("parity_effect", OrderLabel.All),
        ("mab", "1"),
        ("childless", OrderLabel.All),
    ];

    /// <summary>The best adjusted measure that has a value, if any has.</summary>
    public (string Measure, Figure Figure)? Best { get; private init; }

    /// <summary>From all of one year's figures.</summary>
    public static Headlines Of(IReadOnlyDictionary<(string Indicator, string Order), Figure> year)
    {
        var absent = Figure.Missing(year.ContainsKey(("pf", OrderLabel.All)) ? Flag.MissingData : Flag.NoParityData);
        var figures = Keys.Select(key => year.GetValueOrDefault(key, absent)).ToList();
        var ofTfr = year.ContainsKey(("tfr", OrderLabel.All)) ? Flag.None : Flag.MissingData;
        return new(
            figures.ConvertAll(figure => figure.Value),
            figures.Aggregate(ofTfr, (flags, figure) => flags | figure.Flags)
        )
        {
            Best = SplitMeasure
                .All.Where(measure => measure.IsAdjusted)
                .Select(measure =>
                    ((string, Figure Figure)?)
                        (measure.Name, year.GetValueOrDefault((measure.Name, OrderLabel.All), absent))
                )
                .FirstOrDefault(best => best!.Value.Figure.Value is not null),
        };
    }
}
