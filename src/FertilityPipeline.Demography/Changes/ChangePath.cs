using FertilityPipeline.Demography.Figures;
using FertilityPipeline.Demography.Indicators;
using FertilityPipeline.Demography.Observations;
using FertilityPipeline.Demography.Preparation;

namespace FertilityPipeline.Demography.Changes;

/// <summary>
/// The years through which a change is followed. Its split depends on the path: a span of years is the sum of its
/// yearly steps, and two populations, or the two sides of a gap, are one direct step.
/// </summary>
internal sealed class ChangePath
{
    private ChangePath(List<YearMeasures> years, bool ofBirths) => (Years, OfBirths) = (years, ofBirths);

    /// <summary>Those with the figure, from its start to its end, which may be the earlier year.</summary>
    public IReadOnlyList<YearMeasures> Years { get; }

    /// <summary>False for the TFR.</summary>
    public bool OfBirths { get; }

    /// <summary>Those with a value at both ends, the best first.</summary>
    public IEnumerable<SplitMeasure> Measures =>
        SplitMeasure.All.Where(measure =>
            measure.In(Years[0]).Value is not null && measure.In(Years[^1]).Value is not null
        );

    /// <param name="years">All of one population's, in order.</param>
    /// <param name="first">The year that the change is from.</param>
    /// <param name="last">The year that it is to.</param>
    /// <param name="breaks">The years that start a new series.</param>
    /// <param name="ofBirths">False for the TFR.</param>
    /// <exception cref="BadCountryException">An end has no figure, or a break lies between them.</exception>
    public static ChangePath Span(
        IReadOnlyList<YearMeasures> years,
        int first,
        int last,
        IReadOnlyList<int> breaks,
        bool ofBirths
    )
    {
        var (earlier, later) = (Math.Min(first, last), Math.Max(first, last));
        if (earlier == later)
        {
            throw new BadCountryException(Invariant($"Both years are {first}. Give two different ones."));
        }

        var ends = (First: Find(years, first, ofBirths), Last: Find(years, last, ofBirths));
        RefuseBreak(NameOf(ends.First.Country), breaks, first, last);

        var between = years.Where(year =>
            year.Data.Year > earlier && year.Data.Year < later && year.Data.Has(NeedsOf(ofBirths), null)
        );
        return new([ends.First, .. first < last ? between : between.Reverse(), ends.Last], ofBirths);
    }

    /// <exception cref="BadCountryException">One of the breaks lies between the two years.</exception>
    public static void RefuseBreak(string population, IReadOnlyList<int> breaks, int first, int last)
    {
        if (
            breaks.FirstOrDefault(year => year > Math.Min(first, last) && year <= Math.Max(first, last))
            is > 0
                and var crossed
        )
        {
            throw new BadCountryException(
                Invariant(
                    $"{population} has a declared break in {crossed}, so a change across it is partly one of "
                        + $"definition. Take a span that ends by {crossed - 1}, or starts from {crossed}."
                )
            );
        }
    }

    /// <summary>From one population to another, in the same year.</summary>
    /// <exception cref="BadCountryException">
    /// One has no figure, or their tables follow different conventions.
    /// </exception>
    public static ChangePath Between(
        IReadOnlyList<YearMeasures> first,
        IReadOnlyList<YearMeasures> last,
        int year,
        bool ofBirths
    )
    {
        var ends = (First: Find(first, year, ofBirths), Last: Find(last, year, ofBirths));
        return ends.First.Convention == ends.Last.Convention
            ? new([ends.First, ends.Last], ofBirths)
            : throw new BadCountryException(
                "The two populations' tables follow different conventions, which would pass for quantum. "
                    + "Give both the same."
            );
    }

    /// <summary>Each year's change in the TFR since the last that has the measure, never across a break.</summary>
    public static IEnumerable<(int Year, Change Change)> Steps(IReadOnlyList<YearMeasures> years, SplitMeasure measure)
    {
        var known = WithValues(years, measure);
        return from step in known.Zip(known.Skip(1))
            where step.First.Year.Data.Series == step.Second.Year.Data.Series
            let change = Change.Along([step.First, step.Second], measure, ofBirths: false)
            select (
                step.Second.Year.Data.Year,
                change with
                {
                    Flags = change.Flags | FlagsOnTheWay([step.First.Year, step.Second.Year]),
                }
            );
    }

    /// <summary>The years that the measure can split, each with its figure.</summary>
    public static List<(YearMeasures Year, Figure Figure)> WithValues(
        IEnumerable<YearMeasures> years,
        SplitMeasure measure
    ) => [.. years.Select(year => (Year: year, Figure: measure.In(year))).Where(each => each.Figure.Value is not null)];

    /// <summary>Of a path of these years: a gap, or a break that a source marks.</summary>
    public static Flag FlagsOnTheWay(IReadOnlyList<YearMeasures> years)
    {
        var hasGap = years.Zip(years.Skip(1)).Any(step => Math.Abs(step.Second.Data.Year - step.First.Data.Year) > 1);
        var (first, last) = (years[0].Data.Year, years[^1].Data.Year);
        var between = years[0].Country.FlagsOf(null, Math.Min(first, last) + 1, Math.Max(first, last));
        return (hasGap ? Flag.SpansGap : Flag.None) | (between & Flag.Break);
    }

    /// <param name="measure">The name of an adjusted indicator, or <c>tfr</c> for none; null for the best.</param>
    /// <exception cref="BadCountryException">There is no such measure, or an end lacks it.</exception>
    public Change Split(string? measure)
    {
        var chosen = Measures.FirstOrDefault(each => each.Name == (measure ?? each.Name))
            ?? throw Unsupported(measure!);
        var known = WithValues(Years, chosen);
        var change = Change.Along(known, chosen, OfBirths);
        return change with { Flags = change.Flags | FlagsOnTheWay(known.ConvertAll(each => each.Year)) };
    }

    private static Needs NeedsOf(bool ofBirths) => ofBirths ? Needs.Rates | Needs.Births : Needs.Rates;

    private static string NameOf(CountryData country) => country.Code.Length > 0 ? country.Code : "The population";

    private static YearMeasures Find(IReadOnlyList<YearMeasures> years, int year, bool ofBirths)
    {
        var usable = years.Where(each => each.Data.Has(NeedsOf(ofBirths), null)).ToList();
        if (usable.Find(each => each.Data.Year == year) is { } found)
        {
            return found;
        }

        var (name, what) = (
            years.Count > 0 ? NameOf(years[0].Country) : "The population",
            ofBirths ? "births with their women" : "TFR"
        );
        var others = usable.Count > 0 ? $" Choose among {YearRanges.Of(usable.Select(each => each.Data.Year))}." : "";
        throw new BadCountryException(Invariant($"{name} has no {what} in {year}.{others}"));
    }

    private BadCountryException Unsupported(string measure)
    {
        var offered = string.Join(", ", Measures.Select(each => each.Name));
        if (SplitMeasure.All.FirstOrDefault(each => each.Name == measure) is not { } known)
        {
            return new($"No change is split by '{measure}'. Choose among {offered}.");
        }

        var end = known.In(Years[0]).Value is null ? Years[0] : Years[^1];
        return new(
            Invariant(
                $"{NameOf(end.Country)} has no {measure} in {end.Data.Year} ({known.In(end).Flags.ToText()}). "
                    + $"Choose among {offered}."
            )
        );
    }
}
