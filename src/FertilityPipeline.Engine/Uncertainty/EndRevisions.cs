namespace FertilityPipeline.Engine;

/// <summary>An indicator's figures that lay this many years before the last one.</summary>
internal readonly record struct EndPlace(string Indicator, string Order, int YearsFromEnd);

/// <summary>
/// How one country's <c>end_of_series</c> figures moved as later years arrived. Its series is ended at each recent year in
/// turn, and the flagged figures are compared with today's, where those are no longer flagged.
/// </summary>
internal sealed class EndRevisions
{
    private const int MaxEndYears = 30;

    /// <summary>A mean of fewer revisions says too little to be shown.</summary>
    private const int MinRevisions = 3;

    private readonly Dictionary<FigureKey, Figure> _today = [];

    public EndRevisions(CountryData country, Settings settings, CancellationToken cancellation)
    {
        // A series that ends before a break is not revised by what follows it.
        var breaks = settings.Integers(Settings.BreaksKey);
        var ends = country.Years.Where(year => year.Has(Needs.Intensities, null) || year.Has(Needs.RatesByOrder, null)).Select(year => year.Year).ToList();
        var from = ends.Count == 0 ? int.MaxValue : breaks.Where(year => year <= ends[^1]).Append(ends[0]).Max();
        var selected = Catalogue.Period.Named(settings.SelectedIndicators());
        var adjusts = selected.Exists(indicator => indicator.Steps.HasFlag(Step.Tempo));

        var whole = new Recomputation(country, country.Years, settings, adjusts);
        var figures = new Figures(country, settings.SelectedIndicators());
        foreach (var year in whole.Country.Years.Where(year => year.Year >= from))
        {
            figures.OfPeriod(whole.MeasuresOf(year), _today.Add);
        }

        figures = new Figures(country, [.. Flagged.Select(key => key.Indicator).Distinct()]);
        foreach (var end in ends.Where(year => year >= from).SkipLast(1).TakeLast(MaxEndYears))
        {
            cancellation.ThrowIfCancellationRequested();
            Compare(new Recomputation(country, country.Years.Where(year => year.Year <= end), settings, adjusts), figures);
        }
    }

    /// <summary>Each settled value less the value that was flagged.</summary>
    public Dictionary<EndPlace, List<double>> Changes { get; } = [];

    private IEnumerable<FigureKey> Flagged => _today.Where(pair => IsMoving(pair.Value)).Select(pair => pair.Key);

    /// <summary>For each of today's flagged figures, the mean absolute revision of those that once stood in its place.</summary>
    public IEnumerable<(FigureKey Key, double Revision)> Expected()
    {
        var ends = _today.Keys.GroupBy(key => (key.Indicator, key.Order)).ToDictionary(series => series.Key, series => series.Max(key => key.Year));
        foreach (var key in Flagged)
        {
            if (Changes.GetValueOrDefault(new EndPlace(key.Indicator, key.Order, ends[(key.Indicator, key.Order)] - key.Year)) is { Count: >= MinRevisions } changes)
            {
                yield return (key, changes.Average(Math.Abs));
            }
        }
    }

    private static bool IsMoving(Figure figure) => figure.Value is not null && figure.Flags.HasFlag(Flag.EndOfSeries);

    /// <summary>Walks back from the last year for as long as figures are flagged. Only the series that reach that year count.</summary>
    private void Compare(Recomputation then, Figures figures)
    {
        var end = then.Country.Years[^1].Year;
        var reachingEnd = new HashSet<(string, string)>();
        foreach (var year in then.Country.Years.Reverse())
        {
            var isFlagged = false;
            figures.OfPeriod(then.MeasuresOf(year), (key, figure) =>
            {
                if (key.Year == end)
                {
                    reachingEnd.Add((key.Indicator, key.Order));
                }

                isFlagged |= IsMoving(figure);
                if (IsMoving(figure) && reachingEnd.Contains((key.Indicator, key.Order)) && _today.GetValueOrDefault(key) is { Value: { } settled } today && !IsMoving(today))
                {
                    var place = new EndPlace(key.Indicator, key.Order, end - key.Year);
                    (Changes[place] = Changes.GetValueOrDefault(place) ?? []).Add(settled - figure.Value!.Value);
                }
            });
            if (!isFlagged)
            {
                return;
            }
        }
    }
}
