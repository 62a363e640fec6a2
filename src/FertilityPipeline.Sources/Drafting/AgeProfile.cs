using FertilityPipeline.Demography;

namespace FertilityPipeline.Sources.Drafting;

/// <summary>What a trial read, of all orders together, as a level at each age: the evidence on a draft.</summary>
internal sealed class AgeProfile
{
    /// <summary>An open group of counts is spread over this many ages.</summary>
    private const int OpenWidth = 5;

    private readonly List<RawCell[]> _schedules;
    private readonly double[] _levels = new double[InputLimits.OldestAge + 1];
    private readonly bool _areRates;

    public AgeProfile(SourceReading reading, ValueKind kind)
    {
        _areRates = kind.Measure == Measure.Rate;
        _schedules = [.. reading.Countries.SelectMany(SchedulesOf).Where(cells => cells.Any(cell => cell.Value > 0))];
        foreach (var cell in _schedules.SelectMany(cells => cells).Where(cell => cell.Age != Band.Unknown))
        {
            var (first, last) = (cell.Age.First, Math.Min(cell.Age.Last, InputLimits.OldestAge));
            (first, last) =
                cell.Age.IsOpen ? (first, Math.Min(last, first + OpenWidth - 1))
                : first == 0 && !kind.CountsWomen ? (Math.Max(0, last - OpenWidth + 1), last)
                : (first, last);
            for (var age = first; age <= last; age++)
            {
                _levels[age] += _areRates ? cell.Value : cell.Value / (last - first + 1);
            }
        }
    }

    /// <summary>The middle one among the years and places: of their counts' sums, or of their rates' TFRs.</summary>
    public double Level =>
        _schedules
            .Select(cells => cells.Sum(cell => cell.Value * (_areRates ? cell.Age.YearsOfRate : 1)))
            .Order()
            .ElementAtOrDefault(_schedules.Count / 2);

    /// <summary>Births rise to one peak, with a mean age that mothers have had, and all but end by 50.</summary>
    public bool IsOfFertility
    {
        get
        {
            var total = _levels.Sum();
            var meanAge = _levels.Select((level, age) => level * (age + 0.5)).Sum() / total;
            return meanAge is > 22 and < 35
                && Sum(0, 14) < 0.03 * total
                && Sum(45, 49) < 0.04 * total
                && Sum(50, InputLimits.OldestAge) < 0.01 * total
                && IsSmooth;
        }
    }

    /// <summary>Of the ages 15 to 19, in the whole.</summary>
    public double ShareOfTeenagers => Sum(15, 19) / _levels.Sum();

    /// <summary>Women do not thin out over these ages as births do, nor multiply as deaths do.</summary>
    public bool IsOfPopulation =>
        IsSmooth && new[] { Sum(15, 19), Sum(40, 44) }.All(edge => edge / Sum(25, 29) is > 0.25 and < 3);

    /// <summary>Figures that only happen to stand beside numbers from 20 to 39 jump from one to the next.</summary>
    private bool IsSmooth =>
        Enumerable.Range(20, 19).Sum(age => Math.Abs(_levels[age + 1] - _levels[age])) < 0.3 * Sum(20, 38);

    public bool AreWhole(double unit) =>
        _schedules
            .SelectMany(cells => cells)
            .All(cell => Math.Abs((cell.Value * unit) - Math.Round(cell.Value * unit)) < 1e-6);

    /// <summary>1, 100 or 1,000, if every year's numbers add up to that, as shares do.</summary>
    public int? CommonSum(double unit) =>
        ((int?[])[1, 100, 1000]).FirstOrDefault(whole =>
            _schedules.Count > 0
            && _schedules.TrueForAll(cells =>
                Math.Abs((unit * cells.Sum(cell => cell.Value) / whole!.Value) - 1) < 0.006
            )
        );

    private static IEnumerable<RawCell[]> SchedulesOf(CountryObservations country) =>
        country
            .Schedules.Where(schedule => schedule.Order is null)
            .Select(schedule =>
                schedule
                    .Values.Select((value, index) => new RawCell(Band.Of(Ages.Youngest + index), Band.All, value))
                    .Where(cell => cell.Value >= 0)
                    .ToArray()
            )
            .Concat(country.Tables.Where(table => table.OrderCount == 0).Select(table => table.Cells));

    private double Sum(int first, int last) => _levels[first..(last + 1)].Sum();
}
