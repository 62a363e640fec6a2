using FertilityPipeline.Demography.Figures;
using FertilityPipeline.Demography.Indicators;
using FertilityPipeline.Demography.Observations;
using FertilityPipeline.Demography.Options;
using FertilityPipeline.Demography.Preparation;
using FertilityPipeline.Demography.Projections;

namespace FertilityPipeline.Demography;

// The chain from observations to measures is wired here, and nowhere else. Runs, sweeps, backtests, draws and the
// library all take it, and so agree.
public sealed partial class FertilityAnalysis
{
    private readonly Lazy<CountryTempo> _tempo;

    /// <param name="country">Prepared under the same options.</param>
    /// <param name="options">Each is read when a figure first needs it.</param>
    /// <param name="solved">The adjustment, if it is known already.</param>
    internal FertilityAnalysis(CountryData country, IAnalysisOptions options, CountryTempo? solved = null)
    {
        (Country, Options) = (country, options);
        _tempo = solved is null ? new(() => Solve(Smooth()), LazyThreadSafetyMode.None) : new(solved);
    }

    internal CountryData Country { get; }

    internal IAnalysisOptions Options { get; }

    internal CountryTempo Tempo => _tempo.Value;

    internal IEnumerable<YearMeasures> AllYears => Country.Years.Select(MeasuresOf);

    /// <summary>Ours, and the user's scenarios.</summary>
    internal IReadOnlyList<ProjectionMethod> Methods => field ??= ProjectionMethods.With(Options.Scenarios);

    /// <summary>
    /// Observations as births, rates and intensities, with notes on what was done and on what they cannot give.
    /// </summary>
    /// <exception cref="BadCountryException">They cannot be right, or a correction does not fit them.</exception>
    internal static (CountryData Country, List<QualityNote> Notes) Prepare(
        CountryObservations observations,
        IAnalysisOptions options
    )
    {
        var prepared = new CountryPreparation(observations, options);
        var lifeCourse =
            from indicator in Catalogue.Period.OfType<LifeCourseIndicator>()
            from row in indicator.Compute(prepared.LifeCourse)
            select new LifeCourseFigure(
                indicator.Name,
                row.Key,
                indicator.Range.Checked(row.Figure, row.Key.Order != OrderLabel.All)
            );
        var country = new CountryData(
            observations.Country,
            prepared.OrderCount,
            prepared.Years,
            [.. lifeCourse],
            options.Breaks
        );
        var notes = prepared
            .Notes.Concat(Coverage.Notes(country, prepared.ObservedYears))
            .Concat(MissingInputs.Notes(country, prepared.Observations));
        if (observations.Months.Count > 0)
        {
            var nowcast = new Nowcast(country, observations, options);
            (country, notes) = (country.With([.. nowcast.Figures()]), notes.Concat(nowcast.Notes()));
        }

        return (country, [.. observations.Notes, .. notes.Distinct()]);
    }

    internal ILookup<BirthOrder, SmoothedMoments> Smooth() => CountryTempo.Smooth(Country, Options.Tempo);

    internal CountryTempo Solve(ILookup<BirthOrder, SmoothedMoments> smoothed) =>
        CountryTempo.Solve(Country, Options.Tempo, smoothed);

    /// <summary>Those of these years that the country has.</summary>
    internal IEnumerable<YearMeasures> Among(IEnumerable<int> years) => Country.Among(years).Select(MeasuresOf);

    /// <exception cref="ArgumentException">There is no such method or scenario.</exception>
    internal ProjectionMethod Method(string method) =>
        Methods.FirstOrDefault(known => known.Name == method)
        ?? throw new ArgumentException(
            $"There is no method '{method}'. There are: {string.Join(", ", Methods.Select(known => known.Name))}.",
            nameof(method)
        );

    /// <summary>The same chain on other data: a draw, or the series as it once stood.</summary>
    internal FertilityAnalysis WithYears(IEnumerable<YearData> years) =>
        new(Country.WithYears(years, Options.Breaks), Options);

    /// <summary>The same prepared data under other options. The adjustment is kept if they do not change it.</summary>
    internal FertilityAnalysis Under(IAnalysisOptions options) =>
        new(Country, options, _tempo.IsValueCreated && options.Tempo.GivesSameAs(Options.Tempo) ? Tempo : null);

    private YearMeasures MeasuresOf(YearData year) => new(Country, year, Options, _tempo);
}
