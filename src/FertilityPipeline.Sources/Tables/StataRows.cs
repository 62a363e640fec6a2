using FertilityPipeline.Sources.Files;

namespace FertilityPipeline.Sources.Tables;

/// <summary>A survey has thousands of columns, so a cell is decoded only when it is asked for.</summary>
internal sealed class StataRows : Rows
{
    private const double MillisecondsPerDay = 86_400_000;

    private static readonly DateOnly Epoch = new(1960, 1, 1);

    private readonly InputFile _file;
    private readonly StataHeader _header;
    private readonly Stream _stream;
    private readonly byte[] _row;

    public StataRows(InputFile file, StataHeader header, int skipped)
    {
        (_file, _header, _stream) = (file, header, file.Open());
        _row = new byte[header.RowCount > 0 ? header.RowLength : 0];
        _stream.Position = header.DataStart + (Math.Max(0L, skipped - 1) * header.RowLength);
        (Line, Count) = (skipped, header.Variables.Length);
    }

    public override Cell this[int column] =>
        column >= Count
            ? default
            : Cell.Of(Line == 1 ? _header.Variables[column].Name : ValueOf(_header.Variables[column]));

    public override bool Next()
    {
        if (Line > _header.RowCount)
        {
            return false;
        }

        if (++Line > 1)
        {
            _stream.ReadExactly(_row);
        }

        return IsWithinWidth(_file);
    }

    public override void Dispose() => _stream.Dispose();

    /// <summary>Stata counts days, milliseconds and months from the start of 1960.</summary>
    private static object? DateOf(double count, string format) =>
        format.Replace("-", "", StringComparison.Ordinal).AsSpan() switch
        {
            ['%', 't', 'd', ..] or ['%', 'd', ..] => DayOf(count),
            ['%', 't', 'c' or 'C', ..] => DayOf(count / MillisecondsPerDay),
            ['%', 't', 'm', ..] when Math.Abs(count) < 12_000 => Invariant($"{Epoch.AddMonths((int)count):yyyy-MM}"),
            _ => null,
        };

    private static DateOnly? DayOf(double days) =>
        Math.Abs(days) < 365_000 ? Epoch.AddDays((int)Math.Floor(days)) : null;

    private object? ValueOf(StataVariable variable)
    {
        var bytes = _row.AsSpan(variable.Offset, variable.Width);
        if (variable.Type is StataType.Text or StataType.LongText)
        {
            return variable.Type == StataType.Text ? _header.Text(bytes) : _header.LongText(bytes);
        }

        // The highest values of each type are its marks for a missing one.
        var bits = _header.Whole(bytes);
        var (number, firstMissing) = variable.Type switch
        {
            StataType.Whole8 => (unchecked((sbyte)bits), 101),
            StataType.Whole16 => (unchecked((short)bits), 32_741),
            StataType.Whole32 => (unchecked((int)bits), 2_147_483_621),
            StataType.Float32 => (BitConverter.Int32BitsToSingle(unchecked((int)bits)), Math.ScaleB(1, 127)),
            _ => (BitConverter.Int64BitsToDouble(bits), Math.ScaleB(1, 1023)),
        };
        if (!(number < firstMissing))
        {
            return null;
        }

        var label = number == (int)number ? _header.LabelOf(variable, (int)number) : null;
        object stored = variable.Type == StataType.Float32 ? (object)(float)number : number;
        return label ?? DateOf(number, variable.Format) ?? stored;
    }
}
