using System.Buffers;
using FertilityPipeline.Demography.Figures;
using FertilityPipeline.Engine.Jobs;

namespace FertilityPipeline.Engine.Sweeps;

/// <summary>Gathers a pack's figures a setting at a time, and saves them a cell at a time, sorted.</summary>
internal sealed class PackBuilder(int settings) : IDisposable
{
    private readonly Frame _cells = new(SweepStage.Cells);
    private readonly List<PackEntry> _firstSetting = [];
    private PackEntry[] _entries = [];
    private int _count;
    private int _ended;

    public void Add(FigureKey key, Figure figure)
    {
        var entry = new PackEntry(figure.Value ?? double.NaN, figure.Flags);
        if (figure.Value is double.NaN)
        {
            throw new ArithmeticException($"A value for {key.Indicator} is not a finite number.");
        }

        if (_ended == 0)
        {
            _cells.Add(key.Year, key.Indicator, key.Order, key.Method ?? "", key.BaseYear);
            _firstSetting.Add(entry);
        }
        else if (_count < _entries.Length)
        {
            _entries[_count] = entry;
        }

        _count++;
    }

    public void EndSetting()
    {
        if (_count != ++_ended * _cells.RowCount)
        {
            throw new InvalidOperationException("The settings of a pack differ in their cells.");
        }

        if (_ended == 1)
        {
            _entries = ArrayPool<PackEntry>.Shared.Rent(settings * _count);
            _firstSetting.CopyTo(_entries);
        }
    }

    public void Save(JobContext job)
    {
        var order = RowOrder.Of(_cells);
        job.Save(_cells.Take(order));
        job.Save(SweepStage.CellValues, writer => WriteValues(order, writer));
        job.Save(FlagRuns(order));
    }

    public void Dispose() => ArrayPool<PackEntry>.Shared.Return(_entries);

    private void WriteValues(int[] order, ParquetTableWriter writer)
    {
        var rows = new Frame(SweepStage.CellValues);
        var values = rows.Numbers("value").Extend(settings);
        foreach (var cell in order)
        {
            for (var setting = 0; setting < settings; setting++)
            {
                values[setting] = _entries[(setting * order.Length) + cell].KnownValue;
            }

            writer.Write(rows);
        }
    }

    private Frame FlagRuns(int[] order)
    {
        var runs = new Frame(SweepStage.FlagRuns);
        var (length, flags) = (0, Flag.None);
        foreach (var cell in order)
        {
            for (var setting = 0; setting < settings; setting++, length++)
            {
                if (_entries[(setting * order.Length) + cell].Flags is var next && next != flags)
                {
                    runs.Add(length, flags.ToText());
                    (length, flags) = (0, next);
                }
            }
        }

        runs.Add(length, flags.ToText());
        return runs;
    }
}
