using System.Runtime.CompilerServices;
using FertilityPipeline.Demography;
using FertilityPipeline.Sources.Cells;
using FertilityPipeline.Sources.Tables;

namespace FertilityPipeline.Sources.Layouts.LongTables;

/// <summary>Checks one country's rows and puts their values into its cells.</summary>
internal sealed class CountryRows(CountryCells cells, LongTable layout)
{
    private readonly LabelUse labels = new(cells, layout);

    public CountryCells Cells => cells;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(Rows row, int year)
    {
        if (cells.Problems.Count < InputLimits.ProblemsPerCountry && Read(row, year) is { } fault)
        {
            cells.Fail(row.Line, fault);
        }
    }

    public void Finish()
    {
        if (cells.Problems.Count == 0)
        {
            labels.Check();
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private string? Read(Rows row, int year)
    {
        for (var i = layout.Width; i < row.Count; i++)
        {
            if (!row[i].IsEmpty)
            {
                return RowFaults.TooManyCells(row.Count, layout);
            }
        }

        if (year is < InputLimits.FirstYear or > InputLimits.LastYear)
        {
            return RowFaults.YearOutOfRange(year);
        }

        if (!Labels.TryReadAge(row[layout.AgeColumn], out var age, out var ageIsOpen))
        {
            return CellWords.IsTotal(row[layout.AgeColumn]) ? null : ReadGroup(row, year);
        }

        var (order, orderIsOpen) = (0, false);
        if (layout.OrderColumn is { } orderColumn && !Labels.TryReadOrder(row[orderColumn], layout.IsByParity, out order, out orderIsOpen))
        {
            return ReadGroup(row, year);
        }

        labels.See(age, ageIsOpen, order, orderIsOpen, row.Line);
        foreach (var column in layout.Values)
        {
            if (cells.ReadValue(row[column.Index], (Measure)column.Quantity, column.Name, row.Line, out var value) is { } noValue)
            {
                return noValue;
            }

            var earlierLine = cells.At(year, column.Quantity, column.Order ?? order).Add(age, value, row.Line, out var earlier);
            if (earlierLine > 0 && !column.IsRepeated)
            {
                return RowFaults.Duplicate(cells.Country, year, age, order, layout, earlierLine);
            }

            if (earlierLine > 0 && Math.Abs(value - earlier) > 0)
            {
                return PendingCells.RepeatDiffers(value, earlier, earlierLine);
            }

            if (value > 0 && age is < Ages.Youngest or > Ages.Oldest && column.Quantity is Quantity.Births or Quantity.Rate)
            {
                labels.SeeBirthsAtOuterAge(age);
            }
        }

        return null;
    }

    /// <summary>A row of several or unknown ages or orders, or one whose labels are words.</summary>
    private string? ReadGroup(Rows row, int year)
    {
        if (BandLabels.Age(row[layout.AgeColumn]) is not { } age)
        {
            return RowFaults.NoAge(row[layout.AgeColumn]);
        }

        if ((layout.OrderColumn is { } orderColumn ? BandLabels.Order(row[orderColumn], layout.IsByParity) : Band.All) is not { } order)
        {
            return RowFaults.NoOrder(row[layout.OrderColumn!.Value], layout.IsByParity);
        }

        // The rows of single ages keep an open order as its first, and these must meet them.
        if (order.IsSingle || (order.IsOpen && order.First > 1))
        {
            labels.SeeOrder(order.First, order.IsOpen, row.Line);
            order = Band.Of(order.First);
        }

        foreach (var column in layout.Values)
        {
            var own = column.Order is not { } stated ? order : stated == 0 ? Band.All : Band.Of(stated);
            var place = new CellPlace((Measure)column.Quantity, Shape.Square, year, age, own);
            if (cells.ReadValue(row[column.Index], place.Measure, column.Name, row.Line, out var value) is { } noValue)
            {
                return noValue;
            }

            // All women stand on the rows of the known orders too.
            if (!(column.IsRepeated && order == Band.Unknown) && cells.Pending.Add(place, value, row.Line, isRepeated: column.IsRepeated) is { } fault)
            {
                return fault;
            }
        }

        return null;
    }
}
