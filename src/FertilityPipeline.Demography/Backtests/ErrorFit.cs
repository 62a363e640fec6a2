using FertilityPipeline.Demography.Projections;

namespace FertilityPipeline.Demography.Backtests;

/// <summary>
/// Measures the errors that <c>best</c> makes on its precedents, which set the widths of its intervals.
/// </summary>
internal static class ErrorFit
{
    /// <summary>The scale is that of the Laplace distribution which has this quantile right.</summary>
    private const double Level = 0.9;

    /// <summary>The years after which an error counts half.</summary>
    private const double HalfLife = 4;

    /// <summary>Errors that became known this long before the latest weigh too little to be worth computing.</summary>
    private const int YearsRead = 45;

    private const int FewestCases = 10;

    /// <param name="precedents">Those that the fit may know.</param>
    /// <param name="knownBy">The last year whose outcomes it may know.</param>
    /// <param name="model">Fitted on the same. If it is by parity, so are the forecasts that are measured.</param>
    /// <param name="isForAnyEra">
    /// False if the widths are for the years that follow, so that the latest errors count most.
    /// </param>
    public static ErrorSizes Of(IReadOnlyList<Precedent> precedents, int knownBy, ForecastModel model, bool isForAnyEra)
    {
        var alike = precedents.Where(each => model.TrendByParity is null || each.Blend.ByParity is not null).ToList();
        var latest = alike.Max(each => (int?)each.BaseYear);
        var errors = alike
            .Where(each => isForAnyEra || each.BaseYear > latest - YearsRead)
            .SelectMany(each => ErrorsOf(each, knownBy, model))
            .ToLookup(error => (error.Horizon, error.Age));
        double? Scale(int? horizon, int? age) =>
            ScaleOf([.. errors[(horizon, age)]], isForAnyEra ? double.PositiveInfinity : HalfLife);
        var cohorts = TrendModel.ScoredAges.Select(age => Scale(null, age)).ToList();
        var periods = ErrorSizes
            .Horizons.Select(years =>
                ErrorSizes.RateAges.Select(age => Scale(years, age)).Prepend(Scale(years, null)).ToList()
            )
            .TakeWhile(sizes => !sizes.Contains(null));
        return new(
            cohorts.Contains(null) ? [] : [.. cohorts.OfType<double>()],
            [.. periods.SelectMany(sizes => sizes.OfType<double>())]
        );
    }

    private static IEnumerable<Error> ErrorsOf(Precedent precedent, int knownBy, ForecastModel model)
    {
        var (blend, baseYear) = (precedent.Blend, precedent.BaseYear);
        var ratesAhead = blend.Rates(model);

        // The floor keeps an age with hardly any births from having a boundless error.
        double Size(double projected, double observed, double? unrest = null) =>
            Math.Abs(Math.Log((projected + 1e-5) / (observed + 1e-5))) / (unrest ?? blend.Unrest);
        foreach (var cohort in precedent.Cohorts(knownBy, byParity: false))
        {
            var years = Tally.CutAge - cohort.Age;
            var toCome = CohortHistory.ToCome(ahead => ratesAhead(Math.Min(ahead, years)), -cohort.Age, baseYear: 0);
            yield return new(
                null,
                cohort.Age,
                baseYear + years,
                Size(toCome.TotalBefore(Tally.CutAge), cohort.Observed - cohort.Past, blend.UnrestFor(cohort.Age))
            );
        }

        foreach (var years in ErrorSizes.Horizons.Where(years => baseYear + years <= knownBy))
        {
            if (precedent.Later[years - 1] is not { } observed)
            {
                continue;
            }

            var projected = ratesAhead(years);
            yield return new(years, null, baseYear + years, Size(projected.Total, observed.Total));
            foreach (var age in ErrorSizes.RateAges)
            {
                yield return new(years, age, baseYear + years, Size(projected[age], observed[age]));
            }
        }
    }

    private static double? ScaleOf(List<Error> errors, double halfLife)
    {
        if (errors.Count < FewestCases)
        {
            return null;
        }

        var latest = errors.Max(error => error.KnownIn);
        double Weight(Error error) => Math.Pow(0.5, (latest - error.KnownIn) / halfLife);
        var left = Level * errors.Sum(Weight);
        var quantile = errors.OrderBy(error => error.Size).First(error => (left -= Weight(error)) <= 0).Size;
        return quantile / -Math.Log(1 - Level);
    }

    /// <summary>Of a cohort if it has no horizon, and of the TFR if it has no age.</summary>
    private readonly record struct Error(int? Horizon, int? Age, int KnownIn, double Size);
}
