using FertilityPipeline.Demography.Figures;
using FertilityPipeline.Demography.Observations;
using MathNet.Numerics.Statistics;

namespace FertilityPipeline.Demography.Preparation;

/// <summary>A country's monthly births, and what they say of each calendar year.</summary>
internal sealed class MonthlySeries
{
    private const int Months = 12;

    /// <summary>The years whose mean gives each month's usual part.</summary>
    private const int SeasonYears = 5;

    /// <summary>A month's weight in the level of the rest of the year, beside that of the month after it.</summary>
    private const double Fading = 0.8;

    /// <summary>
    /// Mean absolute log errors: of the level of the months to come, of one month as a sign of the level, and by which
    /// a first count is later revised.
    /// </summary>
    private const double ErrorOfRest = 0.015;
    private const double ErrorOfMonth = 0.022;
    private const double ErrorOfCount = 0.002;

    /// <summary>A zero where a year earlier there were this many births stands for a month not yet counted.</summary>
    private const double NeverZero = 20;

    /// <summary>A log change within a year, beyond chance, that is more likely a fault than a fact.</summary>
    private const double MostChange = 0.3;

    /// <summary>
    /// The same for the latest month, which is often not fully counted, against the change of the months before it.
    /// Since 1995, 0.3% of STFF's months fall further.
    /// </summary>
    private const double MostLateFall = 0.1;

    private readonly Dictionary<(int Year, int Month), MonthlyBirths> _counts;
    private readonly (int Year, int Month) _latest;

    public MonthlySeries(IEnumerable<MonthlyBirths> counts)
    {
        var all = counts.ToDictionary(count => (count.Year, count.Month));
        bool IsPlaceholder(MonthlyBirths count) =>
            count.Births == 0 && all.GetValueOrDefault((count.Year - 1, count.Month))?.Births >= NeverZero;
        _counts = all.Where(count => !IsPlaceholder(count.Value)).ToDictionary();
        _latest = _counts.Keys.Where(key => key.Month <= Months).DefaultIfEmpty().Max();
    }

    /// <summary>Without the zeros that stand for a month not yet counted.</summary>
    public IEnumerable<MonthlyBirths> Counts => _counts.Values;

    public IEnumerable<int> Years =>
        _counts.Keys.Select(key => key.Year).Distinct().Where(year => MonthsIn(year) > 0).Order();

    public int MonthsIn(int year) => Known(year).Count;

    /// <summary>With the births of unknown month. Null unless all twelve are counted.</summary>
    public double? Total(int year) =>
        MonthsIn(year) == Months ? Known(year).Sum(count => count.Births) + OfUnknownMonth(year) : null;

    /// <summary>
    /// The counted births, and the other months at the level of the latest ones, by their days and their season. Null
    /// if months are lacking and no recent year is whole. <c>Error</c> is the mean absolute log error.
    /// </summary>
    public (double Births, double Error)? Estimate(int year)
    {
        if (Total(year) is { } total)
        {
            return (total, ErrorOfCount);
        }

        var known = Known(year);
        var seasons = Enumerable.Range(year - SeasonYears, SeasonYears).Where(past => Total(past) > 0).ToList();
        if (known.Count == 0 || seasons.Count == 0)
        {
            return null;
        }

        double Usual(int month) => DateTime.DaysInMonth(year, month) * seasons.Average(past => Season(past, month));
        double Weight(MonthlyBirths count) => Math.Pow(Fading, known[^1].Month - count.Month);
        var perDay =
            known.Sum(count => Weight(count) * count.Births) / known.Sum(count => Weight(count) * Usual(count.Month));
        var counted = known.Sum(count => count.Births);
        var rest = perDay * Enumerable.Range(1, Months).Except(known.Select(count => count.Month)).Sum(Usual);
        if (!(counted > 0) || !double.IsFinite(rest))
        {
            return null;
        }

        // Chance moves both the level and the rest. A normal error's mean size is √(2/π) of its standard deviation.
        var byChance = Math.Sqrt(2 / Math.PI * ((1 / counted) + (1 / Math.Max(rest, 1))));
        var ofLevel = double.Hypot(ErrorOfRest, ErrorOfMonth / Math.Sqrt(known.Count));
        var error = rest / (counted + rest) * double.Hypot(ofLevel, byChance);
        return (counted + rest + OfUnknownMonth(year), double.Hypot(error, ErrorOfCount));
    }

    /// <summary>Of a figure that compares the last of these years with the first.</summary>
    public Flag FlagsOf(int fromYear, int year)
    {
        var read = _counts.Values.Where(count => count.Year >= fromYear && count.Year <= year);
        var changesBorders =
            read.Select(count => count.Territory).Where(code => code.Length > 0).Distinct().Count() > 1;

        // A step in coverage shows only in its first year, but stays in the later ones.
        var hasOddMonth = Enumerable.Range(fromYear + 1, year - fromYear).SelectMany(Odd).Any();
        return (changesBorders ? Flag.Break : Flag.None) | (hasOddMonth ? Flag.Implausible : Flag.None);
    }

    /// <summary>
    /// The months that are far from the same month a year earlier, as one that is only half counted is.
    /// </summary>
    public IEnumerable<(MonthlyBirths Count, double YearBefore)> Odd(int year) =>
        from count in Known(year)
        let before = _counts.GetValueOrDefault((year - 1, count.Month))?.Births ?? 0
        where before > 0
        let change = Math.Log(count.Births / before)
        let chance = Math.Sqrt(2 / before)
        where Math.Abs(change) > MostChange + (4 * chance) || ChangeUpTo(count) - change > MostLateFall + (3 * chance)
        select (count, before);

    /// <summary>
    /// For the latest month, the median log change on a year earlier of the six before it. Null for any other.
    /// </summary>
    private double? ChangeUpTo(MonthlyBirths count)
    {
        if ((count.Year, count.Month) != _latest)
        {
            return null;
        }

        double BirthsAt(DateOnly month) => _counts.GetValueOrDefault((month.Year, month.Month))?.Births ?? 0;
        var changes = Enumerable
            .Range(1, 6)
            .Select(back => new DateOnly(count.Year, count.Month, 1).AddMonths(-back))
            .Select(month => Math.Log(BirthsAt(month) / BirthsAt(month.AddYears(-1))))
            .Where(double.IsFinite)
            .ToList();
        return changes.Count > 0 ? changes.Median() : null;
    }

    private double OfUnknownMonth(int year) =>
        _counts.GetValueOrDefault((year, MonthlyBirths.UnknownMonth))?.Births ?? 0;

    private List<MonthlyBirths> Known(int year) =>
        [
            .. Enumerable
                .Range(1, Months)
                .Select(month => _counts.GetValueOrDefault((year, month)))
                .OfType<MonthlyBirths>(),
        ];

    /// <summary>A month's births per day, over those of its whole year.</summary>
    private double Season(int year, int month)
    {
        var perDay = Known(year).Sum(count => count.Births) / (DateTime.IsLeapYear(year) ? 366 : 365);
        return _counts[(year, month)].Births / DateTime.DaysInMonth(year, month) / perDay;
    }
}
