namespace FertilityPipeline.Sources.Cells;

/// <summary>
/// One country's cells until its file is read to the end, since several rows may be parts of one cell.
/// </summary>
internal sealed class PendingCells(CountryCells cells, FileCells file)
{
    private readonly Dictionary<CellPlace, Entry> _firsts = [];
    private readonly Dictionary<(CellPlace Place, Part Part), Entry> _others = [];

    public bool HasCells => _firsts.Count > 0;

    public bool HasUnknownOrders(int year) =>
        _firsts.Keys.Any(place => place.Year == year && place.Order == Band.Unknown);

    /// <summary>Drops a measure's cells in each year that has no row at any of these ages.</summary>
    /// <returns>Those years.</returns>
    public List<int> DropYearsWithout(Measure measure, Band ages)
    {
        var lacking = _firsts
            .Keys.Where(place => place.Measure == measure)
            .GroupBy(place => place.Year)
            .Where(year => !year.Any(place => place.Age != Band.All && place.Age.Overlaps(ages)))
            .ToList();
        var places = lacking.SelectMany(year => year).ToHashSet();
        places.ToList().ForEach(place => _firsts.Remove(place));
        _others.Keys.Where(key => places.Contains(key.Place)).ToList().ForEach(key => _others.Remove(key));
        return lacking.ConvertAll(year => year.Key);
    }

    public MemberChecks Members { get; } = new(cells);

    /// <param name="place">The cell.</param>
    /// <param name="value">NaN if missing.</param>
    /// <param name="line">For messages.</param>
    /// <param name="part">What the row says beyond its place, such as its sex. Different parts are added up.</param>
    /// <param name="isRepeated">Whether each order's row gives the same value again.</param>
    /// <returns>The fault, if there is one.</returns>
    public string? Add(CellPlace place, double value, int line, Part part = default, bool isRepeated = false)
    {
        file.CountCell();
        var entry = new Entry(value, line, part);
        if (_firsts.TryAdd(place, entry))
        {
            return null;
        }

        var earlier = _firsts[place];
        if (earlier.Part != part && place.Measure is not (Measure.Rate or Measure.Intensity))
        {
            if (_others.TryAdd((place, part), entry))
            {
                return null;
            }

            earlier = _others[(place, part)];
        }
        else if (isRepeated && double.IsNaN(earlier.Value))
        {
            _firsts[place] = entry;
        }

        if (!isRepeated)
        {
            return Duplicate(place, earlier.Line);
        }

        return Math.Abs(value - earlier.Value) > 0 ? RepeatDiffers(value, earlier.Value, earlier.Line) : null;
    }

    public static string RepeatDiffers(double value, double earlier, int earlierLine) =>
        Invariant(
            $"the exposure {value} differs from the {earlier} on line {earlierLine}. "
                + $"By order, exposure counts all women of that age and is the same on each row; "
                + $"if it counts the women of one parity, use a parity column."
        );

    public void Flush()
    {
        var parts = MergedParts();
        AddUpParts();
        Members.Incomplete(parts).ForEach(place => _firsts[place] = _firsts[place] with { Value = double.NaN });
        var marks = Members.OfAllSums(parts);
        var tables = _firsts.GroupBy(cell => (cell.Key.Measure, cell.Key.Shape, cell.Key.Year));
        foreach (var table in tables.Where(table => table.Any(cell => !double.IsNaN(cell.Value.Value))))
        {
            if (
                table.Key.Shape != Shape.CohortAge
                && GroupsInDisguise([.. table.Select(cell => cell.Key.Age)]) is { } fault
            )
            {
                cells.Fail(table.First().Value.Line, fault);
                break;
            }

            cells.Raw.Mark(table.Key.Measure, table.Key.Year, marks);
            foreach (var (place, (value, line, _)) in table)
            {
                if (place.Measure == Measure.Census)
                {
                    cells.Raw.AddCensus(cells.File.Mapping.Date!.Value, place.Age, place.Order, value, line);
                }
                else
                {
                    cells.Raw.Add(place.Measure, place.Shape, place.Year, place.Age, place.Order, value, line);
                }
            }
        }

        _firsts.Clear();
        _firsts.TrimExcess();
        _others.Clear();
    }

    /// <summary>A table that writes some of its main ages as groups means its single ages as such.</summary>
    private static string? GroupsInDisguise(List<Band> ages)
    {
        var inner = ages.FindAll(Band.RequiredAges.Contains);
        return inner.TrueForAll(age => age.IsSingle)
            ? Labels.GroupsInDisguise([.. inner.Select(age => age.First).Distinct().Order()])
            : null;
    }

    private List<(CellPlace, Part, double)> MergedParts()
    {
        var firsts = _firsts.Select(cell => (cell.Key, cell.Value.Part, cell.Value.Value));
        var others = _others.Select(cell => (cell.Key.Place, cell.Key.Part, cell.Value.Value));
        return _others.Count == 0 ? [] : [.. firsts, .. others];
    }

    private void AddUpParts()
    {
        foreach (var parts in _others.GroupBy(other => other.Key.Place, other => other.Value))
        {
            // A blank among the unknown hides nothing.
            var isUnknown = parts.Key.Age == Band.Unknown || parts.Key.Order == Band.Unknown;
            var first = _firsts[parts.Key];
            var values = parts
                .Append(first)
                .Select(entry => entry.Value)
                .Where(value => !(isUnknown && double.IsNaN(value)));

            // In a fixed order, so that the order of rows cannot change a last bit.
            _firsts[parts.Key] = first with { Value = values.Order().Sum() };
        }
    }

    private string Duplicate(CellPlace place, int earlierLine) =>
        Invariant(
            $"duplicate cell: {cells.Country} {place.Year}, age {place.Age}"
                + $"{(place.Order == Band.All ? "" : $", order {place.Order}")} is also on line {earlierLine}. "
                + $"Keep one of the rows. "
                + $"If another column or the sheet tells them apart, choose with 'where' or 'sheet' in a pipeline file."
        );

    private readonly record struct Entry(double Value, int Line, Part Part);
}
