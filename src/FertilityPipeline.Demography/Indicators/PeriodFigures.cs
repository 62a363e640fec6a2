using FertilityPipeline.Demography.Figures;
using FertilityPipeline.Demography.Preparation;

namespace FertilityPipeline.Demography.Indicators;

/// <summary>Lists a year's figures of some indicators, always in the same order.</summary>
/// <param name="country">Gives the orders.</param>
/// <param name="indicators">Null for all.</param>
internal sealed class PeriodFigures(CountryData country, IReadOnlyCollection<string>? indicators)
{
    private readonly (BirthIndicator Indicator, BirthOrder? Order, string Label)[] _ofBirths = Catalogue
        .Period.Named(indicators)
        .OfType<BirthIndicator>()
        .ByOrder(country.OrderCount);

    public void Of(YearMeasures measures, Action<FigureKey, Figure> take)
    {
        var year = measures.Data;
        foreach (var (indicator, order, label) in _ofBirths)
        {
            if (indicator.Of(measures, order) is { } figure)
            {
                take(new FigureKey(year.Year, indicator.Name, label), figure);
            }
        }

        foreach (var (declared, key, figure) in country.LifeCourse[year.Year])
        {
            if (indicators?.Contains(declared) ?? true)
            {
                take(key, figure);
            }
        }
    }
}
