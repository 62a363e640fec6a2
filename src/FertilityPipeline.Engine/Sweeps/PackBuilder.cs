using FertilityPipeline.Demography.Figures;

namespace FertilityPipeline.Engine.Sweeps;

/// <summary>Gathers a pack's figures a setting at a time, and gives them back a cell at a time, sorted.</summary>
internal sealed class PackBuilder(int settings)
{
    private readonly Frame _cells = new(SweepStage.Cells);
    private readonly List<Figure> _figures = [];
    private int _ended;

    public void Add(FigureKey key, Figure figure)
    {
        if (_ended == 0)
        {
            _cells.Add(key.Year, key.Indicator, key.Order, key.Method ?? "", key.BaseYear);
        }

        _figures.Add(figure);
    }

    public void EndSetting()
    {
        if (_figures.Count != ++_ended * _cells.RowCount)
        {
            throw new InvalidOperationException("The settings of a pack differ in their cells.");
        }

        _figures.EnsureCapacity(settings * _cells.RowCount);
    }

    public (Frame Cells, Frame Values) Finish()
    {
        var order = RowOrder.Of(_cells);
        var rows = new Frame(SweepStage.CellValues);
        var values = rows.Numbers("value").Extend(_figures.Count);
        var flags = rows.Numbers("flags").Extend(_figures.Count);
        var row = 0;
        foreach (var cell in order)
        {
            for (var setting = 0; setting < settings; setting++, row++)
            {
                var figure = _figures[(setting * order.Length) + cell];
                (values[row], flags[row]) = (figure.Value, (long)figure.Flags);
            }
        }

        return (_cells.Take(order), rows);
    }
}
