namespace FertilityPipeline.Demography.Observations;

internal static class YearRanges
{
    /// <summary>Consecutive years or ages as ranges: <c>1956-1989, 2009</c>.</summary>
    public static string Of(IEnumerable<int> years)
    {
        // Within a run of consecutive years, the year less its place stays the same.
        var runs = years.Order().Index().GroupBy(year => year.Item - year.Index, year => year.Item);
        return string.Join(", ", runs.Select(run => new Band(run.First(), run.Last())).Select(Text));
    }

    private static string Text(Band run) =>
        run.First == run.Last ? Invariant($"{run.First}") : Invariant($"{run.First}-{run.Last}");
}
