namespace FertilityPipeline.Demography.Observations;

/// <summary>Tells the absent ages that had births from those that are left out because they are empty.</summary>
internal static class AbsentAges
{
    /// <summary>The name of the note on a file that lacks such an age.</summary>
    public const string Check = "narrow_ages";

    /// <summary>Fertility is smooth over age, so the age next to one with this share of it has births too.</summary>
    private const double TellingShare = 0.01;

    /// <summary>Next to fewer births, an age may well have none.</summary>
    private const double FewBirths = 10;

    /// <summary>The same for a rate, whose births are not known.</summary>
    private const double LowRate = 0.01;

    /// <summary>In one order's cells of one year, which may be so few that chance leaves an age empty.</summary>
    public static IEnumerable<int> WithBirths(List<RawCell> row, bool isCount) =>
        NextToMany(row, isCount, least: isCount ? FewBirths : LowRate);

    /// <summary>In single ages.</summary>
    /// <param name="atAge">The births or the rate at an age; NaN where it is absent.</param>
    public static IEnumerable<int> WithBirths(Func<int, double> atAge)
    {
        var row = Enumerable
            .Range(Ages.Youngest, Ages.Count)
            .Select(age => new RawCell(Band.Of(age), Band.All, atAge(age)))
            .Where(cell => !double.IsNaN(cell.Value));
        return NextToMany([.. row], isCount: true, least: 0);
    }

    /// <param name="year">Null for all years.</param>
    /// <param name="lack">Such as "births.csv has nothing at age 33".</param>
    public static QualityNote Note(int? year, string lack) =>
        new(
            year,
            Check,
            Severity.Warning,
            $"{lack}, though the age next to it has over 1% of the births. "
                + "Absent ages count as no births, so fertility is understated."
        );

    private static IEnumerable<int> NextToMany(List<RawCell> row, bool isCount, double least)
    {
        double PerYear(RawCell cell) => isCount ? cell.Value / Math.Max(1, cell.Age.FertileAges.Count()) : cell.Value;
        var total = row.Sum(cell => isCount ? cell.Value : cell.Value * cell.Age.YearsOfRate);
        var many = Math.Max(least, TellingShare * total);
        return row.Where(cell => PerYear(cell) > many)
            .SelectMany(cell => new[] { cell.Age.First - 1, cell.Age.Last + 1 })
            .Where(age => Band.RequiredAges.Covers(age) && !row.Exists(cell => cell.Age.Covers(age)));
    }
}
