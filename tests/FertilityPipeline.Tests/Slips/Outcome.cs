using FertilityPipeline.Demography;
using FertilityPipeline.Demography.Figures;
using FertilityPipeline.Demography.Indicators;
using FertilityPipeline.Engine.Configuration;
using FertilityPipeline.Sources;

namespace FertilityPipeline.Tests.Slips;

/// <summary>What some files of one country give, by the command's own reader and kernel.</summary>
/// <param name="Figures">Of the period table.</param>
/// <param name="Notes">Of the quality table.</param>
/// <param name="Refusal">Why there are none.</param>
internal sealed record Outcome(Dictionary<FigureKey, Figure> Figures, List<QualityNote> Notes, string? Refusal = null)
{
    public Figure this[string indicator, int year = 2003, string order = OrderLabel.All] =>
        Refusal is null ? Figures[new(year, indicator, order)] : throw new InvalidOperationException(Refusal);

    public static Outcome Of(params Sheet[] files) => Of([.. files.Select(file => file.AsSource())]);

    public static Outcome Of(Source[] sources, string[]? indicators = null, string? code = null)
    {
        try
        {
            var reading = SourceReader.Read(
                sources,
                new SourceFilter(code is null ? null : new HashSet<string> { code }),
                threads: 1
            );
            if (reading.Failed is [var failed, ..])
            {
                return new([], [], failed.Problems[0].ToString());
            }

            var (country, notes) = FertilityAnalysis.Prepare(
                Assert.Single(reading.Countries),
                Settings.Default.Options
            );
            var (figures, wanted) = (new Dictionary<FigureKey, Figure>(), new PeriodFigures(country, indicators));
            foreach (var year in new FertilityAnalysis(country, Settings.Default.Options).AllYears)
            {
                wanted.Of(year, figures.Add);
            }

            return new(figures, notes);
        }
        catch (Exception error) when (error is RefusedInputException or BadCountryException)
        {
            return new([], [], error.Message);
        }
    }

    public bool Has(string indicator, int year = 2003, string order = OrderLabel.All) =>
        Figures.GetValueOrDefault(new(year, indicator, order)).Value is not null;

    public string Warning(string check) =>
        Notes.First(note => note.Check == check && note.Severity == Severity.Warning).Message;
}
