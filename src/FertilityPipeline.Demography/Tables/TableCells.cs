namespace FertilityPipeline.Demography;

/// <summary>One parity's intensities, and the tempo change to take out of them, if any.</summary>
internal readonly record struct TableColumn(IntensitySchedule Schedule, TempoChange? Change = null);

/// <summary>
/// The numbers of a fertility table, a row an age and a column a parity. A sweep builds millions of tables for their
/// totals alone, so a table of schedules is worked out on the stack, and again into arrays only if a cell is asked for.
/// </summary>
internal sealed class TableCells
{
    private readonly TableConvention _convention;
    private readonly int _ages;
    private readonly TableColumn[] _columns = [];
    private readonly Parity _fromParity;
    private Arrays? _arrays;

    /// <summary>For a woman of one parity, over the schedules' last <paramref name="ages"/> ages.</summary>
    public TableCells(TableConvention convention, int ages, TableColumn[] columns, Parity fromParity)
    {
        (_convention, _ages, _columns, _fromParity) = (convention, ages, columns, fromParity);
        var length = TableRecursion.Padded((ages + 1) * columns.Length);
        Span<double> scratch = stackalloc double[3 * length];
        FromSchedules(scratch[(2 * length)..], scratch.Slice(length, length), scratch[..length]);
        Totals = TotalsOf(scratch, columns.Length);
    }

    /// <summary>For women of several parities, under intensities that are laid out already.</summary>
    public TableCells(TableConvention convention, int ages, ReadOnlySpan<double> startShares, double[] intensities)
    {
        (_convention, _ages) = (convention, ages);
        _arrays = new Arrays(intensities, new double[(ages + 1) * startShares.Length], new double[intensities.Length]);
        startShares.CopyTo(_arrays.Women);
        TableRecursion.Run(convention, startShares.Length, ages, intensities, _arrays.Women, _arrays.Births);
        Totals = TotalsOf(_arrays.Births, startShares.Length);
    }

    /// <summary>The births at each parity, and last at all.</summary>
    public double[] Totals { get; }

    public double[] Intensities => Kept.Intensities;

    /// <summary>At each birthday, so with one more row than there are ages.</summary>
    public double[] Women => Kept.Women;

    public double[] Births => Kept.Births;

    private Arrays Kept => _arrays ??= Keep();

    public static double SumOfColumn(ReadOnlySpan<double> cells, int column, int columns)
    {
        var total = 0.0;
        for (var cell = column; cell < cells.Length; cell += columns)
        {
            total += cells[cell];
        }

        return total;
    }

    private Arrays Keep()
    {
        var length = TableRecursion.Padded((_ages + 1) * _columns.Length);
        var arrays = new Arrays(new double[length], new double[length], new double[length]);
        FromSchedules(arrays.Intensities, arrays.Women, arrays.Births);
        return arrays;
    }

    private void FromSchedules(Span<double> intensities, Span<double> women, Span<double> births)
    {
        var parities = _columns.Length;
        Span<double> adjusted = stackalloc double[Ages.Count];
        for (var parity = 0; parity < parities; parity++)
        {
            var (schedule, change) = _columns[parity];
            change?.Divide(schedule.Values, adjusted);
            var cell = parity;
            foreach (var intensity in (change is null ? schedule.Values : adjusted)[^_ages..])
            {
                intensities[cell] = intensity;
                cell += parities;
            }
        }

        women[_fromParity.Children] = 1;
        TableRecursion.Run(_convention, parities, _ages, intensities, women, births);
    }

    private double[] TotalsOf(ReadOnlySpan<double> births, int parities)
    {
        var totals = new double[parities + 1];
        for (var parity = 0; parity < parities; parity++)
        {
            totals[parities] += totals[parity] = SumOfColumn(births[..(_ages * parities)], parity, parities);
        }

        return totals;
    }

    private sealed record Arrays(double[] Intensities, double[] Women, double[] Births);
}
