using FertilityPipeline.Sources.Cells;
using FertilityPipeline.Sources.Tables;

namespace FertilityPipeline.Sources.Drafting;

/// <summary>
/// Knows birth histories by how their dates lie to each other: interviews close together, the women born 10 to 70 years
/// before, and their children in between. It quotes no cell.
/// </summary>
internal sealed class HistoryDraft
{
    private const int FewestWomen = 30;
    private const int RowsLookedAt = 5000;

    /// <summary>What surveys write for no such event.</summary>
    private static readonly string[] CodesForNone = ["0", "-1", "8888", "9996", "9997", "9998", "9999"];

    private readonly string[] _names;
    private readonly List<KeptRow> _rows;
    private readonly DateStyle _style;

    /// <summary>By column that holds dates alone: each row's, in months. Null for none.</summary>
    private readonly Dictionary<int, int?[]> _months = [];

    private HistoryDraft(List<KeptRow> table, DateStyle style)
    {
        (_names, _rows, _style) = (table[0].Cells, [.. table.Skip(1).Take(RowsLookedAt)], style);
        var dates = new HistoryDates(HistoryMapping.None with { Dates = style, Missing = CodesForNone });
        foreach (var column in Enumerable.Range(0, _names.Length).Where(column => _names[column].Length > 0))
        {
            if (_rows.TrueForAll(row => dates.TryRead(row.CellAt(column), out _)))
            {
                _months[column] =
                [
                    .. _rows.Select(row =>
                        dates.TryRead(row.CellAt(column), out var date) ? (12 * date?.Year) + date?.Month : null
                    ),
                ];
            }
        }
    }

    /// <returns>Null if the rows are no such histories.</returns>
    public static (HistoryMapping Mapping, List<string> Choices, List<string> Checks)? Of(List<KeptRow> rows)
    {
        var widest = rows.Take(InputLimits.LinesBeforeHeader).Max(row => (int?)row.Filled);
        var table = rows.SkipWhile(row => row.Filled < widest - 1).ToList();
        return table.Count <= FewestWomen
            ? null
            : Enum.GetValues<DateStyle>()
                .Select(style => new HistoryDraft(table, style).Draft())
                .FirstOrDefault(draft => draft is not null);
    }

    private static string StemOf(string name) => string.Concat(name.Where(character => !char.IsAsciiDigit(character)));

    private (HistoryMapping, List<string>, List<string>)? Draft()
    {
        var full = _months.Keys.Where(column => _months[column].All(month => month is not null)).ToList();
        var pairs = (
            from until in full
            where SpreadOf(until) <= 36 && _months[until][0] > 12 * 1940
            from born in full
            where SpreadOf(born) >= 120 && NearlyAll(until, born, (end, start) => end - start is >= 120 and <= 840)
            orderby _months[born].Sum(month => (long)month!.Value)
            select (Until: until, Born: born)
        ).ToList();
        if (pairs is not [var (end, birth), ..])
        {
            return null;
        }

        var events = _months.Keys.Where(column =>
            column != end
            && column != birth
            && !full.Contains(column)
            && NearlyAll(column, birth, (date, own) => date - own >= 96)
            && NearlyAll(column, end, (date, last) => date <= last)
        );
        var families = events
            .GroupBy(column => StemOf(_names[column]))
            .Where(family => family.Sum(CountIn) > 0)
            .OrderByDescending(family => family.Sum(CountIn))
            .ToList();
        if (families.Count == 0)
        {
            return null;
        }

        var columns = new Dictionary<string, IReadOnlyList<string>>
        {
            ["born"] = [_names[birth]],
            ["observed_until"] = [_names[end]],
            ["child_born"] = [.. families[0].Select(column => _names[column])],
        };
        List<string> choices = [],
            checks = [];
        if (pairs.Count > 1)
        {
            var rivals = pairs.SelectMany(pair => new[] { _names[pair.Born], _names[pair.Until] }).Distinct();
            choices.Add($"several columns could be born or observed_until: {Series.Few(rivals)}");
        }

        // Unions and deaths are dated like births, but there are far fewer of them.
        if (families is [var most, var next, ..] && most.Sum(CountIn) < 1.5 * next.Sum(CountIn))
        {
            choices.Add(
                $"the children's births may be under {Series.Few([_names[most.First()], _names[next.First()]])}"
            );
        }

        if (families[0].Count() == 1 && IdentifierOf(birth) is { } woman)
        {
            columns["woman"] = [woman];
        }

        AddDesign(columns, choices, checks);
        var used = families[0].SelectMany(column => _rows.Select(row => row[column])).ToHashSet();
        return (new HistoryMapping(columns, _style, [.. CodesForNone.Where(used.Contains)]), choices, checks);
    }

    private void AddDesign(Dictionary<string, IReadOnlyList<string>> columns, List<string> choices, List<string> checks)
    {
        string[] Named(params string[] words) =>
            Array.FindAll(_names, name => words.Any(word => name.Contains(word, StringComparison.OrdinalIgnoreCase)));
        (string Ours, string[] Theirs)[] design =
        [
            ("country", Named("country")),
            ("weight", Named("weight", "wgt", "wt", "peso", "poids", "gewicht", "v005")),
            ("cluster", Named("cluster", "psu")),
            ("stratum", Named("strat")),
        ];
        foreach (var (ours, theirs) in design.Where(column => column.Theirs.Length > 0))
        {
            columns[ours] = [theirs[0]];
            if (theirs.Length > 1)
            {
                choices.Add($"the {ours} may be any of {Series.Few(theirs)}");
            }
        }

        if (!columns.ContainsKey("weight"))
        {
            checks.Add("no column is named as a weight, so every woman counts alike. If one is, add it as weight");
        }
    }

    /// <summary>
    /// With a row for each child: the finest column whose rows of one value share the mother's birth.
    /// </summary>
    private string? IdentifierOf(int born) =>
        Enumerable
            .Range(0, _names.Length)
            .Where(column => column != born && _names[column].Length > 0)
            .Select(column => (Name: _names[column], Women: _rows.ToLookup(row => row[column], row => row[born])))
            .Where(column =>
                column.Women.Count < 0.95 * _rows.Count && column.Women.All(rows => rows.Distinct().Count() == 1)
            )
            .OrderByDescending(column => column.Women.Count)
            .Select(column => column.Name)
            .FirstOrDefault();

    private int CountIn(int column) => _months[column].Count(month => month is not null);

    private int SpreadOf(int column) => _months[column].Max()!.Value - _months[column].Min()!.Value;

    private bool NearlyAll(int one, int other, Func<int, int, bool> fits) =>
        _months[one].Zip(_months[other]).Count(row => row is ({ } first, { } second) && !fits(first, second))
        <= 0.02 * CountIn(one);
}
