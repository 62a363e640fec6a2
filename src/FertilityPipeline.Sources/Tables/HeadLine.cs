namespace FertilityPipeline.Sources.Tables;

/// <summary>An early line of a table, taken as if it were the header.</summary>
internal sealed class HeadLine
{
    public HeadLine(int number, string text, string[] cells)
    {
        Number = number;
        Text = text;

        // Spreadsheets pad every row to the widest one.
        var names = Array.ConvertAll(cells, cell => CellText.Name(cell));
        Names = names[..(Array.FindLastIndex(names, name => name.Length > 0) + 1)];
    }

    public int Number { get; }

    public string Text { get; }

    /// <summary>The cells, each as <see cref="CellText.Name"/> gives it.</summary>
    public string[] Names { get; }

    /// <summary>Set in delimited text.</summary>
    public char? Delimiter { get; init; }

    /// <summary>Whether runs of spaces part the cells, as in HFD's files and in prose.</summary>
    public bool IsSpaced { get; init; }

    /// <summary>Whether what parts the cells implies a decimal point, as commas do.</summary>
    public bool PointIsUsual => IsSpaced || Delimiter == ',';

    public bool Has(string name) => IndexOf(name) is not null;

    public int? IndexOf(string name) => Array.IndexOf(Names, name) is var index and >= 0 ? index : null;

    public bool RepeatsAName() =>
        Names.Where(name => name.Length > 0).CountBy(name => name).Any(name => name.Value > 1);
}
