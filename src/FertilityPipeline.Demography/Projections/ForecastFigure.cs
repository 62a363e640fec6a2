using FertilityPipeline.Demography.Figures;
using FertilityPipeline.Demography.Indicators;
using FertilityPipeline.Demography.Preparation;

namespace FertilityPipeline.Demography.Projections;

/// <summary>
/// A projected <c>tfr</c>, <c>rate</c> or number of <c>births</c>. A null age or order is all together.
/// </summary>
internal readonly record struct ForecastFigure(int Year, int? Age, BirthOrder? Order, string Indicator, Figure Figure)
{
    public const string Tfr = "tfr";
    public const string Rate = "rate";
    public const string Births = "births";

    /// <summary>
    /// Populations often run from 15 to 49, which loses a few births. Losing more than this share would mislead.
    /// </summary>
    private const double MostUncovered = 0.005;

    /// <summary>
    /// Null but for all orders together, under a method that has intervals. Births are as uncertain as their rates: the
    /// women are taken as known.
    /// </summary>
    public Interval? IntervalUnder(PeriodForecast forecast, int baseYear, double level) =>
        Order is null ? LogErrors.Around(Figure.Value, forecast.ErrorAt?.Invoke(Year - baseYear, Age), level) : null;

    /// <summary>One year's figures. There are births only if its women are known.</summary>
    public static IEnumerable<ForecastFigure> Of(PeriodForecast forecast, int baseYear, int year, FutureWomen? women)
    {
        foreach (var order in forecast.Orders)
        {
            var rates = forecast.RatesAhead(year - baseYear, order);
            var flags = forecast.FlagsOf(order);
            yield return new(
                year,
                null,
                order,
                Tfr,
                Possible.Fertility.Checked(Figure.Of(rates.Total, flags), order is not null)
            );
            for (var age = Ages.Youngest; age <= Ages.Oldest; age++)
            {
                yield return new(year, age, order, Rate, Figure.Of(rates[age], flags));
            }

            foreach (var (age, births) in women is null ? [] : BirthsTo(women, rates, flags | women.Flags))
            {
                yield return new(year, age, order, Births, births);
            }
        }
    }

    /// <summary>At each age, and then at all.</summary>
    private static IEnumerable<(int? Age, Figure Births)> BirthsTo(
        FutureWomen women,
        IncidenceSchedule rates,
        Flag flags
    )
    {
        var unknown = Figure.Missing(flags | Flag.MissingData);
        double total = 0,
            uncoveredRates = 0;
        for (var age = Ages.Youngest; age <= Ages.Oldest; age++)
        {
            var exposure = women.Exposure[Ages.IndexOf(age)];
            var births = double.IsNaN(exposure) ? 0 : rates[age] * exposure;
            var isKnown = !double.IsNaN(exposure) || rates[age] == 0;
            total += births;
            uncoveredRates += isKnown ? 0 : rates[age];
            yield return (age, isKnown ? Figure.Of(births, flags) : unknown);
        }

        yield return (
            null,
            uncoveredRates > MostUncovered * rates.Total
                ? unknown
                : Figure.Of(total, uncoveredRates > 0 ? unknown.Flags : flags)
        );
    }
}
