using FertilityPipeline.Demography.Observations;

namespace FertilityPipeline.Demography.Preparation;

/// <summary>One measure of one year by single age and order, with the tables that it rests on.</summary>
/// <param name="Squares">By order; a single one for all orders together.</param>
/// <param name="Parts">The same by cohort, if the input tells the cohorts apart.</param>
/// <param name="Tables">For the record of the steps.</param>
internal sealed record Shaped(double[][] Squares, Triangles[]? Parts, IReadOnlyList<SingleAges> Tables)
{
    public Shaped(Triangles[] parts, params SingleAges[] tables)
        : this(Array.ConvertAll(parts, part => part.Squares), parts, tables) { }

    /// <summary>What it was made from, if not from squares of the same measure.</summary>
    public string? Origin { get; init; }
}

/// <summary>Finds a country's raw tables by measure and year, and gives each shape as Lexis squares.</summary>
internal sealed class LexisShapes(IEnumerable<RawTable> tables)
{
    private readonly Dictionary<(Measure, Shape, int, bool), Lazy<SingleAges>> _tables = tables
        .Where(table => table.Measure != Measure.Census)
        .ToDictionary(
            table => (table.Measure, table.Shape, table.Year, table.OrderCount > 0),
            table => new Lazy<SingleAges>(() => new SingleAges(table))
        );

    public Shaped? Squares(Measure measure, int year, bool byOrder, double[]? women = null, double[]? pattern = null) =>
        Find(measure, Shape.Square, year, byOrder) is { } table
            ? new Shaped(table.Split(women, pattern), null, [table])
            : null;

    /// <summary>From whichever shape by cohort the year has.</summary>
    /// <param name="measure">Births, rates, exposures or intensities.</param>
    /// <param name="year">The calendar year.</param>
    /// <param name="byOrder">False for all orders together.</param>
    /// <param name="women">The year's exposure, to weigh births by.</param>
    public Shaped? ByCohort(Measure measure, int year, bool byOrder, Shaped? women = null)
    {
        var (isOfBirths, weights) = (measure is Measure.Births or Measure.Rate, women?.Squares[0]);
        if (
            Find(measure, Shape.LowerTriangle, year, byOrder) is { } lower
            && Find(measure, Shape.UpperTriangle, year, byOrder) is { } upper
        )
        {
            var parts = lower
                .Split(weights)
                .Zip(upper.Split(weights), (first, second) =>
                    measure is Measure.Births or Measure.Exposure
                        ? new Triangles(first, second)
                        : OfRates(first, second)
                );
            return new Shaped([.. parts], lower, upper) { Origin = "Lexis triangles" };
        }

        if (Find(measure, Shape.AgeReached, year, byOrder) is { } reached)
        {
            var halves = women?.Parts?[0] ?? (weights is null ? null : Triangles.HalvesOf(weights, weights));
            double[]? cohorts = halves is null
                ? null
                : [.. halves.Lower.Select((part, index) => part + (index > 0 ? halves.Upper[index - 1] : part))];
            var parts = reached
                .Split(cohorts)
                .Select(values =>
                    isOfBirths ? Triangles.OfBirthsByAgeReached(values, cohorts) : Triangles.OfLevelByAgeReached(values)
                );
            return new Shaped([.. parts], reached) { Origin = "the age reached in the year" };
        }

        if (
            Find(measure, Shape.CohortAge, year, byOrder) is not { } younger
            || Find(measure, Shape.CohortAge, year - 1, byOrder) is not { } older
        )
        {
            return null;
        }

        return Halves(younger.Split(weights), older.Split(weights), younger, older) is { } both
            ? both with
            {
                Origin = "cohorts by age",
            }
            : null;
    }

    /// <summary>
    /// The mean of two 1 Januaries. The women of age x at the year's end are the cohort of its lower triangle.
    /// </summary>
    public Shaped? BetweenJanuaries(int year, bool byOrder) =>
        Find(Measure.Population, Shape.Square, year, byOrder) is { } start
        && Find(Measure.Population, Shape.Square, year + 1, byOrder) is { } end
            ? Halves(end.Split(), start.Split(), start, end)
            : null;

    private static Shaped? Halves(double[][] lower, double[][] upper, params SingleAges[] tables) =>
        lower.Length == upper.Length ? new Shaped([.. lower.Zip(upper, Triangles.HalvesOf)], tables) : null;

    /// <summary>An open age has one rate for both its triangles, and that is given as the lower.</summary>
    private static Triangles OfRates(double[] lower, double[] upper) =>
        Triangles.HalvesOf(
            lower,
            [.. upper.Select((rate, index) => index is 0 or Ages.Count - 1 && !(rate > 0) ? lower[index] : rate)]
        );

    private SingleAges? Find(Measure measure, Shape shape, int year, bool byOrder) =>
        _tables.GetValueOrDefault((measure, shape, year, byOrder))?.Value;
}
