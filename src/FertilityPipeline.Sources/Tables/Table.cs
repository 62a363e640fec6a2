using FertilityPipeline.Sources.Files;

namespace FertilityPipeline.Sources.Tables;

/// <summary>A text file, a sheet or a Parquet file. Its rows can be read as often as needed.</summary>
internal abstract class Table(InputFile file)
{
    /// <summary>How far a header is looked for, blank lines included.</summary>
    protected const int MostHeadLines = 10 * InputLimits.LinesBeforeHeader;

    /// <summary>For a sheet, with its name.</summary>
    public InputFile File => file;

    /// <summary>The first lines that are not blank, by which the layout is recognised; none in a binary file.</summary>
    public List<HeadLine> Head { get; } = [];

    /// <summary>What stopped the search for a header, if anything did.</summary>
    public string? Obstacle { get; init; }

    public bool IsEmpty => Head.Count == 0 && Obstacle is null;

    /// <summary>Whether what parts the cells of <see cref="AllRows"/> implies a decimal point, as commas do.</summary>
    public virtual bool PointIsUsual => false;

    protected bool IsHeadFull => Head.Count > InputLimits.LinesBeforeHeader;

    /// <summary>From the first line on, for layouts whose header is more than one line.</summary>
    public abstract Rows AllRows();

    /// <summary>Parted as that header is.</summary>
    public abstract Rows RowsBelow(HeadLine header);

    /// <summary>The text above a header.</summary>
    public string TitleAbove(HeadLine header) =>
        string.Join(' ', Head.Where(line => line.Number < header.Number).Select(line => line.Text));

    /// <summary>The first rows that are not empty.</summary>
    public List<KeptRow> Top(int count)
    {
        var top = new List<KeptRow>();
        using var rows = AllRows();
        for (
            var cells = 0L;
            top.Count < count && cells < InputLimits.CellsLookedAt && rows.Next();
            cells += rows.Count + 1
        )
        {
            if (rows.Filled() > 0)
            {
                top.Add(new KeptRow(rows));
            }
        }

        return top;
    }
}
