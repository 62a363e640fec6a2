namespace FertilityPipeline.Demography;

/// <summary>The women of one age, parity and duration in a calendar year (Rallu and Toulemon 1994, §II).</summary>
/// <param name="Age">The age reached during the year: the year minus the year of birth.</param>
/// <param name="Parity">Children on 1 January.</param>
/// <param name="Duration">
/// The year minus the year of the last birth; ignored at parity 0. At 0, the women are those who reach the parity
/// during the year.
/// </param>
/// <param name="Women">Their number.</param>
/// <param name="Births">Those of them who have the next birth during the year.</param>
/// <param name="Entrants">
/// All women of that age who reached the parity that long ago, whatever they have had since; null if unknown.
/// </param>
public readonly record struct DurationCell(
    int Age,
    Parity Parity,
    int Duration,
    double Women,
    double Births,
    double? Entrants = null
);

/// <summary>The counts of a year, or of several pooled, by age, parity and time since the last birth.</summary>
public sealed class DurationCounts
{
    internal const int OldestAge = 70;

    /// <summary>Creates the counts. Cells with the same age, parity and duration are added up.</summary>
    /// <param name="cells">The cells; those without women may be left out.</param>
    /// <param name="openParity">The parity that includes all higher ones, if there is one.</param>
    /// <param name="openDuration">The duration that includes all longer ones, if there is one.</param>
    public DurationCounts(IEnumerable<DurationCell> cells, Parity? openParity = null, int? openDuration = null)
    {
        ArgumentNullException.ThrowIfNull(cells);
        ArgumentOutOfRangeException.ThrowIfLessThan(openParity?.Children ?? 1, 1, nameof(openParity));
        ArgumentOutOfRangeException.ThrowIfLessThan(openDuration ?? 1, 1, nameof(openDuration));
        (OpenParity, OpenDuration) = (openParity, openDuration);
        var sums = new Dictionary<(int Parity, int Age, int Duration), DurationCell>();
        foreach (var cell in cells)
        {
            if (
                cell.Age is < 0 or > OldestAge
                || cell.Duration < 0
                || cell.Duration > cell.Age
                || cell.Parity.Children > BirthHistory.MostBirths
                || !double.IsFinite(cell.Women + (cell.Entrants ?? 0))
                || !(cell.Births >= 0 && cell.Births <= cell.Women)
                || cell.Entrants < cell.Women
            )
            {
                throw new ArgumentException(
                    "A cell needs an age up to 70, a duration up to that age, and 0 ≤ births ≤ women ≤ entrants.",
                    nameof(cells)
                );
            }

            var parity = Math.Min(cell.Parity.Children, openParity?.Children ?? int.MaxValue);
            var duration = parity == 0 ? 0 : Math.Min(cell.Duration, openDuration ?? int.MaxValue);
            var sum = sums.GetValueOrDefault(
                (parity, cell.Age, duration),
                new DurationCell(cell.Age, new Parity(parity), duration, 0, 0, 0)
            );
            sums[(parity, cell.Age, duration)] = sum with
            {
                Women = sum.Women + cell.Women,
                Births = sum.Births + cell.Births,
                Entrants = sum.Entrants + cell.Entrants,
            };
        }

        Cells = [.. sums.OrderBy(pair => pair.Key).Select(pair => pair.Value)];
    }

    /// <summary>Sorted by parity, age and duration.</summary>
    public IReadOnlyList<DurationCell> Cells { get; }

    /// <summary>Null if every parity stands for itself.</summary>
    public Parity? OpenParity { get; }

    /// <summary>Null if every duration stands for itself.</summary>
    public int? OpenDuration { get; }

    /// <summary>Adds up several years, where one year's cells are too thin.</summary>
    public static DurationCounts Pool(IReadOnlyCollection<DurationCounts> years) =>
        new(
            years.SelectMany(year => year.Cells),
            years.Min(year => year.OpenParity?.Children) is { } parity ? new Parity(parity) : null,
            years.Min(year => year.OpenDuration)
        );
}
