using FertilityPipeline.Demography.Figures;
using FertilityPipeline.Demography.Indicators;
using FertilityPipeline.Demography.Options;
using FertilityPipeline.Demography.Preparation;
using FertilityPipeline.Demography.Projections;
using FertilityPipeline.Engine.Configuration;

namespace FertilityPipeline.Engine.Sweeps;

/// <summary>
/// The figures that a pack holds of each setting: those of cohorts if it names methods, and else those of periods.
/// </summary>
internal sealed class PackSelection
{
    private readonly string[] _methods;
    private readonly int[] _baseYears;
    private readonly bool _rivalsInEveryYear;
    private readonly PeriodFigures _periods;
    private readonly CohortFigures _cohorts;

    /// <summary>Those with any figure. They are the same under all of a pack's settings.</summary>
    private int[]? _years;

    public PackSelection(CountryData country, Settings settings, IReadOnlyList<Scenario> scenarios)
    {
        var indicators = settings.SelectedIndicators();
        _methods = settings.SelectedMethods();
        _baseYears = settings.SelectsYears() ? settings.SelectedYears() : [];
        _rivalsInEveryYear = IsOfCohorts && settings.WantsRivalsInEveryYear();
        (_periods, _cohorts) = (new(country, indicators), new(country, indicators));
        var steps = IsOfCohorts
            ? _methods.Select(method => ProjectionMethods.StepsOf(method, scenarios))
            : Catalogue.Period.Named(indicators).Select(indicator => indicator.Steps);
        NeedsAdjustment = steps.Any(step => step.HasFlag(Step.Tempo));
    }

    public bool NeedsAdjustment { get; }

    private bool IsOfCohorts => _methods.Length > 0;

    /// <summary>Always in the same order.</summary>
    public void List(FertilityAnalysis analysis, Action<FigureKey, Figure> take)
    {
        if (!IsOfCohorts)
        {
            _years ??= [.. analysis.AllYears.Where(HasFigures).Select(year => year.Data.Year)];
            foreach (var year in analysis.Among(_years))
            {
                _periods.Of(year, take);
            }

            return;
        }

        if (_methods.Contains(ProjectionMethods.Observed))
        {
            _cohorts.Observed(take);
        }

        var methods = _methods.Except([ProjectionMethods.Observed]).Select(analysis.Method).ToList();
        foreach (var baseYear in analysis.Among(_baseYears))
        {
            _cohorts.Projected(baseYear, methods.From(baseYear, _rivalsInEveryYear), level: null, (key, figure, _) =>
                take(key, figure)
            );
        }
    }

    private bool HasFigures(YearMeasures year)
    {
        var hasAny = false;
        _periods.Of(year, (_, _) => hasAny = true);
        return hasAny;
    }
}
