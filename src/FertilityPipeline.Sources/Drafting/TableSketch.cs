using FertilityPipeline.Sources.Cells;
using FertilityPipeline.Sources.Layouts.Mapped;
using FertilityPipeline.Sources.Tables;

namespace FertilityPipeline.Sources.Drafting;

/// <summary>
/// An unknown table, parted into title, header and body by where its ages stand: every table that we can use has them.
/// </summary>
/// <param name="Title">The text above the header.</param>
/// <param name="Headings">The header.</param>
/// <param name="Body">The rows with numbers.</param>
/// <param name="AgeColumn">Null if the ages run across.</param>
internal sealed record TableSketch(string Title, Headings Headings, List<KeptRow> Body, int? AgeColumn)
{
    private const int MostLabelColumns = 12;

    public static TableSketch? Of(List<KeptRow> rows)
    {
        var across = rows.Take(InputLimits.LinesBeforeHeader).ToList().FindIndex(row => AreAges(row.Cells));
        if (across >= 0)
        {
            return Parted(rows, across + 1, null);
        }

        foreach (
            var column in Enumerable
                .Range(0, MostLabelColumns)
                .Where(column => AreAges(rows.Select(row => row[column])))
        )
        {
            var start = rows.FindIndex(row =>
                BandLabels.Age(row[column]) is not null
                && row.Cells.Where((cell, index) => index != column && IsValue(cell)).Any()
            );
            if (start is > 0 and <= InputLimits.LinesBeforeHeader)
            {
                return Parted(rows, start, column);
            }
        }

        return null;
    }

    public static bool IsNumber(string cell) => ValueGate.IsNumber(new Cell(cell));

    public static bool IsValue(string cell) => cell.Length > 0 && (IsNumber(cell) || CellWords.IsMissing(cell));

    public List<string> Labels(int column) =>
        [.. Body.Select(row => row[column]).Where(cell => cell.Length > 0).Distinct()];

    /// <summary>Its heading if that is unique, and else its letter.</summary>
    public string NameOf(int column) =>
        Headings.NameOf(column) is var name && Headings.Find(name).Columns is [var only] && only == column
            ? name
            : Headings.Letters(column);

    /// <summary>
    /// Counts can be small numbers too, but hardly all those from 20 to 39 and none too large for an age.
    /// </summary>
    private static bool AreAges(IEnumerable<string> cells)
    {
        var labels = cells.Where(cell => cell.Length > 0).Distinct().Take(2 * InputLimits.OldestAge).ToList();
        var bands = labels.Select(label => BandLabels.Age(label)).OfType<Band>().Where(band => !band.IsOpen).ToList();
        return labels.Count(label => IsNumber(label) && BandLabels.Age(label) is null) <= 2
            && Enumerable.Range(20, 20).All(age => bands.Exists(band => band.Contains(Band.Of(age))));
    }

    private static TableSketch Parted(List<KeptRow> rows, int start, int? ageColumn)
    {
        // A title has one cell, at the left. So may the header's last row, under a row of years.
        var top = start - 1;
        while (
            top > 0
            && start - top < Headings.MostRows
            && rows[top - 1].Line == rows[top].Line - 1
            && rows[top - 1].Cells.Skip(1).Any(cell => cell.Length > 0)
        )
        {
            top--;
        }

        return new TableSketch(
            string.Join(' ', rows[..top].SelectMany(row => row.Cells)),
            new Headings(rows[top..start]),
            [.. rows.Skip(start).Where(row => row.Cells.Skip(1).Any(IsValue) || (row.Filled > 1 && IsValue(row[0])))],
            ageColumn
        );
    }
}
