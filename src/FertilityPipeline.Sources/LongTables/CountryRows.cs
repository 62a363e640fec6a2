using System.Runtime.CompilerServices;
using FertilityPipeline.Demography;
using FertilityPipeline.Sources.Cells;
using FertilityPipeline.Sources.Text;

namespace FertilityPipeline.Sources.LongTables;

/// <summary>Checks one country's rows and puts their values into its cells.</summary>
internal sealed class CountryRows(CountryCells cells, LongLayout layout)
{
    private readonly DecimalMarks marks = new(pointIsUsual: layout.Header.Delimiter is ',' or null);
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
        if (marks.Unsettled() is var (line, message))
        {
            cells.Fail(line, message);
        }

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

        if (Labels.ReadAge(row[layout.AgeColumn], out var age, out var ageIsOpen) is { } noAge)
        {
            return CellText.IsTotal(row[layout.AgeColumn]) ? null : noAge;
        }

        var (order, orderIsOpen) = (0, false);
        if (layout.OrderColumn is { } orderColumn && Labels.ReadOrder(row[orderColumn], layout.IsByParity, out order, out orderIsOpen) is { } noOrder)
        {
            return noOrder;
        }

        labels.See(age, ageIsOpen, order, orderIsOpen, row.Line);
        foreach (var column in layout.Values)
        {
            if (ReadValue(row[column.Index], column, row.Line, out var value) is { } noValue)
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
                return RowFaults.RepeatDiffers(value, earlier, earlierLine);
            }

            if (value > 0 && age is < Ages.Youngest or > Ages.Oldest && column.Quantity is Quantity.Births or Quantity.Rate)
            {
                labels.SeeBirthsAtOuterAge(age);
            }
        }

        return null;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private string? ReadValue(ReadOnlySpan<char> text, ValueColumn column, int line, out double value)
    {
        value = double.NaN;
        if (!PrintedNumber.TryParse(text, out var number))
        {
            return CellText.IsMissing(text) ? null : RowFaults.NotANumber(text, column);
        }

        if (number.Value is < 0 or > InputLimits.LargestValue)
        {
            return RowFaults.OutOfRange(text, number.Value, column);
        }

        marks.See(number, text, line);
        cells.SeeDecimals(column.Quantity, number.Decimals);
        value = number.Value;
        return null;
    }
}
