using FertilityPipeline.Engine.Configuration;
using FertilityPipeline.Sources;
using FertilityPipeline.Tests.Sources;

namespace FertilityPipeline.Tests.Slips;

/// <summary>
/// A file as rows of cells, so that it can be spoilt. Its first columns are labels, and the rest values.
/// </summary>
/// <param name="Name">Of the file.</param>
/// <param name="Header">With commas.</param>
/// <param name="Labels">How many columns are labels.</param>
/// <param name="Rows">Below the header.</param>
internal sealed record Sheet(string Name, string Header, int Labels, List<string[]> Rows)
{
    public string Title { get; init; } = "";

    public string Delimiter { get; init; } = ",";

    /// <summary>Those of its entry in a pipeline file.</summary>
    public string? Keys { get; init; }

    public string[] Columns => Header.Split(',');

    public string Text =>
        Title + string.Concat(Rows.Prepend(Columns).Select(row => string.Join(Delimiter, row.Select(Printed)) + "\n"));

    public static Sheet Of(string name, string header, int labels, IEnumerable<string> lines) =>
        new(name, header, labels, [.. lines.Select(line => line.Split(','))]);

    public Source AsSource() => Keys is null ? Samples.File(Name, Text) : Samples.File(Name, Text).Mapped(Keys);

    public Sheet Without(Func<string[], bool> isDropped) => this with { Rows = Rows.FindAll(row => !isDropped(row)) };

    /// <summary>With one more column of labels before the values.</summary>
    public Sheet With(string column, string label) =>
        this with
        {
            Header = string.Join(',', [.. Columns[..Labels], column, .. Columns[Labels..]]),
            Labels = Labels + 1,
            Rows = Rows.ConvertAll<string[]>(row => [.. row[..Labels], label, .. row[Labels..]]),
        };

    public Sheet And(Sheet more) => this with { Rows = [.. Rows, .. more.Rows] };

    public Sheet Scaled(string column, double factor, Func<string[], bool>? isScaled = null) =>
        Changed(isScaled ?? (_ => true), Array.IndexOf(Columns, column), cell =>
            cell is "" or "Not Available" ? cell : Invariant($"{factor * Values.Number(cell):0.0######}")
        );

    public Sheet Changed(Func<string[], bool> isChanged, int column, Func<string, string> change) =>
        this with
        {
            Rows = Rows.ConvertAll(row =>
                isChanged(row) ? [.. row[..column], change(row[column]), .. row[(column + 1)..]] : row
            ),
        };

    /// <summary>Where spaces part the cells, an empty one is a point.</summary>
    private string Printed(string cell) => cell.Length == 0 && Delimiter == " " ? "." : cell.Replace(';', ',');
}
