using System.Text;
using FertilityPipeline.Sources.Cells;
using FertilityPipeline.Sources.Files;
using FertilityPipeline.Sources.Tables;

namespace FertilityPipeline.Sources.Layouts;

/// <summary>A kind of file. To add one, implement this and list it in <see cref="KnownLayouts"/>.</summary>
internal interface ILayout
{
    /// <returns>Null if the file is not of this kind.</returns>
    Recognition? Recognise(InputFile file, FileHead head);
}

internal abstract record Recognition;

/// <summary>Data that <c>Read</c> puts into cells. <c>Header</c> is the header's line, in a text file.</summary>
internal sealed record Readable(string Kind, HeadLine? Header, Action<Stream, Encoding, FileCells> Read) : Recognition
{
    /// <summary>Whether the layout implies a decimal point, as commas between the cells do.</summary>
    public bool PointIsUsual { get; init; } = Header?.Delimiter is ',' or null;

    /// <summary>The refusal if no row is taken.</summary>
    public string? IfEmpty { get; init; }
}

/// <summary>A sound file that holds nothing for us. <c>IsOtherShape</c> marks a twin of data that are read in another form.</summary>
internal sealed record Unusable(string Reason, bool IsOtherShape = false) : Recognition;

/// <summary>A file that was meant as data and cannot be read. With a <c>Country</c>, only that one fails.</summary>
internal sealed record Faulty(int? Line, string Message, string? Country) : Recognition;
