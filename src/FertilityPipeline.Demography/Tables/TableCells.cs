using System.Buffers;

namespace FertilityPipeline.Demography;

/// <summary>One parity's intensities, and the tempo change to take out of them, if any.</summary>
internal readonly record struct TableColumn(IntensitySchedule Schedule, TempoChange? Change = null);

/// <summary>
/// The numbers of a fertility table. A sweep builds millions of tables for their totals alone, so a table of schedules
/// is worked out in borrowed memory, and again into arrays only if a cell is asked for.
/// </summary>
internal sealed class TableCells
{
    private readonly TableColumn[] _columns = [];
    private readonly Parity _fromParity;
    private Arrays? _arrays;

    /// <summary>For a woman of one parity, over the schedules' last ages.</summary>
    public TableCells(TableRecursion layout, TableColumn[] columns, Parity fromParity)
    {
        (Layout, _columns, _fromParity) = (layout, columns, fromParity);
        var length = layout.Length;
        var rented = ArrayPool<double>.Shared.Rent(3 * length);
        var scratch = rented.AsSpan(0, 3 * length);
        scratch.Clear();
        FromSchedules(scratch[(2 * length)..], scratch.Slice(length, length), scratch[..length]);
        Totals = TotalsOf(scratch);
        ArrayPool<double>.Shared.Return(rented);
    }

    /// <summary>For women of several parities, under intensities that are laid out already.</summary>
    public TableCells(TableRecursion layout, ReadOnlySpan<double> startShares, double[] intensities)
    {
        (Layout, _arrays) = (layout, new Arrays(intensities, new double[layout.Length], new double[layout.Length]));
        for (var parity = 0; parity < startShares.Length; parity++)
        {
            Women[layout.Cell(parity, 0)] = startShares[parity];
        }

        layout.Run(intensities, Women, Births);
        Totals = TotalsOf(Births);
    }

    public TableRecursion Layout { get; }

    /// <summary>The births at each parity, and last at all.</summary>
    public double[] Totals { get; }

    public double[] Intensities => Kept.Intensities;

    /// <summary>At each birthday.</summary>
    public double[] Women => Kept.Women;

    public double[] Births => Kept.Births;

    private Arrays Kept => _arrays ??= Keep();

    public static double Sum(ReadOnlySpan<double> cells)
    {
        var total = 0.0;
        foreach (var cell in cells)
        {
            total += cell;
        }

        return total;
    }

    private Arrays Keep()
    {
        var arrays = new Arrays(new double[Layout.Length], new double[Layout.Length], new double[Layout.Length]);
        FromSchedules(arrays.Intensities, arrays.Women, arrays.Births);
        return arrays;
    }

    private void FromSchedules(Span<double> intensities, Span<double> women, Span<double> births)
    {
        for (var parity = 0; parity < _columns.Length; parity++)
        {
            var (schedule, change) = _columns[parity];
            var cells = intensities[Layout.Cell(parity, 0)..];
            if (change is not null && Layout.Ages == Ages.Count)
            {
                change.Divide(schedule.Values, cells);
            }
            else
            {
                (change?.Adjust(schedule) ?? schedule).Values[^Layout.Ages..].CopyTo(cells);
            }
        }

        women[Layout.Cell(_fromParity.Children, 0)] = 1;
        Layout.Run(intensities, women, births);
    }

    private double[] TotalsOf(ReadOnlySpan<double> births)
    {
        var totals = new double[Layout.Parities + 1];
        for (var parity = 0; parity < Layout.Parities; parity++)
        {
            totals[^1] += totals[parity] = Sum(births.Slice(Layout.Cell(parity, 0), Layout.Ages));
        }

        return totals;
    }

    private sealed record Arrays(double[] Intensities, double[] Women, double[] Births);
}
