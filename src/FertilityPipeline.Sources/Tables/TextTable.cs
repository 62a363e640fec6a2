using FertilityPipeline.Sources.Files;

namespace FertilityPipeline.Sources.Tables;

/// <summary>Text whose cells are parted by a delimiter or by runs of spaces.</summary>
internal sealed class TextTable : Table
{
    private const string AnyDelimiter = ",;\t|";

    /// <summary>For a whole table, commas come last: they also stand in numbers and in prose.</summary>
    private const string DelimitersByTrust = "\t;|,";

    private const int CharactersThatShowText = 512;

    private readonly string _delimiters;
    private readonly bool _hasRowNames;

    /// <param name="file">Any file: one that is not text gets an obstacle.</param>
    /// <param name="delimiters">Those that may part its cells.</param>
    public TextTable(InputFile file, string delimiters = AnyDelimiter)
        : base(file)
    {
        _delimiters = delimiters;
        Obstacle = BinaryKind() ?? ReadHead();
        Delimiter = UsualDelimiter();
        _hasRowNames = RowsWithNames.AreIn(Head);
        if (_hasRowNames)
        {
            var header = Head[0];
            Head[0] = new(1, header.Text, ["", .. header.Names])
            {
                Delimiter = header.Delimiter,
                IsSpaced = header.IsSpaced,
            };
        }
    }

    /// <summary>That of <see cref="AllRows"/>. Null where runs of spaces part the cells.</summary>
    public char? Delimiter { get; }

    public override bool PointIsUsual => Delimiter is ',' or null;

    public override Rows AllRows() =>
        _hasRowNames ? new RowsWithNames(Open(Delimiter, skipped: 0)) : Open(Delimiter, skipped: 0);

    public override Rows RowsBelow(HeadLine header) => Open(header.Delimiter, header.Number);

    private TextRows Open(char? delimiter, int skipped) =>
        delimiter is { } mark ? new DelimitedRows(File, mark, skipped) : new SpacedRows(File, skipped);

    private string? BinaryKind()
    {
        using var reader = TextEncodings.Decode(File.Open(), File);
        Span<char> start = stackalloc char[CharactersThatShowText];
        if (!start[..reader.ReadBlock(start)].ContainsAnyInRange('\0', '\b'))
        {
            return null;
        }

        return File.Extension is ".txt" or ".csv" or ".tsv"
            ? "not a text file (or UTF-16 that needs 'encoding: utf-16' or 'utf-16be' in a pipeline file)"
            : "not a text file";
    }

    /// <returns>The obstacle, if there is one.</returns>
    private string? ReadHead()
    {
        using var lines = new LineFeeds(File.Open(), File);
        try
        {
            for (var number = 1; number <= MostHeadLines && !IsHeadFull && lines.ReadLine() is { } line; number++)
            {
                if (!CellText.Trim(line).IsEmpty)
                {
                    Head.Add(Split(number, line));
                }
            }

            return null;
        }
        catch (RefusedInputException)
        {
            return Invariant($"a file with a line longer than the limit of {InputLimits.LineLength:N0} characters");
        }
    }

    /// <summary>By the delimiter that gives the most cells.</summary>
    private HeadLine Split(int number, string line)
    {
        var text = line.Trim().TrimStart('\uFEFF');
        var splits = _delimiters
            .Where(line.Contains)
            .Select(delimiter => (Delimiter: delimiter, Cells: DelimitedRows.Split(line, delimiter)));
        var best = splits
            .Where(split => split.Cells.Length > 1)
            .OrderByDescending(split => split.Cells.Length)
            .FirstOrDefault();
        return best.Cells is null
            ? new HeadLine(number, text, SpacedRows.Split(line)) { IsSpaced = true }
            : new HeadLine(number, text, best.Cells) { Delimiter = best.Delimiter };
    }

    /// <summary>
    /// None, unless one is in over a quarter of the lines. Then the most trusted that is in two thirds as many.
    /// </summary>
    private char? UsualDelimiter()
    {
        int LinesWith(char delimiter) => Head.Count(line => line.Text.Contains(delimiter));
        var most = _delimiters.Select(LinesWith).DefaultIfEmpty().Max();
        return 4 * most <= Head.Count
            ? null
            : DelimitersByTrust.First(delimiter => 3 * LinesWith(delimiter) >= 2 * most);
    }
}
