using System.Globalization;
using FertilityPipeline.Demography;

namespace FertilityPipeline.Sources.Cells;

/// <summary>Reads the dates of one file.</summary>
internal sealed class HistoryDates(HistoryMapping mapping)
{
    /// <summary>December 2199. Higher codes are marks, such as 8888 and 9999.</summary>
    private const int LastMonthCode = 3600;

    private readonly string[] missing = [.. mapping.Missing];

    public string Advice => mapping.Dates switch
    {
        DateStyle.MonthCodes => "Give months since January 1900; list a code that stands for none under 'missing' in the pipeline file.",
        DateStyle.Iso => "Write year-month-day or year-month, or set 'dates' to month_codes, day_first or month_first in a pipeline file.",
        DateStyle.DayFirst => "Write day/month/year, with four digits for the year.",
        _ => "Write month/day/year, with four digits for the year.",
    };

    /// <returns>False if the cell is neither a date nor a mark for none.</returns>
    public bool TryRead(ReadOnlySpan<char> text, out HistoryDate? date)
    {
        date = null;
        if (text.IsEmpty || IsListed(text))
        {
            return true;
        }

        date = mapping.Dates == DateStyle.MonthCodes ? FromMonthCode(text) : FromParts(text);
        return date is not null || CellWords.IsMissing(text) || (PrintedNumber.TryParseWhole(text, out var code) && IsListed(code.ToString(CultureInfo.InvariantCulture)));
    }

    private bool IsListed(ReadOnlySpan<char> text)
    {
        foreach (var mark in missing)
        {
            if (text.Equals(mark, StringComparison.OrdinalIgnoreCase))
            {
                return true;
            }
        }

        return false;
    }

    private HistoryDate? FromMonthCode(ReadOnlySpan<char> text) =>
        PrintedNumber.TryParseWhole(text, out var code) && code is > 0 and <= LastMonthCode && (!text.ContainsAny('.', ',') || !IsListed(code.ToString(CultureInfo.InvariantCulture)))
            ? HistoryDate.FromMonthCode(code)
            : null;

    private HistoryDate? FromParts(ReadOnlySpan<char> text)
    {
        // Spreadsheets and data frames add a time of day.
        text = text.IndexOfAny(' ', 'T') is > 0 and var time && text[time..].Contains(':') ? text[..time] : text;
        Span<int> parts = [0, 0, 0];
        var (count, digits) = (1, 0);
        foreach (var character in text)
        {
            if (char.IsAsciiDigit(character) && ++digits <= 4)
            {
                parts[count - 1] = (10 * parts[count - 1]) + (character - '0');
            }
            else if (character is '-' or '/' or '.' && digits > 0 && count++ < 3)
            {
                digits = 0;
            }
            else
            {
                return null;
            }
        }

        // A spreadsheet would save 1976.10 as 1976.1, so a year and a month are never parted by a point.
        (int Year, int Month, int? Day) date = count == 2 && text.Contains('.') ? default
            : parts[0] > 31 ? (parts[0], parts[1], count == 3 ? parts[2] : null)
            : count == 2 ? (parts[1], parts[0], null)
            : mapping.Dates == DateStyle.MonthFirst ? (parts[2], parts[0], parts[1])
            : mapping.Dates == DateStyle.DayFirst || text.Contains('.') ? (parts[2], parts[1], parts[0])
            : default;
        return date.Year is >= InputLimits.FirstYear and <= InputLimits.LastYear && HistoryDate.Exists(date.Year, date.Month, date.Day)
            ? new HistoryDate(date.Year, date.Month, date.Day)
            : null;
    }
}
