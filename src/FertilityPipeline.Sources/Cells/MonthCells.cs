using System.Globalization;
using FertilityPipeline.Sources.Tables;

namespace FertilityPipeline.Sources.Cells;

/// <summary>One file's monthly births of a country, each with its line.</summary>
internal sealed class MonthCells
{
    private readonly Dictionary<(int Year, int Month), (MonthlyBirths Count, int Line)> _cells = [];

    public bool IsEmpty => _cells.Count == 0;

    public IEnumerable<MonthlyBirths> Counts => _cells.Values.Select(cell => cell.Count);

    public static string NameOf(int month) =>
        month == MonthlyBirths.UnknownMonth ? "unknown month" : DateTimeFormatInfo.InvariantInfo.GetMonthName(month);

    /// <summary>
    /// From 3, 03, M03, Mar or March; from 2024-03, 2024M03 or a date, if in that year; or from a word for unknown.
    /// Null for anything else.
    /// </summary>
    public static int? MonthOf(Cell cell, int year)
    {
        var name = CellText.Name(cell.Text).TrimEnd('.');
        if ((Labels.Day(cell) ?? Labels.Day(new Cell(name.Replace('m', '-')))) is { } day)
        {
            return day.Year == year ? day.Month : null;
        }

        if (name is "unk" or "unknown")
        {
            return MonthlyBirths.UnknownMonth;
        }

        if (Labels.TryReadWhole(name is ['m', >= '0' and <= '9', ..] ? new Cell(cell.Text[1..]) : cell, out var number))
        {
            return number is >= 1 and <= 12 ? number : null;
        }

        return Enumerable
            .Range(1, 12)
            .Where(month => name.Length >= 3 && NameOf(month).StartsWith(name, StringComparison.OrdinalIgnoreCase))
            .Select(month => (int?)month)
            .FirstOrDefault();
    }

    /// <summary>A missing value is passed over, and so is a row that repeats an earlier one.</summary>
    /// <returns>The fault, if the month has another count already.</returns>
    public string? Add(MonthlyBirths count, int line)
    {
        if (double.IsNaN(count.Births) || _cells.TryAdd((count.Year, count.Month), (count, line)))
        {
            return null;
        }

        var (earlier, earlierLine) = _cells[(count.Year, count.Month)];
        return earlier.Births == count.Births
            ? null
            : Invariant(
                $"{NameOf(count.Month)} {count.Year} has {count.Births:G10} births here, and {earlier.Births:G10} "
                    + $"on line {earlierLine}. Give one row for each month, with the births of all ages and regions."
            );
    }
}
