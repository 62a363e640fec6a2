using FertilityPipeline.Sources.Cells;
using FertilityPipeline.Sources.Layouts.Mapped;
using FertilityPipeline.Sources.Tables;

namespace FertilityPipeline.Sources.Drafting;

/// <summary>
/// An unknown table, parted into title, header and body by where its ages may stand: every table that we can use has
/// them.
/// </summary>
/// <param name="Title">The text above the header.</param>
/// <param name="Headings">The header.</param>
/// <param name="Body">The rows with numbers.</param>
/// <param name="AgeColumn">Null if the ages run across.</param>
internal sealed record TableSketch(string Title, Headings Headings, List<KeptRow> Body, int? AgeColumn)
{
    private const int MostLabelColumns = 30;
    private const int MostSketches = 4;

    private readonly Dictionary<int, List<string>> _labels = [];

    /// <summary>Whether a heading or the labels' own form says that they are ages. Bare numbers may be codes.</summary>
    public bool AgesAreEvident =>
        AgeColumn is not { } column
        || TableWords.NamesAge(Headings.NameOf(column))
        || Labels(column).Count(label => !IsNumber(label) && IsStated(BandLabels.Age(label))) > 3;

    /// <summary>The likeliest first. Bare numbers are tried only where nothing else can be the ages.</summary>
    public static List<TableSketch> AllOf(List<KeptRow> rows)
    {
        var down = Enumerable.Range(0, MostLabelColumns).Select(column => WithAgesDown(rows, column));
        var sketches = down.Append(WithAgesAcross(rows))
            .OfType<TableSketch>()
            .Where(sketch => sketch.Body.Count > 0)
            .ToLookup(sketch => sketch.AgesAreEvident);
        var likely = sketches[true].Any()
            ? sketches[true].OrderBy(sketch => sketch.AgeColumn is { } column && sketch.IsNumeric(column))
            : sketches[false].Where(sketch => !sketch.NumbersTheRows(sketch.AgeColumn!.Value));
        return [.. likely.Take(MostSketches)];
    }

    public static bool IsNumber(string cell) => ValueGate.IsNumber(new Cell(cell));

    public static bool IsYear(string cell) => YearLabel.Read(cell)?.Year is >= 1700 and <= 2200;

    public static bool IsStated(Band? band) => band is { } some && some != Band.All && some != Band.Unknown;

    public static bool Most(IReadOnlyCollection<string> labels, Func<string, bool> test) =>
        labels.Count > 0 && 4 * labels.Count(test) >= 3 * labels.Count;

    /// <summary>
    /// Counts can be small numbers too, but hardly all those from 20 to 39 and none too large for an age.
    /// </summary>
    public static bool AreAges(IEnumerable<string> cells)
    {
        var labels = cells.Where(cell => cell.Length > 0).Distinct().Take(2 * InputLimits.OldestAge).ToList();
        var bands = labels.Select(label => BandLabels.Age(label)).OfType<Band>().Where(band => !band.IsOpen).ToList();
        return labels.Count(label => IsNumber(label) && BandLabels.Age(label) is null) <= 2
            && Enumerable.Range(20, 20).All(age => bands.Exists(band => band.Covers(age)));
    }

    /// <summary>Empty unless the cells name five-year groups by their first ages, as 15, 20, 25 and so on.</summary>
    public static List<int> StartsOfGroups(IEnumerable<string> cells)
    {
        var starts = cells
            .Distinct()
            .Take(InputLimits.OldestAge)
            .Select(cell => PrintedNumber.TryParseWhole(cell, out var age) ? age : -1)
            .Where(age => age >= 0)
            .Order()
            .ToList();
        return
            starts.Where(age => age is >= 15 and < 45).SequenceEqual([15, 20, 25, 30, 35, 40])
            && starts[^1] <= InputLimits.OldestAge
            ? starts
            : [];
    }

    /// <summary>They start at the first, or at no children, and leave none out.</summary>
    public static bool AreOrders(IEnumerable<string> cells)
    {
        var labels = cells.Where(cell => cell.Length > 0).Distinct().ToList();
        var bands = labels.ConvertAll(label => BandLabels.Age(label) ?? BandLabels.Order(label, isParity: false));
        var firsts = bands.Where(IsStated).Select(band => band!.Value.First).Distinct().Order().ToList();
        return firsts is [0 or 1, .., <= InputLimits.HighestOrder]
            && firsts[^1] - firsts[0] == firsts.Count - 1
            && !labels.Zip(bands).Any(label => label.Second is null && IsNumber(label.First));
    }

    public List<string> Labels(int column) =>
        _labels.GetValueOrDefault(column)
        ?? (_labels[column] = [.. Body.Select(row => row[column]).Where(cell => cell.Length > 0).Distinct()]);

    public bool IsNumeric(int column) => Most([.. Labels(column).Where(cell => !CellWords.IsMissing(cell))], IsNumber);

    /// <summary>As R and pandas do when they save a table.</summary>
    public bool NumbersTheRows(int column) =>
        Body[0][column] is "0" or "1"
        && Body.Count > 2
        && Body.Index().All(row => row.Item[column] == Invariant($"{row.Index + (Body[0][column][0] - '0')}"));

    /// <summary>Its heading if that is unique, and else its letter.</summary>
    public string NameOf(int column) =>
        Headings.NameOf(column) is var name && Headings.Find(name).Columns is [var only] && only == column
            ? name
            : Headings.Letters(column);

    private static TableSketch? WithAgesAcross(List<KeptRow> rows)
    {
        var early = rows.Take(InputLimits.LinesBeforeHeader).ToList();
        var ages = early.FindIndex(row => row.Filled > 3 && AreAges(row.Cells.Select(HeadingParts.AgeIn)));
        var start = ages < 0 ? -1 : early.FindIndex(ages + 1, row => IsData(row, ageColumn: null));
        return start > 0 && start - ages <= Headings.MostRows ? Parted(rows, start, null) : null;
    }

    private static TableSketch? WithAgesDown(List<KeptRow> rows, int column)
    {
        var cells = rows.ConvertAll(row => row[column]);
        if (
            !AreAges(cells)
            && !(cells.Take(InputLimits.LinesBeforeHeader).Any(TableWords.NamesAge) && StartsOfGroups(cells).Count > 0)
        )
        {
            return null;
        }

        // A heading such as "Age of mother 9" reads as an age too.
        var start = rows.FindIndex(row =>
            IsStated(BandLabels.Age(row[column]))
            && row.Filled > 1
            && (IsData(row, column) || !TableWords.NamesAge(row[column]))
        );

        // Totals may come first, under a label that we do not know.
        while (start > 1 && IsData(rows[start - 1], column))
        {
            start--;
        }

        return start is > 0 and <= InputLimits.LinesBeforeHeader && !IsData(rows[start - 1], column)
            ? Parted(rows, start, column)
            : null;
    }

    /// <summary>The numbers of a header are years or birth orders.</summary>
    private static bool IsData(KeptRow row, int? ageColumn)
    {
        var cells = row.Cells.Where((cell, column) => column != ageColumn && cell.Length > 0).ToList();
        var numbers = cells.FindAll(IsNumber);
        var isOfTotal = ageColumn is { } ages && row[ages].Length > 0 && TableWords.SaysTotal(row[ages]);
        return isOfTotal
            || (numbers.Count > 0 && !Most(numbers, cell => IsYear(cell.Split('.')[0])) && !AreOrders(cells));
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

        static bool IsValue(string cell) => cell.Length > 0 && (IsNumber(cell) || CellWords.IsMissing(cell));
        return new TableSketch(
            string.Join(' ', rows[..top].SelectMany(row => row.Cells)),
            new Headings(rows[top..start]),
            [.. rows.Skip(start).Where(row => row.Cells.Skip(1).Any(IsValue) || (row.Filled > 1 && IsValue(row[0])))],
            ageColumn
        );
    }
}
