namespace FertilityPipeline.Demography;

/// <summary>All the constants that are fitted across countries. A run has the built-in ones.</summary>
/// <param name="TrendByParity">Null in a backtest that scores the methods without parities.</param>
/// <param name="TrendOfRates">For the rates of all orders.</param>
internal sealed record ForecastModel(TrendModel? TrendByParity, TrendModel TrendOfRates)
{
    public static ForecastModel BuiltIn { get; } = new(TrendModel.WithParities, TrendModel.WithoutParities);

    /// <summary>Its numbers, as lists with names.</summary>
    public IEnumerable<(string Part, IReadOnlyList<double> Values)> Parts =>
        [("trend_by_parity", TrendByParity?.Values ?? []), ("trend_of_rates", TrendOfRates.Values)];

    /// <summary>The inverse of <see cref="Parts"/>.</summary>
    public static ForecastModel Of(ILookup<string, double> parts) =>
        new(
            parts.Contains("trend_by_parity") ? TrendModel.Of([.. parts["trend_by_parity"]]) : null,
            TrendModel.Of([.. parts["trend_of_rates"]])
        );
}
