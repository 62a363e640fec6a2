using FertilityPipeline.Demography;

namespace FertilityPipeline.Sources.Raw;

/// <summary>Tells the absent rows that had births from those that a file leaves out because they are empty.</summary>
/// <param name="ages">Every age that the file has for this measure and shape, in any year.</param>
internal sealed class AbsentAges(IEnumerable<Band> ages)
{
    /// <summary>Fertility is smooth over age, so the age next to one with this share of it has births too.</summary>
    private const double TellingShare = 0.01;

    /// <summary>Next to fewer births, an age may well have none.</summary>
    private const double FewBirths = 10;

    /// <summary>The same for a rate, whose births are not known.</summary>
    private const double LowRate = 0.01;

    private readonly List<Band> inFile = [.. ages.Where(band => band != Band.All && band != Band.Unknown).Distinct()];

    public static Band Required { get; } = new(Ages.FirstRequired, Ages.LastRequired);

    /// <summary>An age that evidently had births, and that the row lacks within its range or where other rows have it.</summary>
    public Band? Hole(List<RawCell> row, bool isCount) => Lost(row, isCount)
        .Where(age => inFile.Exists(band => band.Covers(age)) || (age > row[0].Age.First && age < row[^1].Age.Last))
        .Select(age => (Band?)Band.Of(age))
        .FirstOrDefault();

    /// <summary>The absent ages next to one with many births.</summary>
    public static IEnumerable<int> Lost(List<RawCell> row, bool isCount)
    {
        double PerYear(RawCell cell) => isCount ? cell.Value / Math.Max(1, cell.Age.FertileAges.Count()) : cell.Value;
        var telling = Math.Max(isCount ? FewBirths : LowRate, TellingShare * row.Sum(cell => isCount ? cell.Value : cell.Value * cell.Age.YearsOfRate));
        return row.Where(cell => PerYear(cell) > telling)
            .SelectMany(cell => new[] { cell.Age.First - 1, cell.Age.Last + 1 })
            .Where(age => Required.Covers(age) && !row.Exists(cell => cell.Age.Covers(age)));
    }
}
