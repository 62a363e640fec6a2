using System.Buffers;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using FertilityPipeline.Demography.Figures;

namespace FertilityPipeline.Engine.Sweeps;

/// <summary>
/// One country's figures by cell and setting. Packs hold a few settings of every cell, and the tables want every
/// setting of a cell together, so the figures wait, in a scratch file if they are many, and come back a band of cells
/// at a time.
/// </summary>
internal sealed class SettingMatrix : IDisposable
{
    private const int BandEntries = 1 << 14;
    private const int MaxBytesInMemory = 1 << 25;

    private readonly byte[] _memory = [];
    private readonly Stream _scratch;
    private readonly List<Block> _blocks = [];

    public SettingMatrix(ArtifactStore store, IReadOnlyList<PackUse> uses, CancellationToken cancellation)
    {
        Labels =
        [
            .. uses.SelectMany(use => use.Settings.Select(setting => setting.Label)).Order(StringComparer.Ordinal),
        ];
        (Cells, var cellsByFile) = UnionOfCells(store, uses);
        var bytes = uses.Sum(use => use.Pack.Tables[SweepStage.Cells.Name].Rows * use.Settings.Count * EntryBytes);
        _scratch =
            bytes <= MaxBytesInMemory
                ? new MemoryStream(_memory = ArrayPool<byte>.Shared.Rent(MaxBytesInMemory))
                : new BufferedStream(ScratchFile.Create());
        var columnOf = Labels.Index().ToDictionary(label => label.Item, label => label.Index);
        var values = new Frame(SweepStage.CellValues);
        foreach (var (pack, settings) in uses)
        {
            cancellation.ThrowIfCancellationRequested();
            var cells = cellsByFile[pack.Tables[SweepStage.Cells.Name]];
            _blocks.Add(new Block(_scratch.Position, cells, [.. settings.Select(setting => columnOf[setting.Label])]));
            Keep(store, pack, [.. settings.Select(setting => setting.Position)], values);
        }
    }

    /// <summary>Stands where a setting has no such cell.</summary>
    public static Figure Absent { get; } = Figure.Missing((Flag)long.MaxValue);

    /// <summary>The columns, sorted.</summary>
    public string[] Labels { get; }

    /// <summary>The rows, sorted.</summary>
    public Frame Cells { get; }

    private static int EntryBytes => Unsafe.SizeOf<Figure>();

    public FigureKey KeyOf(int cell) => KeyOf(Cells, cell);

    public void Dispose()
    {
        _scratch.Dispose();
        ArrayPool<byte>.Shared.Return(_memory);
    }

    /// <summary>Each cell with its entry for every label. The entries are valid until the next is asked for.</summary>
    public IEnumerable<(int Cell, ReadOnlyMemory<Figure> Entries)> Rows()
    {
        var bandCells = Math.Max(1, BandEntries / Math.Max(1, Labels.Length));
        var band = new Figure[Math.Min(bandCells, Cells.RowCount) * Labels.Length];
        var buffer = new Figure[band.Length];
        for (var first = 0; first < Cells.RowCount; first += bandCells)
        {
            var end = Math.Min(first + bandCells, Cells.RowCount);
            Array.Fill(band, Absent);
            _blocks.ForEach(block => Load(block, first, end, buffer, band));
            for (var cell = first; cell < end; cell++)
            {
                yield return (cell, band.AsMemory((cell - first) * Labels.Length, Labels.Length));
            }
        }
    }

    private static FigureKey KeyOf(Frame cells, int row) =>
        new(
            cells.Integers("year")[row]!.Value,
            cells.Text("indicator")[row],
            cells.Text("order")[row],
            cells.Text("method")[row],
            cells.Integers("base_year")[row]
        );

    /// <summary>Packs differ in their cells only where the indicators or the open parity do.</summary>
    private static (Frame Cells, Dictionary<StoredFile, int[]> Positions) UnionOfCells(
        ArtifactStore store,
        IReadOnlyList<PackUse> uses
    )
    {
        var all = new Frame(SweepStage.Cells);
        var ranges = new Dictionary<StoredFile, Range>();
        foreach (var pack in uses.Select(use => use.Pack).DistinctBy(pack => pack.Tables[SweepStage.Cells.Name]))
        {
            var start = all.RowCount;
            all.Append(store.Read(pack, SweepStage.Cells));
            ranges[pack.Tables[SweepStage.Cells.Name]] = start..all.RowCount;
        }

        List<int> distinct = [];
        var positions = new int[all.RowCount];
        foreach (var row in RowOrder.Of(all))
        {
            if (distinct.Count == 0 || KeyOf(all, distinct[^1]) != KeyOf(all, row))
            {
                distinct.Add(row);
            }

            positions[row] = distinct.Count - 1;
        }

        return (all.Take([.. distinct]), ranges.ToDictionary(pair => pair.Key, pair => positions[pair.Value]));
    }

    /// <summary>Adds some of a pack's settings to the scratch. Both have each cell's settings in turn.</summary>
    private void Keep(ArtifactStore store, Artifact pack, int[] positions, Frame values)
    {
        values.Clear();
        store.AppendTo(values, [pack]);
        var runs = store.Read(pack, SweepStage.FlagRuns);
        var (numbers, lengths, texts) = (values.Numbers("value"), runs.Integers("rows"), runs.Text("flags"));
        var (stored, picked) = (new Figure[pack.Variants.Count], new Figure[positions.Length]);
        var (run, endOfRun, flags) = (-1, 0, Flag.None);
        for (var row = 0; row < numbers.Count; )
        {
            for (var position = 0; position < stored.Length; position++, row++)
            {
                while (row == endOfRun)
                {
                    endOfRun += lengths[++run]!.Value;
                    flags = FlagText.Parse(texts[run]);
                }

                stored[position] = Figure.Stored(numbers[row], flags);
            }

            for (var setting = 0; setting < picked.Length; setting++)
            {
                picked[setting] = stored[positions[setting]];
            }

            _scratch.Write(MemoryMarshal.AsBytes(picked.AsSpan()));
        }
    }

    private void Load(Block block, int firstCell, int endCell, Figure[] buffer, Figure[] band)
    {
        int IndexOf(int cell) => Array.BinarySearch(block.Cells, cell) is var found && found >= 0 ? found : ~found;
        var (from, to) = (IndexOf(firstCell), IndexOf(endCell));
        var entries = buffer.AsSpan(0, (to - from) * block.Columns.Length);
        _scratch.Position = block.Offset + (EntryBytes * (long)from * block.Columns.Length);
        _scratch.ReadExactly(MemoryMarshal.AsBytes(entries));
        var next = 0;
        foreach (var cell in block.Cells.AsSpan(from..to))
        {
            var row = band.AsSpan((cell - firstCell) * Labels.Length, Labels.Length);
            foreach (var column in block.Columns)
            {
                row[column] = entries[next++];
            }
        }
    }

    /// <summary>One pack in the scratch file: the matrix's rows and columns that it fills.</summary>
    private sealed record Block(long Offset, int[] Cells, int[] Columns);
}
