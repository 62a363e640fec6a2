namespace FertilityPipeline.Demography;

/// <summary>
/// The normal prior of Schmertmann, Zagheni, Goldstein and Myrskylä (2014) for a surface of rates by cohort and age.
/// Its log density is minus half the weighted sum of three kinds of penalty. The first five cohorts only start the
/// series.
/// </summary>
/// <param name="Shape">
/// By two ages, the quadratic form of a cohort's distance from the three principal shapes of complete cohorts.
/// </param>
/// <param name="Variances">For each of the <see cref="Series"/> and then by age, its residual's in history.</param>
/// <param name="Weights">Those of the shapes by cohort, and then those of the series as the variances are.</param>
internal sealed record SurfacePrior(double[] Shape, double[] Variances, double[] Weights)
{
    public const int FirstAge = 15;
    public const int AgeCount = 30;

    /// <summary>The cohorts that a series looks back on.</summary>
    public const int Memory = 5;

    public const int Cohorts = Memory + AgeCount;

    /// <summary>A cell's place is its cohort times <see cref="AgeCount"/>, plus its age's index.</summary>
    public const int Cells = Cohorts * AgeCount;

    /// <summary>
    /// Two residuals at one age, as weights on a cohort's rate and then on the five before it: from the last cohort's
    /// rate, and from that plus the slope through it of the last five.
    /// </summary>
    public static IReadOnlyList<double[]> Series { get; } =
    [
        [1, -1],
        [1, -40.0 / 30, 1.0 / 30, 2.0 / 30, 3.0 / 30, 4.0 / 30],
    ];

    /// <summary>
    /// From the cohorts of 1900 to 1949 in the Human Fertility Database, which were complete by 1993.
    /// </summary>
    public static SurfacePrior BuiltIn => field ??= Of(BuiltInNumbers.Read("surface-prior.csv"));

    public IEnumerable<(string Part, IReadOnlyList<double> Values)> Parts =>
        [("shape", Shape), ("variances", Variances), ("weights", Weights)];

    /// <summary>
    /// The terms of each penalty's quadratic form, before it is weighted. Two cells may have several.
    /// </summary>
    public IEnumerable<(int Penalty, int Row, int Column, double Value)> Terms()
    {
        var ages = Enumerable.Range(0, AgeCount);
        var penalised = Enumerable.Range(Memory, AgeCount);
        var ofShapes =
            from cohort in penalised
            from age in ages
            from other in ages
            select (cohort - Memory, Cell(cohort, age), Cell(cohort, other), Shape[(age * AgeCount) + other]);
        var ofSeries =
            from series in Series.Index()
            from age in ages
            let index = (series.Index * AgeCount) + age
            from cohort in penalised
            from one in series.Item.Index()
            from other in series.Item.Index()
            select (
                AgeCount + index,
                Cell(cohort - one.Index, age),
                Cell(cohort - other.Index, age),
                one.Item * other.Item / Variances[index]
            );
        return ofShapes.Concat(ofSeries);
    }

    public static int Cell(int cohort, int ageIndex) => (cohort * AgeCount) + ageIndex;

    private static SurfacePrior Of(ILookup<string, double> parts) =>
        new([.. parts["shape"]], [.. parts["variances"]], [.. parts["weights"]]);
}
