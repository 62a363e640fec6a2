using System.Buffers;
using System.Runtime.InteropServices;
using FertilityPipeline.Demography.Figures;

namespace FertilityPipeline.Engine.Sweeps;

/// <summary>
/// One country's figures by cell and setting. Packs hold a few settings of every cell, and the tables want every
/// setting of a cell together, so the figures wait in a scratch file and come back a band of cells at a time.
/// </summary>
internal sealed class SettingMatrix : IDisposable
{
    private const int BandEntries = 1 << 15;

    private readonly FileStream _scratch = ScratchFile.Create();
    private readonly List<Block> _blocks = [];

    public SettingMatrix(ArtifactStore store, IReadOnlyList<PackUse> uses, CancellationToken cancellation)
    {
        Labels =
        [
            .. uses.SelectMany(use => use.Settings.Select(setting => setting.Label)).Order(StringComparer.Ordinal),
        ];
        (Cells, var cellsByFile) = UnionOfCells(store, uses);
        var values = new Frame(SweepStage.CellValues);
        long offset = 0;
        foreach (var (pack, settings) in uses)
        {
            cancellation.ThrowIfCancellationRequested();
            var cells = cellsByFile[pack.Tables[SweepStage.Cells.Name]];
            var entries = ArrayPool<PackEntry>.Shared.Rent(cells.Length * pack.Variants.Count);
            var picked = ArrayPool<PackEntry>.Shared.Rent(cells.Length * settings.Count);
            PackEntry.Read(store, pack, values, entries);
            int[] positions = [.. settings.Select(setting => setting.Position)];
            Pick(entries.AsSpan(0, values.RowCount), pack.Variants.Count, positions, picked);
            var bytes = MemoryMarshal.AsBytes(picked.AsSpan(0, cells.Length * settings.Count));
            RandomAccess.Write(_scratch.SafeFileHandle, bytes, offset);
            _blocks.Add(
                new Block(
                    offset,
                    cells,
                    [.. settings.Select(setting => Array.BinarySearch(Labels, setting.Label, StringComparer.Ordinal))]
                )
            );
            offset += bytes.Length;
            ArrayPool<PackEntry>.Shared.Return(entries);
            ArrayPool<PackEntry>.Shared.Return(picked);
        }
    }

    /// <summary>The columns, sorted.</summary>
    public string[] Labels { get; }

    /// <summary>The rows, sorted.</summary>
    public Frame Cells { get; }

    public FigureKey KeyOf(int cell) => KeyOf(Cells, cell);

    public void Dispose() => _scratch.Dispose();

    /// <summary>Each cell with its entry for every label. The entries are valid until the next is asked for.</summary>
    public IEnumerable<(int Cell, ReadOnlyMemory<PackEntry> Entries)> Rows()
    {
        var bandCells = Math.Max(1, BandEntries / Math.Max(1, Labels.Length));
        var band = new PackEntry[Math.Min(bandCells, Cells.RowCount) * Labels.Length];
        var buffer = new PackEntry[band.Length];
        for (var first = 0; first < Cells.RowCount; first += bandCells)
        {
            var end = Math.Min(first + bandCells, Cells.RowCount);
            Array.Fill(band, PackEntry.Absent);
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

    private static void Pick(ReadOnlySpan<PackEntry> entries, int stored, int[] positions, Span<PackEntry> picked)
    {
        for (int start = 0, next = 0; start < entries.Length; start += stored)
        {
            foreach (var position in positions)
            {
                picked[next++] = entries[start + position];
            }
        }
    }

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

    private void Load(Block block, int firstCell, int endCell, PackEntry[] buffer, PackEntry[] band)
    {
        int IndexOf(int cell) => Array.BinarySearch(block.Cells, cell) is var found && found >= 0 ? found : ~found;
        var (from, to) = (IndexOf(firstCell), IndexOf(endCell));
        var entries = buffer.AsSpan(0, (to - from) * block.Columns.Length);
        _scratch.Position =
            block.Offset + MemoryMarshal.AsBytes(buffer.AsSpan(0, 1)).Length * (long)from * block.Columns.Length;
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
