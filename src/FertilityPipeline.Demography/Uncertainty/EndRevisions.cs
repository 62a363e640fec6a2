using FertilityPipeline.Demography.Figures;
using FertilityPipeline.Demography.Indicators;
using FertilityPipeline.Demography.Preparation;

namespace FertilityPipeline.Demography.Uncertainty;

/// <summary>An indicator's figures that lay this many years before the last one.</summary>
internal readonly record struct EndPlace(string Indicator, string Order, int YearsFromEnd);

/// <summary>How far some figures moved, without and with the sign.</summary>
internal readonly record struct MeanRevision(int Count, double Absolute, double Signed)
{
    public static MeanRevision Pool(IReadOnlyCollection<MeanRevision> parts)
    {
        var count = parts.Sum(part => part.Count);
        return new(
            count,
            parts.Sum(part => part.Count * part.Absolute) / count,
            parts.Sum(part => part.Count * part.Signed) / count
        );
    }
}

/// <summary>
/// How one country's <c>end_of_series</c> figures moved as later years arrived. Its series is ended at each recent year
/// in turn, and the flagged figures are compared with today's, where those are no longer flagged.
/// </summary>
internal sealed class EndRevisions
{
    private const int MaxEndYears = 30;

    /// <summary>A mean of fewer revisions says too little to be shown.</summary>
    private const int MinRevisions = 3;

    private readonly Dictionary<FigureKey, Figure> _today = [];

    /// <summary>Each settled value less the value that was flagged.</summary>
    private readonly Dictionary<EndPlace, List<double>> _changes = [];

    /// <param name="analysis">Of the whole series.</param>
    /// <param name="indicators">Null for all.</param>
    /// <param name="cancellation">Is checked before each earlier end.</param>
    public EndRevisions(
        FertilityAnalysis analysis,
        IReadOnlyCollection<string>? indicators,
        CancellationToken cancellation
    )
    {
        var country = analysis.Country;
        var ends = country
            .Years.Where(year => year.Has(Needs.Intensities, null) || year.Has(Needs.RatesByOrder, null))
            .Select(year => year.Year)
            .ToList();
        if (ends.Count == 0)
        {
            return;
        }

        // A series that ends before a break is not revised by what follows it.
        var from = analysis.Options.Breaks.Where(year => year <= ends[^1]).Append(ends[0]).Max();
        var figures = new PeriodFigures(country, indicators);
        foreach (var year in analysis.AllYears.Where(year => year.Data.Year >= from))
        {
            figures.Of(year, _today.Add);
        }

        var moving = new PeriodFigures(country, [.. Flagged.Select(key => key.Indicator).Distinct()]);
        foreach (var end in ends.Where(year => year >= from).SkipLast(1).TakeLast(MaxEndYears))
        {
            cancellation.ThrowIfCancellationRequested();
            Compare(analysis.WithYears(country.Years.Where(year => year.Year <= end)), end, moving);
        }
    }

    public IEnumerable<(EndPlace Place, MeanRevision Revision)> Measured =>
        _changes.Select(place =>
            (place.Key, new MeanRevision(place.Value.Count, place.Value.Average(Math.Abs), place.Value.Average()))
        );

    private IEnumerable<FigureKey> Flagged => _today.Where(pair => IsMoving(pair.Value)).Select(pair => pair.Key);

    /// <summary>
    /// For each of today's flagged figures, the mean absolute revision of those that once stood in its place.
    /// </summary>
    public IEnumerable<(FigureKey Key, double Revision)> Expected()
    {
        var ends = _today
            .Keys.GroupBy(key => (key.Indicator, key.Order))
            .ToDictionary(series => series.Key, series => series.Max(key => key.Year));
        foreach (var key in Flagged)
        {
            if (
                _changes.GetValueOrDefault(
                    new EndPlace(key.Indicator, key.Order, ends[(key.Indicator, key.Order)] - key.Year)
                ) is
                { Count: >= MinRevisions } changes
            )
            {
                yield return (key, changes.Average(Math.Abs));
            }
        }
    }

    private static bool IsMoving(Figure figure) => figure.Value is not null && figure.Flags.HasFlag(Flag.EndOfSeries);

    /// <summary>
    /// Walks back from the last year for as long as figures are flagged. Only the series that reach that year count.
    /// </summary>
    private void Compare(FertilityAnalysis then, int end, PeriodFigures figures)
    {
        var reachingEnd = new HashSet<(string Indicator, string Order)>();
        foreach (var year in then.AllYears.Reverse())
        {
            var isFlagged = false;
            figures.Of(year, (key, figure) =>
            {
                if (key.Year == end)
                {
                    reachingEnd.Add((key.Indicator, key.Order));
                }

                isFlagged |= IsMoving(figure);
                if (IsMoving(figure) && reachingEnd.Contains((key.Indicator, key.Order)))
                {
                    Record(key, figure.Value!.Value, end);
                }
            });
            if (!isFlagged)
            {
                return;
            }
        }
    }

    private void Record(FigureKey key, double flagged, int end)
    {
        if (_today.GetValueOrDefault(key) is { Value: { } settled } today && !IsMoving(today))
        {
            var place = new EndPlace(key.Indicator, key.Order, end - key.Year);
            _changes.TryAdd(place, []);
            _changes[place].Add(settled - flagged);
        }
    }
}
