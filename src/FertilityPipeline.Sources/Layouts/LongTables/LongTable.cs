using FertilityPipeline.Sources.Cells;
using FertilityPipeline.Sources.Tables;

namespace FertilityPipeline.Sources.Layouts.LongTables;

/// <param name="Index">Its place in the row.</param>
/// <param name="Name">Its name in messages.</param>
/// <param name="Quantity">What it holds.</param>
/// <param name="Order">0 for all orders together; null for the row's own.</param>
/// <param name="IsRepeated">Whether each order's row gives the same value again.</param>
internal sealed record ValueColumn(int Index, string Name, Quantity Quantity, int? Order, bool IsRepeated = false)
{
    public ValueSort Sort { get; } = ValueSort.Of((Measure)Quantity);
}

/// <summary>Where things stand in a table that has a year and an age on each row.</summary>
internal sealed record LongTable(HeadLine Header, int YearColumn, int AgeColumn, ValueColumn[] Values)
{
    public int? CountryColumn { get; init; }

    /// <summary>Of every row, where there is no column for it.</summary>
    public string? Country { get; init; }

    public int? OrderColumn { get; init; }

    /// <summary>Whether the order column counts earlier children.</summary>
    public bool IsByParity { get; init; }

    /// <summary>Whether its publisher writes a row for every age, so that an absent row is always a fault.</summary>
    public bool HasEveryAge { get; init; }

    public int Width => Header.Names.Length;

    public void Read(Rows rows, FileCells cells)
    {
        if (Width > InputLimits.Columns)
        {
            throw Rows.TooWide(cells.File, Header.Number);
        }

        new LongTableReader(this, rows, cells).Read();
    }
}
