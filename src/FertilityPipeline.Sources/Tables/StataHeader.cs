using System.Buffers.Binary;
using System.Text;

namespace FertilityPipeline.Sources.Tables;

/// <summary>How a Stata file stores a variable. The numbers are those of the formats from 117.</summary>
internal enum StataType
{
    Text = 0,
    LongText = 32768,
    Float64 = 65526,
    Float32 = 65527,
    Whole32 = 65528,
    Whole16 = 65529,
    Whole8 = 65530,
}

/// <summary>A column. <c>LabelSet</c> names the labels of its values, and <c>Format</c> tells dates.</summary>
internal sealed record StataVariable(
    string Name,
    StataType Type,
    int Offset,
    int Width,
    string Format,
    string LabelSet
);

/// <summary>
/// All of a Stata file but its rows. No size that the file claims is allocated before that many bytes are found.
/// </summary>
internal sealed class StataHeader
{
    private readonly Stream _stream;
    private readonly long _length;
    private readonly Dictionary<string, Dictionary<int, string>> _labelSets = [];
    private readonly Dictionary<(long Variable, long Row), string> _longTexts = [];
    private readonly Encoding _encoding;
    private readonly int _release;

    /// <param name="stream">Can seek.</param>
    /// <param name="release">From 113 to 118.</param>
    /// <param name="encoding">Of the formats before 118, which do not state theirs.</param>
    /// <exception cref="EndOfStreamException">The file is cut off or damaged.</exception>
    public StataHeader(Stream stream, int release, Encoding encoding)
    {
        (_stream, _length, _release) = (stream, stream.Length, release);
        _encoding = release == 118 ? Encoding.UTF8 : encoding;
        var count = ReadCounts();
        Variables = ReadVariables(count);
        RowLength = Variables.Sum(variable => variable.Width);
        SkipCharacteristics();
        Tag("<data>");
        DataStart = stream.Position;
        Skip(RowCount <= _length && RowLength > 0 ? RowCount * RowLength : -1);
        Tag("</data><strls>");
        ReadLongTexts();
        Tag("</strls><value_labels>");
        ReadLabelSets();
        Tag("</value_labels></stata_dta>");
    }

    public StataVariable[] Variables { get; }

    public long RowCount { get; private set; }

    public int RowLength { get; }

    public long DataStart { get; }

    private bool IsBigEndian { get; set; }

    private bool HasTags => _release >= 117;

    private int NameLength => _release == 118 ? 129 : 33;

    /// <summary>Of up to eight bytes, without a sign.</summary>
    public long Whole(ReadOnlySpan<byte> bytes)
    {
        Span<byte> padded = stackalloc byte[8];
        bytes.CopyTo(IsBigEndian ? padded[^bytes.Length..] : padded);
        return IsBigEndian
            ? BinaryPrimitives.ReadInt64BigEndian(padded)
            : BinaryPrimitives.ReadInt64LittleEndian(padded);
    }

    public string Text(ReadOnlySpan<byte> bytes) =>
        _encoding.GetString(bytes.IndexOf((byte)0) is >= 0 and var end ? bytes[..end] : bytes);

    public string? LongText(ReadOnlySpan<byte> key)
    {
        var split = _release == 118 ? 2 : 4;
        return _longTexts.GetValueOrDefault((Whole(key[..split]), Whole(key[split..])));
    }

    public string? LabelOf(StataVariable variable, int value) =>
        _labelSets.GetValueOrDefault(variable.LabelSet)?.GetValueOrDefault(value);

    private int ReadCounts()
    {
        Skip(HasTags ? "<stata_dta><header><release>117".Length : 1);
        Tag("</release><byteorder>");
        IsBigEndian = HasTags ? Bytes(3) is [(byte)'M', ..] : Bytes(3) is [1, ..];
        Tag("</byteorder><K>");
        var count = (int)Whole(Bytes(2));
        Tag("</K><N>");
        RowCount = Whole(Bytes(_release == 118 ? 8 : 4));
        Tag("</N><label>");
        Skip(HasTags ? Whole(Bytes(_release == 118 ? 2 : 1)) : 81);
        Tag("</label><timestamp>");
        Skip(HasTags ? Whole(Bytes(1)) : 18);
        Tag("</timestamp></header><map>");
        Skip(HasTags ? 14 * 8 : 0);
        Tag("</map>");
        return count;
    }

    private StataVariable[] ReadVariables(int count)
    {
        byte[][] Section(string name, int length, int entries)
        {
            Tag($"<{name}>");
            byte[][] section = [.. Bytes(entries * length).Chunk(length)];
            Tag($"</{name}>");
            return section;
        }

        var types = Section("variable_types", HasTags ? 2 : 1, count);
        var names = Section("varnames", NameLength, count);
        Section("sortlist", 2, count + 1);
        var formats = Section(
            "formats",
            _release switch
            {
                113 => 12,
                118 => 57,
                _ => 49,
            },
            count
        );
        var labelSets = Section("value_label_names", NameLength, count);
        Section("variable_labels", _release == 118 ? 321 : 81, count);
        var variables = new StataVariable[count];
        for (int index = 0, offset = 0; index < count; offset += variables[index++].Width)
        {
            var (type, width) = TypeOf((int)Whole(types[index]));
            variables[index] = new(
                Text(names[index]),
                type,
                offset,
                width,
                Text(formats[index]),
                Text(labelSets[index])
            );
        }

        return variables;
    }

    /// <summary>
    /// The older formats number the five kinds of numbers from 251 up, and the newer from 65530 down.
    /// </summary>
    private (StataType Type, int Width) TypeOf(int code) =>
        (StataType)(!HasTags && code >= 251 ? (int)StataType.Whole8 - (code - 251) : code) switch
        {
            StataType.Whole8 => (StataType.Whole8, 1),
            StataType.Whole16 => (StataType.Whole16, 2),
            (StataType.Whole32 or StataType.Float32) and var type => (type, 4),
            (StataType.Float64 or StataType.LongText) and var type => (type, 8),
            _ => code is > 0 and <= 2045 ? (StataType.Text, code) : throw new EndOfStreamException(),
        };

    private void SkipCharacteristics()
    {
        Tag("<characteristics>");
        while (HasTags ? Follows("<ch>") : Bytes(1) is not [0])
        {
            Skip(Whole(Bytes(4)));
            Tag("</ch>");
        }

        Skip(HasTags ? 0 : 4);
        Tag("</characteristics>");
    }

    private void ReadLongTexts()
    {
        const byte Binary = 129;
        while (HasTags && Follows("GSO"))
        {
            var key = (Whole(Bytes(4)), Whole(Bytes(_release == 118 ? 8 : 4)));
            var isBinary = Bytes(1) is [Binary];
            var content = Bytes(Whole(Bytes(4)));
            _longTexts[key] = isBinary
                ? Cell.Unread("binary")
                : Text(content.AsSpan(0, Math.Min(content.Length, InputLimits.LabelLength)));
        }
    }

    private void ReadLabelSets()
    {
        while (HasTags ? Follows("<lbl>") : _stream.Position < _length)
        {
            Skip(4);
            var labels = _labelSets[Text(Bytes(NameLength))] = [];
            Skip(3);
            var (count, textLength) = (Whole(Bytes(4)), Whole(Bytes(4)));
            var (starts, values, texts) = (Bytes(4 * count), Bytes(4 * count), Bytes(textLength));
            foreach (var (start, value) in starts.Chunk(4).Zip(values.Chunk(4)))
            {
                var text =
                    Whole(start) < textLength ? texts.AsSpan((int)Whole(start)) : throw new EndOfStreamException();
                labels[unchecked((int)Whole(value))] = Text(text[..Math.Min(text.Length, InputLimits.LabelLength)]);
            }

            Tag("</lbl>");
        }
    }

    /// <summary>The formats from 117 have the same parts as the older ones, between tags.</summary>
    private void Tag(string tag)
    {
        if (HasTags && !Follows(tag))
        {
            throw new EndOfStreamException();
        }
    }

    private bool Follows(string tag)
    {
        var isThere = Ascii.Equals(Bytes(tag.Length), tag);
        _stream.Position -= isThere ? 0 : tag.Length;
        return isThere;
    }

    private void Skip(long count) => _stream.Position += Available(count);

    private byte[] Bytes(long count)
    {
        var bytes = new byte[Available(count)];
        _stream.ReadExactly(bytes);
        return bytes;
    }

    private long Available(long count) =>
        count >= 0 && count <= _length - _stream.Position ? count : throw new EndOfStreamException();
}
