using FertilityPipeline.Sources.Cells;

namespace FertilityPipeline.Sources.Drafting;

/// <summary>The columns of a table whose headings hold years, ages or orders, grouped by their other words.</summary>
internal sealed class WideHeadings
{
    private readonly TableSketch _table;
    private readonly Role?[] _rowRoles;

    public WideHeadings(TableSketch table)
    {
        _table = table;
        var candidates = Enumerable
            .Range(0, table.Headings.Width)
            .Where(column => column != table.AgeColumn && table.Labels(column).Count > 0)
            .Where(column =>
                table.IsNumeric(column) || table.Labels(column).TrueForAll(cell => CellWords.IsMissing(cell))
            )
            .ToList();
        _rowRoles = [.. table.Headings.Rows.Select(row => RoleOf([.. candidates.Select(column => row[column])]))];
        candidates = [.. candidates.SkipWhile(column => PatternOf(column, leftmost: column) is null)];
        var patterns = candidates
            .Select(column => (Column: column, Pattern: PatternOf(column, candidates[0])))
            .Where(column => column.Pattern is not null)
            .ToList();
        var mostRoles = patterns.Max(column => column.Pattern?.Roles.Count);
        Columns = [.. patterns.Select(column => column.Column)];
        Patterns =
        [
            .. patterns
                .Select(column => column.Pattern!)
                .Where(pattern => pattern.Roles.Count == mostRoles)
                .DistinctBy(pattern => pattern.Text),
        ];
        AreWholeRows =
            Patterns is [var only]
            && only.Roles.SequenceEqual(_rowRoles.OfType<Role>())
            && patterns.TrueForAll(column => column.Pattern!.Text == only.Text);
    }

    /// <summary>Empty for a long table.</summary>
    public HashSet<int> Columns { get; }

    public List<HeadingPattern> Patterns { get; }

    /// <summary>Whether each role has a row of the header to itself, so that <c>across</c> says it all.</summary>
    public bool AreWholeRows { get; }

    /// <summary>Whether numbers were taken for birth orders with no word to say so.</summary>
    public bool GuessesOrders =>
        _table
            .Headings.Rows.Where((_, index) => _rowRoles[index] is Role.Order or Role.Parity)
            .Any(row =>
                Columns.All(column =>
                    row[column].Length == 0 || TableSketch.IsNumber(row[column]) || CellWords.IsTotal(row[column])
                )
            )
        && !TableWords.NamesOrder(Words)
        && !TableWords.NamesParity(Words);

    private string Words => string.Join(' ', _table.Headings.Rows.SelectMany(row => row.Cells).Prepend(_table.Title));

    private static bool Fits(Role role, string cell) =>
        role == Role.Year
            ? TableSketch.IsYear(cell)
            : new LabelReader(role, TableMapping.None).Read(cell).Fault is null;

    private Role? RoleOf(List<string> cells) =>
        cells switch
        {
            _ when _table.AgeColumn is null && TableSketch.AreAges(cells) => Role.Age,
            _ when cells.Exists(TableSketch.IsYear) => Role.Year,
            _ when TableSketch.AreOrders(cells) => TableWords.NamesParity(Words) || cells.Contains("0")
                ? Role.Parity
                : Role.Order,
            _ => null,
        };

    private HeadingPattern? PatternOf(int column, int leftmost)
    {
        var lacksAges = _table.AgeColumn is null && !_rowRoles.Contains(Role.Age);
        var parts = _table
            .Headings.Over(column, leftmost)
            .Zip(_rowRoles, (cell, role) =>
                cell.Length > 0 && role is { } whole && Fits(whole, cell)
                    ? HeadingParts.Mark(whole)
                    : HeadingParts.Marked(cell, lacksAges)
            );
        return HeadingPattern.TryParse(string.Join(' ', parts.Where(part => part.Length > 0)));
    }
}
