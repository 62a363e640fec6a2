using FertilityPipeline.Sources.Cells;
using FertilityPipeline.Sources.Layouts.Breakdowns;
using FertilityPipeline.Sources.Tables;

namespace FertilityPipeline.Sources.Layouts;

/// <summary>
/// A way of laying data out in a table: it says which cell means what. <see cref="KnownLayouts"/> lists them.
/// </summary>
internal interface ILayout
{
    /// <returns>Null if the table is not of this layout.</returns>
    Recognition? Recognise(Table table);
}

internal abstract record Recognition;

/// <summary>
/// Data. <c>Read</c> is given the rows below the header, and is called again if a decimal mark shows only late.
/// </summary>
internal sealed record Readable(string Kind, HeadLine? Header, Action<Rows, FileCells> Read) : Recognition
{
    /// <summary>Whether <c>Read</c> is given the rows from the first line on instead.</summary>
    public bool TakesAllRows { get; init; }

    /// <summary>Whether the layout implies a decimal point, as commas between the cells do.</summary>
    public bool PointIsUsual { get; init; } = Header?.PointIsUsual ?? true;

    /// <summary>Whether each row is of one woman, so that the rows of all groups together are the whole.</summary>
    public bool IsOfWomen { get; init; }

    /// <summary>Whether <c>Read</c> tells the groups of a source's <c>group</c> column apart by itself.</summary>
    public bool ReadsGroups { get; init; }

    /// <summary>The refusal if no row is taken.</summary>
    public string? IfEmpty { get; init; }

    /// <summary>Set by a layout whose rows may be broken down by columns that it does not know.</summary>
    public ColumnUse? Columns { get; init; }
}

/// <summary>
/// A sound file that holds nothing for us. <c>IsOtherShape</c> marks a twin of data that are read in another form.
/// </summary>
internal sealed record Unusable(string Reason, bool IsOtherShape = false) : Recognition;

/// <summary>A file that was meant as data and cannot be read. With a <c>Country</c>, only that one fails.</summary>
internal sealed record Faulty(int? Line, string Message, string? Country) : Recognition;
