namespace FertilityPipeline.Sources.Cells;

/// <summary>Judges the labels that a source says to add up, for one country in one file.</summary>
internal sealed class MemberChecks(CountryCells cells)
{
    public const string Check = "merged_labels";

    /// <summary>Births per woman aged 15 to 49.</summary>
    private const double TypicalRate = 0.06;

    private readonly Dictionary<string, bool> _isFound = [];

    /// <param name="expected">The labels that are to be added up.</param>
    /// <param name="member">Those of one row, each ended by a line feed.</param>
    public void See(IEnumerable<string> expected, string member)
    {
        foreach (var label in expected)
        {
            _isFound[label] = _isFound.GetValueOrDefault(label) || member.Split('\n').Contains(label);
        }
    }

    /// <summary>The sums that lack a member, with a warning for each year of them.</summary>
    public List<CellPlace> Incomplete(List<(CellPlace Place, Part Part, double Value)> parts)
    {
        var absent = MergedMembers.Absent(parts).OrderBy(cell => (cell.Place.Age, cell.Place.Order)).ToList();
        foreach (var (place, label) in absent.DistinctBy(cell => (cell.Place.Measure, cell.Place.Year)))
        {
            cells.Warn(
                place.Year,
                Check,
                $"Of the labels that are added up, {NameOf(label)} lacks {MeasureNames.Of(place.Measure, false)} in "
                    + $"{cells.File.ShortName}, so their sum is missing. Add its rows, with 0 if there were none."
            );
        }

        return absent.ConvertAll(cell => cell.Place);
    }

    /// <summary>
    /// The mark of every sum, if a member is in doubt. One that was never found may be only another name of one that
    /// was, so the sums stay.
    /// </summary>
    public Marks OfAllSums(List<(CellPlace Place, Part Part, double Value)> parts)
    {
        var file = cells.File.ShortName;
        var doubt = (_isFound.FirstOrDefault(member => !member.Value).Key, OddMember(parts)) switch
        {
            ({ } unfound, _) => $"{file} has no row for {NameOf(unfound)}, which is to be added to others. "
                + $"Add its rows, or take it out of this source's 'labels' or 'where'.",
            (_, { } odd) => $"Of the labels that are added up in {file}, {NameOf(odd)} differs from another by "
                + $"over ten times in its births per woman. Give all in the same unit.",
            _ => null,
        };
        if (doubt is not null)
        {
            cells.Warn(null, Check, doubt);
        }

        return doubt is null ? Marks.None : Marks.Incomplete;
    }

    /// <summary>
    /// A member whose births per woman are so far from the others' that one of its counts is in another unit.
    /// </summary>
    private static string? OddMember(List<(CellPlace Place, Part Part, double Value)> parts)
    {
        const double LargestRatio = 10,
            ManyBirths = 100;
        var counts = parts
            .Where(part => part.Value > 0 && part.Place.Age.Overlaps(Band.RequiredAges))
            .ToLookup(part => part.Place.Measure == Measure.Births);
        Dictionary<string, double> Totals(bool ofBirths) =>
            counts[ofBirths]
                .GroupBy(part => part.Part.Member ?? "")
                .ToDictionary(member => member.Key, member => member.Sum(part => part.Value));
        var (births, women) = (Totals(ofBirths: true), Totals(ofBirths: false));
        var rates = births
            .Keys.Where(women.ContainsKey)
            .ToDictionary(member => member, member => births[member] / women[member]);
        return
            rates.Count > 1
            && rates.Values.Max() > LargestRatio * rates.Values.Min()
            && rates.Values.Max() * women[rates.MinBy(rate => rate.Value).Key] >= ManyBirths
            ? rates.MaxBy(rate => Math.Abs(Math.Log(rate.Value / TypicalRate))).Key
            : null;
    }

    private static string NameOf(string member) =>
        member.Length == 0 ? "one label" : CellText.Quote(member.Trim().Replace('\n', ' '));
}
