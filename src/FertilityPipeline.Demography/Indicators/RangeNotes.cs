using FertilityPipeline.Demography.Figures;
using FertilityPipeline.Demography.Observations;

namespace FertilityPipeline.Demography.Indicators;

/// <summary>
/// Gathers one country's figures that lie outside their ranges, and gives a warning for each year and cause.
/// </summary>
/// <param name="catalogue">That of the figures' table.</param>
internal sealed class RangeNotes(IReadOnlyList<Indicator> catalogue)
{
    private readonly Dictionary<(int? Year, string Cause), (string Example, HashSet<FigureKey> Keys)> _outside = [];

    public IEnumerable<QualityNote> Notes =>
        from each in _outside
        let others = each.Value.Keys.Count - 1
        let likewise = others == 0
            ? ""
            : Invariant($", as {(others == 1 ? "is 1 other figure" : $"are {others} other figures")}")
        select new QualityNote(
            each.Key.Year,
            "implausible_figure",
            Severity.Warning,
            $"{each.Value.Example}{likewise}. The likely cause is {each.Key.Cause}."
        );

    public void See(FigureKey key, Figure figure)
    {
        if ((figure.Flags & Flag.Implausible) != 0)
        {
            Note(key, figure);
        }
    }

    private void Note(FigureKey key, Figure figure)
    {
        // The rows of a user's own event have its name after a colon.
        var declared = catalogue.First(indicator => indicator.Name == key.Indicator.Split(':')[0]);
        var range = declared.Range;
        var isOfOneOrder = key.Order != OrderLabel.All;
        if (range.Excludes(figure, isOfOneOrder))
        {
            var hasMethod = !string.IsNullOrEmpty(key.Method);
            var of = declared is CohortIndicator ? "the cohort of " : "";
            var place = (hasMethod ? key.BaseYear : key.Year, CauseOf(key, figure) ?? range.LikelyCause);
            var (min, max) = range.Bounds(isOfOneOrder);
            var subject =
                key.Indicator
                + (isOfOneOrder ? $" of order {key.Order}" : "")
                + (hasMethod ? Invariant($" for {of}{key.Year} ({key.Method})") : "");
            _outside.TryAdd(
                place,
                (Invariant($"At {figure.Value:G4}, {subject} is outside its possible range ({min:G} to {max:G})"), [])
            );
            _outside[place].Keys.Add(key);
        }
    }

    /// <summary>Where the figure itself tells more than its indicator does.</summary>
    private static string? CauseOf(FigureKey key, Figure figure) =>
        figure.Flags switch
        {
            var flags when flags.HasFlag(Flag.SparseData) => "too few births or women",
            var flags when (flags & (Flag.Capped | Flag.ExtremeTempo)) != 0 =>
                "a change of timing too sudden for the method",
            _ when key.BaseYear is not null => "a trend or a pace that is carried too far, or a fault in the base year",
            _ => null,
        };
}
