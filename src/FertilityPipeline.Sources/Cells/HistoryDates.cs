using FertilityPipeline.Demography;
using FertilityPipeline.Sources.Tables;

namespace FertilityPipeline.Sources.Cells;

/// <summary>Reads the dates of one file.</summary>
internal sealed class HistoryDates(HistoryMapping mapping)
{
    /// <summary>December 2199. Higher codes are marks, such as 8888 and 9999.</summary>
    private const int LastMonthCode = 3600;

    private readonly int[] _codesForNone =
    [
        .. mapping.Missing.Select(mark => PrintedNumber.TryParseWhole(mark, out var code) ? code : -1),
    ];

    public string Advice =>
        mapping.Dates switch
        {
            DateStyle.MonthCodes => "Give months since January 1900; "
                + "list a code that stands for none under 'missing' in the pipeline file.",
            DateStyle.Iso => "Write year-month-day or year-month, or set 'dates' to month_codes, "
                + "day_first or month_first in a pipeline file.",
            DateStyle.DayFirst => "Write day/month/year, with four digits for the year.",
            _ => "Write month/day/year, with four digits for the year.",
        };

    /// <returns>False if the cell is neither a date nor a mark for none.</returns>
    public bool TryRead(Cell cell, out HistoryDate? date)
    {
        date = null;
        if (cell.IsEmpty || IsListedAsNone(cell))
        {
            return true;
        }

        if (mapping.Dates == DateStyle.MonthCodes)
        {
            date =
                Labels.TryReadWhole(cell, out var code) && code is > 0 and <= LastMonthCode
                    ? HistoryDate.FromMonthCode(code)
                    : null;
        }
        else
        {
            date = cell.Date is { } day ? Existing(day.Year, day.Month, day.Day) : FromParts(cell.Text);
        }

        return date is not null || CellWords.IsMissing(cell.Text);
    }

    private static HistoryDate? Existing(int year, int month, int? day) =>
        Labels.IsYear(year) && HistoryDate.Exists(year, month, day) ? new HistoryDate(year, month, day) : null;

    /// <summary>A data frame saves the code 8888 as 8888.0, so a whole number is also compared as one.</summary>
    private bool IsListedAsNone(Cell cell) =>
        mapping.Missing.Count > 0
        && (
            CellWords.IsAnyOf(cell.Text, mapping.Missing)
            || (Labels.TryReadWhole(cell, out var code) && _codesForNone.Contains(code))
        );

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

        if (count == 2)
        {
            // A spreadsheet would save 1976.10 as 1976.1, so a year and a month are never parted by a point.
            var (year, month) = parts[0] > 31 ? (parts[0], parts[1]) : (parts[1], parts[0]);
            return text.Contains('.') ? null : Existing(year, month, null);
        }

        if (parts[0] > 31)
        {
            return Existing(parts[0], parts[1], parts[2]);
        }

        if (mapping.Dates == DateStyle.MonthFirst)
        {
            return Existing(parts[2], parts[0], parts[1]);
        }

        return mapping.Dates == DateStyle.DayFirst || text.Contains('.')
            ? Existing(parts[2], parts[1], parts[0])
            : null;
    }
}
