using FertilityPipeline.Sources.Cells;
using FertilityPipeline.Sources.Tables;

namespace FertilityPipeline.Sources.Layouts;

/// <summary>Reads the years and numbers of a table of counts. A bad cell fails its country, and gives null.</summary>
internal sealed class CountCells(HeadLine header)
{
    private readonly Dictionary<CountryCells, DecimalMarks> marks = [];

    public static int? Year(Rows row, int column, CountryCells country)
    {
        if (PrintedNumber.TryParseWhole(row[column], out var year) && year is >= InputLimits.FirstYear and <= InputLimits.LastYear)
        {
            return year;
        }

        if (!CellWords.IsTotal(row[column]))
        {
            country.Fail(row.Line, $"the year {CellText.Quote(row[column])} is not one calendar year. Give it with four digits.");
        }

        return null;
    }

    /// <summary>A whole number that may be open, such as 110+. A total gives null without a fault.</summary>
    public (int Number, bool IsOpen)? Label(Rows row, int column, int highest, CountryCells country)
    {
        var isOpen = row[column] is [.., '+'];
        if (PrintedNumber.TryParseWhole(isOpen ? row[column][..^1].TrimEnd() : row[column], out var number) && number <= highest)
        {
            return (number, isOpen);
        }

        if (!CellWords.IsTotal(row[column]))
        {
            country.Fail(row.Line, Invariant($"the {header.Names[column]} {CellText.Quote(row[column])} is not a whole number from 0 to {highest}. Give single years and parities; only the highest may be open."));
        }

        return null;
    }

    /// <summary>NaN for a missing value.</summary>
    public double? Value(Rows row, int column, CountryCells country)
    {
        var text = row[column];
        if (PrintedNumber.TryParse(text, out var number) && number.Value is >= 0 and <= InputLimits.LargestValue)
        {
            (marks.GetValueOrDefault(country) ?? (marks[country] = new DecimalMarks(header.Delimiter is ',' or null))).See(number, text, row.Line);
            return number.Value;
        }

        if (CellWords.IsMissing(text))
        {
            return double.NaN;
        }

        country.Fail(row.Line, $"{CellText.Quote(text)} in column {header.Names[column]} is not a number from 0 to 1e12. Correct it, and save the numbers without thousands separators.");
        return null;
    }

    public void FailAmbiguousNumbers()
    {
        foreach (var (country, seen) in marks)
        {
            if (seen.Unsettled() is var (line, message))
            {
                country.Fail(line, message);
            }
        }
    }
}
