using System.Text.RegularExpressions;
using FertilityPipeline.Sources.Cells;
using FertilityPipeline.Sources.Layouts.Breakdowns;

namespace FertilityPipeline.Sources.Drafting;

/// <summary>The series of a sketched table, each with the mapping that would read it.</summary>
internal sealed partial class TableSeries
{
    /// <summary>Lets a table without a year be tried.</summary>
    private const string AnyYear = "2000";

    private readonly TableSketch _table;
    private readonly WideHeadings _wide;
    private readonly LabelColumns _columns;
    private readonly LabelMeanings _meanings = new();
    private readonly Dictionary<Role, string> _fixed = [];
    private readonly Dictionary<string, IReadOnlyList<string>> _where = [];
    private int? _sexes;
    private int? _contents;

    /// <param name="table">The table.</param>
    /// <param name="name">Of its file and sheet.</param>
    /// <param name="sheetNames">What the sheets' names are, if they are labels.</param>
    /// <param name="country">The name for a region that is the whole, if the user gave one.</param>
    public TableSeries(TableSketch table, string name, Role? sheetNames, string? country)
    {
        (_table, _wide) = (table, new WideHeadings(table));
        List<Role> given =
        [
            .. _wide.Patterns.Take(1).SelectMany(pattern => pattern.Roles),
            .. sheetNames is { } role ? [role] : Array.Empty<Role>(),
        ];
        _columns = new LabelColumns(table, _wide.Columns, given);
        _columns.Breakdowns.ForEach(TakeBreakdown);
        foreach (var (own, column) in _columns.Roles)
        {
            _meanings.Add(own, table.Labels(column));
        }

        if (
            country is not null
            && _columns.Roles.TryGetValue(Role.Country, out var places)
            && (TotalOf(places) ?? table.Labels(places).Find(HasCodeZero)) is { } whole
        )
        {
            _meanings.Labels[(Role.Country, TableMapping.Key(whole))] = country;
        }

        if (!given.Concat(_columns.Roles.Keys).Any(one => one is Role.Year or Role.Cohort))
        {
            TakeYearFrom($"{table.Title} {name}");
        }

        if (_wide.GuessesOrders)
        {
            _meanings.Choices.Add("the numbers across are taken for birth orders, but nothing says that they are");
        }
    }

    public IEnumerable<Series> All()
    {
        var constants = _columns.Constants.Select(column => _table.Labels(column)[0]).ToList();

        // "Live births 15 years" is all one label to the reader.
        var heading = _wide
            .Columns.Take(1)
            .Select(_table.Headings.NameOf)
            .Where(TableWords.SaysAKind)
            .Select(text => text.Replace("first", "", StringComparison.OrdinalIgnoreCase));
        var title = string.Join(' ', [.. constants, .. _wide.Patterns is [{ Words: "" }] ? heading : [], _table.Title]);
        var isWide = _wide.Patterns.Count > 0;
        IEnumerable<(string Name, HeadingPattern? Pattern, int Column)> places = isWide
            ? _wide.Patterns.Select(pattern => (pattern.Words, (HeadingPattern?)pattern, -1))
            : _columns.Values.Select(column => (_table.Headings.NameOf(column), (HeadingPattern?)null, column));
        return from place in places
            from contents in _contents is { } column ? _table.Labels(column) : [""]
            select new Series($"{contents} {place.Name}".Trim(), title, kind =>
                MappingOf(kind, place.Pattern, place.Column, contents)
            )
            {
                Choices = _meanings.Choices,
                Checks = _meanings.Checks,
                AgeHeading = _table.AgeColumn is { } ages ? _table.NameOf(ages) : "",
                AgesAreEvident = _table.AgesAreEvident,
                MayAddParents =
                    _sexes is { } sexes
                    && TotalOf(sexes) is null
                    && !TableWords.SexIsChilds(
                        string.Join(' ', [_table.Title, .. _table.Headings.Rows[^1].Cells, .. _table.Labels(sexes)])
                    ),
                IsBySex = _sexes is not null || constants.Exists(label => TableWords.SexIn(label) == Sex.Female),
            };
    }

    /// <summary>PxWeb puts a region's code before its name, as in "00 Sweden".</summary>
    private static bool HasCodeZero(string place) => place.StartsWith('0') && place.TrimStart('0') is [' ', ..];

    [GeneratedRegex("(?<![0-9])(19|20)[0-9]{2}(?![0-9])")]
    private static partial Regex Year();

    private string? TotalOf(int column) =>
        _table.Labels(column).Find(BreakdownWords.IsTotal)
        ?? (
            _table.Labels(column).FindAll(TableWords.SaysTotal) is [var only] && TableWords.OtherSubjectIn(only) is null
                ? only
                : null
        );

    private void TakeBreakdown(int column)
    {
        var (name, labels) = (_table.NameOf(column), _table.Labels(column));
        var sexes = labels.ConvertAll(TableWords.SexIn);

        // "Women" beside "Births" is what is counted, and no sex.
        var hasOtherSex = sexes.Contains(Sex.Male) || !labels.Exists(TableWords.SaysBirths);
        if (_sexes is null && labels.Count <= 4 && sexes.Count(sex => sex == Sex.Female) == 1 && hasOtherSex)
        {
            _sexes = column;
        }
        else if (_contents is null && labels.Exists(TableWords.SaysAKind))
        {
            _contents = column;
        }
        else if (TotalOf(column) is { } total)
        {
            _where[name] = [total];
            _meanings.Checks.Add($"of {CellText.Quote(name)}, only the rows of {CellText.Quote(total)} are read");
        }
        else
        {
            var isPlace = !_columns.MayShowAPart(column) && _columns.Roles.TryAdd(Role.Country, column);
            if (!isPlace)
            {
                _where[name] = [.. labels.Take(InputLimits.GroupsPerFile)];
            }

            _meanings.Choices.Add(
                $"{CellText.Quote(name)} ({Series.Few(labels)}) has no total, "
                    + $"and is {(isPlace ? "taken for regions" : "added up")} here. "
                    + "Under columns it may be the country, a group or the order; "
                    + "under where, rows are chosen or added up"
            );
        }
    }

    private void TakeYearFrom(string text)
    {
        var years = Year().Matches(text).Select(match => match.Value).Distinct().ToList();
        _fixed[Role.Year] = years.FirstOrDefault(AnyYear);
        if (years.Count == 1)
        {
            _meanings.Checks.Add("the year is taken from the table's title or name");
        }
        else
        {
            _meanings.Choices.Add("nothing gives the year. Correct year");
        }
    }

    private List<string> SexesOf(int column, ValueKind kind)
    {
        var labels = _table.Labels(column);
        var female = labels.FindAll(label => TableWords.SexIn(label) == Sex.Female);
        return kind.Measure != Measure.Births ? female
            : TotalOf(column) is { } total ? [total]
            : labels.FindAll(label => TableWords.SexIn(label) is not null);
    }

    private TableMapping MappingOf(ValueKind kind, HeadingPattern? pattern, int valueColumn, string contents)
    {
        var columns = _columns.Roles.ToDictionary(
            role => TableMapping.NameOf(role.Key),
            role => _table.NameOf(role.Value)
        );
        var where = _where.ToDictionary();
        if (pattern is null)
        {
            columns[kind.Name] = _table.NameOf(valueColumn);
        }

        if (_sexes is { } sexes)
        {
            where[_table.NameOf(sexes)] = SexesOf(sexes, kind);
        }

        if (_contents is { } items)
        {
            where[_table.NameOf(items)] = [contents];
        }

        var unread = _columns.Others.Where(column => column != valueColumn && !_columns.MayShowAPart(column));
        return new TableMapping
        {
            Columns = columns,
            Across = pattern?.Roles ?? [],
            Patterns = pattern is null || _wide.AreWholeRows ? [] : [pattern],
            Values = pattern is null ? null : kind,
            AgeIsReached =
                !kind.CountsWomen && _table.AgeColumn is { } ages && TableWords.NamesAgeReached(_table.NameOf(ages)),
            Fixed = _fixed,
            Where = where,
            Labels = _meanings.Labels,
            Ignored = [.. unread.Select(_table.NameOf)],
        };
    }
}
