using FertilityPipeline.Demography;
using FertilityPipeline.Sources.Cells;
using FertilityPipeline.Sources.Tables;

namespace FertilityPipeline.Sources.Layouts.LongTables;

/// <summary>Checks one country's rows and puts their values into its cells.</summary>
internal sealed class CountryRows(CountryCells cells, LongTable layout)
{
    private readonly LabelUse _labels = new(cells, layout);

    public CountryCells Cells => cells;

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
            _labels.Check();
        }
    }

    private string? Read(Rows row, int year)
    {
        if (row.Filled(from: layout.Width) > 0)
        {
            return RowFaults.TooManyCells(row.Count, layout);
        }

        if (!Labels.IsYear(year))
        {
            return RowFaults.YearOutOfRange(year);
        }

        if (!Labels.TryReadAge(row[layout.AgeColumn], out var age, out var ageIsOpen))
        {
            return CellWords.IsTotal(row[layout.AgeColumn].Text) ? null : ReadGroup(row, year);
        }

        var (order, orderIsOpen) = (0, false);
        if (
            layout.OrderColumn is { } orderColumn
            && !Labels.TryReadOrder(row[orderColumn], layout.IsByParity, out order, out orderIsOpen)
        )
        {
            return ReadGroup(row, year);
        }

        _labels.See(age, ageIsOpen, order, orderIsOpen, row.Line);
        foreach (var column in layout.Values)
        {
            if (cells.Values.Read(row[column.Index], column.Sort, column.Name, row.Line, out var value) is { } noValue)
            {
                return noValue;
            }

            var earlierLine = cells
                .At(year, column.Quantity, column.Order ?? order)
                .Add(age, value, row.Line, out var earlier);
            if (earlierLine > 0 && !column.IsRepeated)
            {
                return RowFaults.Duplicate(cells.Country, year, age, order, layout, earlierLine);
            }

            if (earlierLine > 0 && Math.Abs(value - earlier) > 0)
            {
                return PendingCells.RepeatDiffers(value, earlier, earlierLine);
            }

            if (
                value > 0
                && age is < Ages.Youngest or > Ages.Oldest
                && column.Quantity is Quantity.Births or Quantity.Rate
            )
            {
                _labels.SeeBirthsAtOuterAge(age);
            }
        }

        return null;
    }

    /// <summary>A row of several or unknown ages or orders, or one whose labels are words.</summary>
    private string? ReadGroup(Rows row, int year)
    {
        if (BandLabels.Age(row[layout.AgeColumn].Text) is not { } age)
        {
            return RowFaults.NoAge(row[layout.AgeColumn].Text);
        }

        if (
            (
                layout.OrderColumn is { } orderColumn
                    ? BandLabels.Order(row[orderColumn].Text, layout.IsByParity)
                    : Band.All
            )
            is not { } order
        )
        {
            return RowFaults.NoOrder(row[layout.OrderColumn!.Value].Text, layout.IsByParity);
        }

        // The rows of single ages keep an open order as its first, and these must meet them.
        if (order.IsSingle || (order.IsOpen && order.First > 1))
        {
            _labels.SeeOrder(order.First, order.IsOpen, row.Line);
            order = Band.Of(order.First);
        }

        foreach (var column in layout.Values)
        {
            var own = column.Order switch
            {
                null => order,
                0 => Band.All,
                { } stated => Band.Of(stated),
            };
            var place = new CellPlace((Measure)column.Quantity, Shape.Square, year, age, own);
            if (cells.Values.Read(row[column.Index], column.Sort, column.Name, row.Line, out var value) is { } noValue)
            {
                return noValue;
            }

            // All women stand on the rows of the known orders too.
            if (
                !(column.IsRepeated && order == Band.Unknown)
                && cells.Pending.Add(place, value, row.Line, isRepeated: column.IsRepeated) is { } fault
            )
            {
                return fault;
            }
        }

        return null;
    }
}
