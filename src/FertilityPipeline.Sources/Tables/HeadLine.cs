namespace FertilityPipeline.Sources.Tables;

/// <summary>An early line of a file, split as if it were the header.</summary>
internal sealed class HeadLine
{
    private const string Delimiters = ",;\t|";

    public HeadLine(int number, string text, bool isTabbed = false)
    {
        Number = number;
        Text = text.Trim().TrimStart('\uFEFF');
        var cells = Split(text, char.IsWhiteSpace);
        cells.RemoveAll(string.IsNullOrEmpty);
        var mostCells = 1;
        foreach (var delimiter in isTabbed ? "\t" : Delimiters)
        {
            if (text.Contains(delimiter) && Split(text, c => c == delimiter) is var split && split.Count > mostCells)
            {
                (Delimiter, cells, mostCells) = (delimiter, split, split.Count);
            }
        }

        // Spreadsheets pad every row to the widest one.
        Names = [.. cells.Take(cells.FindLastIndex(c => c.Length > 0) + 1)];
    }

    public int Number { get; }

    public string Text { get; }

    /// <summary>Null where runs of spaces part the cells.</summary>
    public char? Delimiter { get; }

    /// <summary>The cells, each as <see cref="CellText.Name"/> gives it.</summary>
    public string[] Names { get; }

    public bool Has(string name) => IndexOf(name) is not null;

    public int? IndexOf(string name) => Array.IndexOf(Names, name) is var index and >= 0 ? index : null;

    private static List<string> Split(string text, Func<char, bool> isDelimiter)
    {
        var cells = new List<string>();
        var (start, quoted) = (0, false);
        for (var i = 0; i <= text.Length; i++)
        {
            if (i == text.Length || (!quoted && isDelimiter(text[i])))
            {
                cells.Add(CellText.Name(text.AsSpan(start, i - start)));
                start = i + 1;
            }
            else if (text[i] == '"')
            {
                quoted = !quoted;
            }
        }

        return cells;
    }
}
