using FertilityPipeline.Demography.Figures;
using FertilityPipeline.Demography.Indicators;
using FertilityPipeline.Engine.Tables;
using MathNet.Numerics.Statistics;

namespace FertilityPipeline.Engine.Sweeps;

/// <summary>
/// Writes matrices as the long rows of the period or the cohort table, and sums up each cell's range over the settings.
/// </summary>
internal sealed class SweepRows(TableSchema table, ParquetTableWriter writer, Frame? sensitivity)
{
    private readonly Frame _rows = writer.Waiting;

    public void Write(string country, SettingMatrix matrix, RangeNotes outside)
    {
        var (settings, values) = (_rows.Text("setting"), _rows.Numbers("value"));
        var known = new double[matrix.Labels.Length];
        var labels = Array.ConvertAll(matrix.Labels, settings.CodeOf);
        foreach (var (cell, entries) in matrix.Rows())
        {
            var start = values.Count;
            var (knownCount, converged) = AddEntries(matrix, cell, entries.Span, labels, known, outside);
            var count = values.Count - start;
            AddKeys(country, matrix.Cells, cell, count);
            if (sensitivity is not null && settings[start] != SettingLabel.Every)
            {
                var present = knownCount == known.Length ? known : known[..knownCount];
                AddSensitivity(sensitivity, country, matrix.Cells, cell, present, converged, count);
            }

            writer.WriteFullGroups();
        }
    }

    private static void AddSensitivity(
        Frame rows,
        string country,
        Frame cells,
        int cell,
        double[] values,
        int converged,
        int total
    )
    {
        double? Of(Func<double[], double> statistic) => values.Length > 0 ? statistic(values) : null;
        rows.Add(
            country,
            cells.Integers("year")[cell],
            cells.Text("indicator")[cell],
            cells.Text("order")[cell],
            Of(ArrayStatistics.Minimum),
            Of(ArrayStatistics.MedianInplace),
            Of(ArrayStatistics.Maximum),
            converged,
            total
        );
    }

    /// <summary>Adds a cell's row for each setting that has it, and its values to <paramref name="known"/>.</summary>
    private (int Known, int Converged) AddEntries(
        SettingMatrix matrix,
        int cell,
        ReadOnlySpan<Figure> entries,
        int[] labels,
        double[] known,
        RangeNotes outside
    )
    {
        var count = 0;
        foreach (var entry in entries)
        {
            count += entry.Flags == SettingMatrix.Absent.Flags ? 0 : 1;
        }

        var settings = _rows.Text("setting").Extend(count);
        var values = _rows.Numbers("value").Extend(count);
        var flagTexts = _rows.Text("flags");
        var flags = flagTexts.Extend(count);
        var (lastFlags, lastCode, knownCount, converged) = (Flag.None, flagTexts.CodeOf(""), 0, 0);
        for (int column = 0, row = 0; column < entries.Length; column++)
        {
            var entry = entries[column];
            if (entry.Flags == SettingMatrix.Absent.Flags)
            {
                continue;
            }

            if (entry.Flags != lastFlags)
            {
                (lastFlags, lastCode) = (entry.Flags, flagTexts.CodeOf(entry.Flags.ToText()));
            }

            (settings[row], values[row], flags[row]) = (labels[column], NumberColumn.RawOf(entry.Value), lastCode);
            row++;
            converged += (entry.Flags & Figure.Unadjusted) == 0 ? 1 : 0;
            if (entry.Value is { } value)
            {
                known[knownCount++] = value;
                if ((entry.Flags & Flag.Implausible) != 0)
                {
                    outside.See(matrix.KeyOf(cell), entry);
                }
            }
        }

        return (knownCount, converged);
    }

    private void AddKeys(string country, Frame cells, int cell, int count)
    {
        _rows.Text("country").Repeat(country, count);
        _rows.Integers(table == PeriodTable.Schema ? "year" : "cohort").Repeat(cells.Integers("year")[cell], count);
        _rows.Text("indicator").Repeat(cells.Text("indicator")[cell], count);
        _rows.Text("order").Repeat(cells.Text("order")[cell], count);
        _rows.Numbers("lower").Repeat(null, count);
        _rows.Numbers("upper").Repeat(null, count);
        if (table == CohortTable.Schema)
        {
            _rows.Text("method").Repeat(cells.Text("method")[cell], count);
            _rows.Integers("base_year").Repeat(cells.Integers("base_year")[cell], count);
        }
        else
        {
            _rows.Numbers("expected_revision").Repeat(null, count);
        }
    }
}
