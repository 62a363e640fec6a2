namespace FertilityPipeline.Demography;

/// <summary>A date in a birth history, known to the day or only to the month.</summary>
public readonly record struct HistoryDate
{
    /// <summary>
    /// Time is counted in half days of months with 31 days, so that a birthday falls on the same tick of every year.
    /// </summary>
    internal const int TicksPerMonth = 62;
    internal const int TicksPerYear = 12 * TicksPerMonth;

    private readonly int _monthsAndDay;

    /// <summary>Creates a date. Without a day, it stands for the whole month.</summary>
    public HistoryDate(int year, int month, int? day = null) =>
        _monthsAndDay = Exists(year, month, day)
            ? (((year * 12) + month - 1) * 32) + (day ?? 0)
            : throw new ArgumentException("There is no such date.");

    /// <summary>The calendar year.</summary>
    public int Year => _monthsAndDay / 32 / 12;

    /// <summary>From 1 to 12.</summary>
    public int Month => (_monthsAndDay / 32 % 12) + 1;

    /// <summary>Null if only the month is known.</summary>
    public int? Day => _monthsAndDay % 32 is > 0 and var day ? day : null;

    internal int Start => MonthStart + (2 * (Day - 1 ?? 0));

    internal int Middle => Start + (Day is null ? TicksPerMonth / 2 : 1);

    internal int End =>
        Day is { } day && (day < 28 || day < DateTime.DaysInMonth(Year, Month))
            ? Start + 2
            : MonthStart + TicksPerMonth;

    private int MonthStart => _monthsAndDay / 32 * TicksPerMonth;

    /// <summary>From a century month code, as in the World Fertility Survey and the DHS: 1 is January 1900.</summary>
    public static HistoryDate FromMonthCode(int code)
    {
        var months = (1900 * 12) + code - 1;
        return new HistoryDate(months / 12, (months % 12) + 1);
    }

    internal static bool Exists(int year, int month, int? day) =>
        year is >= 1 and <= 9999
        && month is >= 1 and <= 12
        && (day is null || (day >= 1 && day <= DateTime.DaysInMonth(year, month)));
}
