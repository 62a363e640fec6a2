namespace FertilityPipeline.Demography;

/// <summary>All the constants that are fitted across countries. A run has the built-in ones.</summary>
/// <param name="TrendByParity">Null in a backtest that scores the methods without parities.</param>
/// <param name="TrendOfRates">For the rates of all orders.</param>
/// <param name="Blend">The other parts of <c>best</c>.</param>
internal sealed record ForecastModel(TrendModel? TrendByParity, TrendModel TrendOfRates, BlendModel Blend)
{
    public static ForecastModel BuiltIn { get; } =
        new(TrendModel.WithParities, TrendModel.WithoutParities, BlendModel.BuiltIn);

    /// <summary>Its numbers, as lists with names.</summary>
    public IEnumerable<(string Part, IReadOnlyList<double> Values)> Parts =>
        [("trend_by_parity", TrendByParity?.Values ?? []), ("trend_of_rates", TrendOfRates.Values), .. Blend.Parts];

    /// <summary>The inverse of <see cref="Parts"/>.</summary>
    public static ForecastModel Of(ILookup<string, double> parts) =>
        new(
            parts.Contains("trend_by_parity") ? TrendModel.Of([.. parts["trend_by_parity"]]) : null,
            TrendModel.Of([.. parts["trend_of_rates"]]),
            BlendModel.Of(parts)
        );
}
