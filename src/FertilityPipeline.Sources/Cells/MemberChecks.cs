namespace FertilityPipeline.Sources.Cells;

/// <summary>Judges the labels that a source says to add up, for one country in one file.</summary>
internal sealed class MemberChecks(CountryCells cells)
{
    public const string Check = "merged_labels";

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
        var doubt = (_isFound.FirstOrDefault(member => !member.Value).Key, MergedMembers.InOtherUnit(parts)) switch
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

    private static string NameOf(string member) =>
        member.Length == 0 ? "one label" : CellText.Quote(member.Trim().Replace('\n', ' '));
}
