using System.Buffers;
using FertilityPipeline.Demography.Figures;
using FertilityPipeline.Engine.Jobs;

namespace FertilityPipeline.Engine.Sweeps;

/// <summary>Gathers a pack's figures a setting at a time, and saves them a cell at a time, sorted.</summary>
internal sealed class PackBuilder(int settings) : IDisposable
{
    private readonly Frame _cells = new(SweepStage.Cells);
    private readonly List<Figure> _firstSetting = [];
    private Figure[] _entries = [];
    private int _count;
    private int _ended;

    public void Add(FigureKey key, Figure figure)
    {
        if (figure.Value is double.NaN)
        {
            throw new ArithmeticException($"A value for {key.Indicator} is not a finite number.");
        }

        if (_ended == 0)
        {
            _cells.Add(key.Year, key.Indicator, key.Order, key.Method ?? "", key.BaseYear);
            _firstSetting.Add(figure);
        }
        else if (_count < _entries.Length)
        {
            _entries[_count] = figure;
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
            _entries = ArrayPool<Figure>.Shared.Rent(settings * _count);
            _firstSetting.CopyTo(_entries);
        }
    }

    public void Save(JobContext job)
    {
        var order = RowOrder.Of(_cells);
        job.Save(_cells.Take(order));
        var runs = new Frame(SweepStage.FlagRuns);
        job.Save(SweepStage.CellValues, writer => Write(order, writer, runs));
        job.Save(runs);
    }

    public void Dispose() => ArrayPool<Figure>.Shared.Return(_entries);

    private void Write(int[] order, ParquetTableWriter writer, Frame runs)
    {
        var column = writer.Waiting.Numbers("value");
        var (length, flags) = (0, Flag.None);
        foreach (var cell in order)
        {
            var values = column.Extend(settings);
            for (var setting = 0; setting < settings; setting++, length++)
            {
                var figure = _entries[(setting * order.Length) + cell];
                values[setting] = NumberColumn.RawOf(figure.Value);
                if (figure.Flags != flags)
                {
                    runs.Add(length, flags.ToText());
                    (length, flags) = (0, figure.Flags);
                }
            }

            writer.WriteFullGroups();
        }

        runs.Add(length, flags.ToText());
    }
}
