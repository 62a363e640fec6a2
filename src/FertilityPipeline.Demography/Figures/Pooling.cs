namespace FertilityPipeline.Demography.Figures;

internal static class Pooling
{
    /// <summary>Each country's items, and then those of all countries under the key null.</summary>
    public static IEnumerable<IGrouping<string?, T>> ByCountryAndPooled<T>(
        this IEnumerable<T> items,
        Func<T, string?> countryOf
    ) => items.GroupBy(countryOf).Concat(items.GroupBy(_ => default(string)));
}
