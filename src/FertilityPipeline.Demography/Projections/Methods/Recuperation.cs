using FertilityPipeline.Demography.Indicators;
using FertilityPipeline.Demography.Options;

namespace FertilityPipeline.Demography.Projections;

/// <summary>Lesthaeghe's model: cohorts make up a share of what they postponed (Ortega and Kohler 2002, §6).</summary>
internal sealed class Recuperation() : ProjectionMethod("recuperation", "Recuperation model", Step.Orders)
{
    private const int YearsRead = 36;

    public override string Definition =>
        "Cohorts make up from age 30 a share of the births that they had fewer before it than a reference cohort "
        + "(Lesthaeghe's model, in Ortega and Kohler 2002, §6)";

    public override bool NeedsLongSeries => true;

    public override PeriodForecast? Forecast(YearMeasures baseYear) => null;

    public override CohortCompletion? Complete(YearMeasures baseYear)
    {
        var (country, year) = (baseYear.Country, baseYear.Data.Year);
        return RecuperationModel.Fit(country.RatesByYear(null), year) is { } model
            ? CohortCompletion.OfAllOrders(model.ToCome, country.FlagsOf(null, year - YearsRead + 1, year))
            : null;
    }
}
