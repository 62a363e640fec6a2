using FertilityPipeline.Demography.Figures;
using FertilityPipeline.Demography.Indicators;

namespace FertilityPipeline.Demography.Comparisons;

/// <summary>One country's period totals, by the groups of orders in which they are evaluated.</summary>
internal sealed class RivalSeries
{
    public const string Tfr = "tfr";

    private readonly Dictionary<FigureKey, Figure> _figures = [];

    public RivalSeries(FertilityAnalysis analysis)
    {
        var figures = new PeriodFigures(analysis.Country, Indicators);
        foreach (var year in analysis.AllYears)
        {
            figures.Of(year, _figures.Add);
        }
    }

    public static IReadOnlyList<string> Adjusted { get; } =
    ["tfr_ko", "pf", .. RivalIndicators.All.Select(indicator => indicator.Name)];

    public static IReadOnlyList<string> Indicators { get; } = [Tfr, "patfr", .. Adjusted];

    /// <summary>Null where the <c>period</c> table has no row.</summary>
    public Figure? this[string indicator, OrderGroup group, int year]
    {
        get
        {
            var keys = group.Orders.Select(order => new FigureKey(year, indicator, OrderLabel.Of(order))).ToList();
            if (!keys.TrueForAll(_figures.ContainsKey))
            {
                return null;
            }

            var sum = Figure.Sum(keys.Select(key => _figures[key]));
            return group.IsClosed ? sum.AtMostOne() : sum;
        }
    }
}
