using System.Globalization;
using FertilityPipeline.Demography;
using FertilityPipeline.Sources.Tables;

namespace FertilityPipeline.Sources.Cells;

/// <summary>
/// The way from a cell to a label. Plain numbers, which nearly every row has, are read here, and words by
/// <see cref="BandLabels"/>.
/// </summary>
internal static class Labels
{
    private static readonly string[] DayForms = ["yyyy-M-d", "yyyy/M/d", "d.M.yyyy"];

    /// <summary>A whole number that is not negative, stored or printed.</summary>
    public static bool TryReadWhole(Cell cell, out int whole)
    {
        if (cell.Stored is null)
        {
            return PrintedNumber.TryParseWhole(cell.Text, out whole);
        }

        var number = cell.Number ?? double.NaN;
        var isWhole = double.IsInteger(number) && number is >= 0 and <= int.MaxValue;
        whole = isWhole ? (int)number : 0;
        return isWhole;
    }

    /// <summary>Also its first or last day, which is how a data frame saves a year that it holds as a date.</summary>
    public static bool TryReadYear(Cell cell, out int year)
    {
        if (TryReadWhole(cell, out year))
        {
            return true;
        }

        var day = YearLabel.Read(cell.Text) is { Moment: Moment.Start or Moment.End } dated ? dated.Year : (int?)null;
        year = day ?? 0;
        return day is not null;
    }

    public static bool IsYear(int year) => year is >= InputLimits.FirstYear and <= InputLimits.LastYear;

    /// <summary>A single year, or one that is open from 12 down or from 55 up.</summary>
    public static bool TryReadAge(Cell cell, out int age, out bool isOpen)
    {
        var end = OpenEnd(cell, "+-");
        isOpen = end is not null;
        return TryReadBefore(end, cell, out age)
            && age <= InputLimits.OldestAge
            && end switch
            {
                '+' => age >= Ages.Oldest,
                '-' => age <= Ages.Youngest,
                _ => true,
            };
    }

    /// <summary>Gives the order of the birth, also for a parity; 0 for a total.</summary>
    public static bool TryReadOrder(Cell cell, bool isParity, out int order, out bool isOpen)
    {
        var end = OpenEnd(cell, "+p");
        isOpen = end is not null;
        if (!TryReadBefore(end, cell, out order))
        {
            return CellWords.IsTotal(cell.Text);
        }

        order += isParity ? 1 : 0;
        return order is >= 1 and <= InputLimits.HighestOrder;
    }

    /// <summary>A year or a cohort. HFD marks the first and the last as open, as in 1890-.</summary>
    public static int? OpenYear(Cell cell) =>
        TryReadBefore(OpenEnd(cell, "+-"), cell, out var year) && IsYear(year) ? year : null;

    /// <summary>
    /// Years or children, counted from 0: an age, a duration or a parity. Null if it is not understood.
    /// </summary>
    public static Band? Count(Cell cell)
    {
        var end = OpenEnd(cell, "+");
        if (TryReadBefore(end, cell, out var count) && count <= InputLimits.OldestAge)
        {
            return end is null ? Band.Of(count) : Band.From(count);
        }

        return BandLabels.Age(cell.Text);
    }

    public static Sex? SexOf(Cell cell) =>
        CellText.Name(cell.Text) switch
        {
            "f" or "female" or "females" or "women" => Sex.Female,
            "m" or "male" or "males" or "men" => Sex.Male,
            "t" or "total" or "both" or "all" => Sex.Total,
            _ => null,
        };

    /// <summary>A month alone stands for its middle.</summary>
    public static DateOnly? Day(Cell cell)
    {
        if (cell.Date is { } stored)
        {
            return stored;
        }

        if (DateOnly.TryParseExact(cell.Text, DayForms, CultureInfo.InvariantCulture, DateTimeStyles.None, out var day))
        {
            return day;
        }

        return DateOnly.TryParseExact(
            cell.Text,
            "yyyy-MM",
            CultureInfo.InvariantCulture,
            DateTimeStyles.None,
            out var month
        )
            ? month.AddDays(14)
            : null;
    }

    /// <summary>
    /// Taken as single years, five-year groups that are labelled by their first age would give a fifth of the true
    /// fertility.
    /// </summary>
    public static string? GroupsInDisguise(List<int> ages) =>
        ages.Count >= 3 && Enumerable.Range(1, ages.Count - 1).All(i => ages[i] - ages[i - 1] > 1)
            ? Invariant(
                $"the ages {ages[0]}, {ages[1]}, {ages[2]} look like age groups. Write them as "
                    + $"{ages[0]}-{ages[1] - 1} and so on, in the file or under 'labels' in a pipeline file."
            )
            : null;

    private static char? OpenEnd(Cell cell, string signs) =>
        cell.Stored is null && cell.Text is [.., var last] && signs.Contains(last) ? last : null;

    private static bool TryReadBefore(char? end, Cell cell, out int whole) =>
        end is null ? TryReadWhole(cell, out whole) : PrintedNumber.TryParseWhole(cell.Text[..^1].TrimEnd(), out whole);
}
