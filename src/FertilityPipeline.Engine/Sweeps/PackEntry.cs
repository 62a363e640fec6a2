using FertilityPipeline.Demography.Figures;

namespace FertilityPipeline.Engine.Sweeps;

/// <summary>A figure in 16 bytes, with NaN for null. A sweep moves millions of them.</summary>
internal readonly record struct PackEntry(double Value, Flag Flags)
{
    private const Flag NoFigure = (Flag)(-1);

    /// <summary>Stands where a setting has no such cell.</summary>
    public static PackEntry Absent => new(double.NaN, NoFigure);

    public bool IsPresent => Flags != NoFigure;

    public double? KnownValue => double.IsNaN(Value) ? null : Value;

    /// <summary>Reads a stored pack: each cell's settings in turn.</summary>
    public static void Read(ArtifactStore store, Artifact pack, Frame values, Span<PackEntry> entries)
    {
        values.Clear();
        using (var stream = store.Open(pack, values.Schema.Name))
        {
            new ParquetTableReader(values.Schema.Name, stream).AppendTo(values);
        }

        var runs = store.Read(pack, SweepStage.FlagRuns);
        var (lengths, texts) = (runs.Integers("rows"), runs.Text("flags"));
        var numbers = values.Numbers("value").Span;
        for (int run = 0, row = 0; run < runs.RowCount; run++)
        {
            var flags = FlagText.Parse(texts[run]);
            for (var end = row + lengths[run]!.Value; row < end; row++)
            {
                entries[row] = new(numbers[row] ?? double.NaN, flags);
            }
        }
    }
}
