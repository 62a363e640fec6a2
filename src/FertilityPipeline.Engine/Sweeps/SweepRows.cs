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
    private readonly Frame _rows = new(table);

    public void Write(string country, SettingMatrix matrix, RangeNotes outside)
    {
        var (settings, values) = (_rows.Text("setting"), _rows.Numbers("value"));
        var known = new double[matrix.Labels.Length];
        foreach (var (cell, entries) in matrix.Rows())
        {
            var start = values.Count;
            var (knownCount, converged) = AddEntries(matrix, cell, entries.Span, known, outside);
            var count = values.Count - start;
            AddKeys(country, matrix.Cells, cell, count);
            if (sensitivity is not null && settings[start] != SettingLabel.Every)
            {
                AddSensitivity(sensitivity, country, matrix.Cells, cell, known[..knownCount], converged, count);
            }

            if (_rows.RowCount >= ParquetTableWriter.RowGroupRows / 2)
            {
                Flush();
            }
        }
    }

    public void Flush()
    {
        writer.Write(_rows);
        _rows.Clear();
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
        ReadOnlySpan<PackEntry> entries,
        double[] known,
        RangeNotes outside
    )
    {
        var count = 0;
        foreach (var entry in entries)
        {
            count += entry.IsPresent ? 1 : 0;
        }

        var settings = _rows.Text("setting").Extend(count);
        var values = _rows.Numbers("value").Extend(count);
        var flags = _rows.Text("flags").Extend(count);
        var (lastFlags, lastText, knownCount, converged) = (Flag.None, "", 0, 0);
        for (int column = 0, row = 0; column < entries.Length; column++)
        {
            if (entries[column] is not { IsPresent: true } entry)
            {
                continue;
            }

            if (entry.Flags != lastFlags)
            {
                (lastFlags, lastText) = (entry.Flags, entry.Flags.ToText());
            }

            (settings[row], values[row], flags[row]) = (matrix.Labels[column], entry.KnownValue, lastText);
            row++;
            converged += (entry.Flags & Figure.Unadjusted) == 0 ? 1 : 0;
            if (entry.KnownValue is { } value)
            {
                known[knownCount++] = value;
                if ((entry.Flags & Flag.Implausible) != 0)
                {
                    outside.See(matrix.KeyOf(cell), Figure.Stored(value, entry.Flags));
                }
            }
        }

        return (knownCount, converged);
    }

    private void AddKeys(string country, Frame cells, int cell, int count)
    {
        _rows.Text("country").Extend(count).Fill(country);
        _rows
            .Integers(table == PeriodTable.Schema ? "year" : "cohort")
            .Extend(count)
            .Fill(cells.Integers("year")[cell]);
        _rows.Text("indicator").Extend(count).Fill(cells.Text("indicator")[cell]);
        _rows.Text("order").Extend(count).Fill(cells.Text("order")[cell]);
        _rows.Numbers("lower").Extend(count).Clear();
        _rows.Numbers("upper").Extend(count).Clear();
        if (table == CohortTable.Schema)
        {
            _rows.Text("method").Extend(count).Fill(cells.Text("method")[cell]);
            _rows.Integers("base_year").Extend(count).Fill(cells.Integers("base_year")[cell]);
        }
        else
        {
            _rows.Numbers("expected_revision").Extend(count).Clear();
        }
    }
}
