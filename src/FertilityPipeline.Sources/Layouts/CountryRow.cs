using FertilityPipeline.Sources.Cells;
using FertilityPipeline.Sources.Tables;

namespace FertilityPipeline.Sources.Layouts;

/// <summary>
/// A data row of one country, passed through the gate cell by cell. A bad cell fails the country, and gives null.
/// </summary>
internal sealed class CountryRow(HeadLine header, Rows row, CountryCells country)
{
    public CountryCells Country => country;

    public int Line => row.Line;

    public Cell this[int column] => row[column];

    public void Fail(string message) => country.Fail(row.Line, message);

    /// <summary>A total gives null without a fault.</summary>
    public int? Year(int column)
    {
        if (Labels.TryReadYear(row[column], out var year) && Labels.IsYear(year))
        {
            return year;
        }

        if (!CellWords.IsTotal(row[column].Text))
        {
            Fail($"the year {CellText.Quote(row[column].Text)} is not one calendar year. Give it with four digits.");
        }

        return null;
    }

    /// <summary>One age, duration or parity, or an open one such as 110+. A total gives null without a fault.</summary>
    public Band? SingleOrOpen(int column, int highest)
    {
        var band = Labels.Count(row[column]);

        // 0+ covers all that a total does, and is still a row of data.
        if (band == Band.All && row[column].Text is not [.., '+'])
        {
            return null;
        }

        if (band is { IsSingle: true } or { IsOpen: true } && band.Value.First <= highest)
        {
            return band;
        }

        Fail(
            Invariant(
                $"the {header.Names[column]} {CellText.Quote(row[column].Text)} is not a whole number from 0 "
                    + $"to {highest}. Give single years and parities; only the highest may be open."
            )
        );
        return null;
    }

    /// <summary>NaN for a missing value.</summary>
    public double? Value(int column, ValueSort sort)
    {
        if (country.Values.Read(row[column], sort, header.Names[column], row.Line, out var value) is { } fault)
        {
            Fail(fault);
            return null;
        }

        return value;
    }
}
