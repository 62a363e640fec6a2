using FertilityPipeline.Sources.Cells;
using FertilityPipeline.Sources.Tables;

namespace FertilityPipeline.Sources.Drafting;

/// <summary>Guesses a table's mapping from its labels and headings, and says what the user must decide.</summary>
internal sealed class MappingDraft
{
    private static readonly string[] PlaceWords =
    [
        "country",
        "region",
        "province",
        "geo",
        "area",
        "state",
        "county",
        "district",
        "municipal",
        "canton",
        "land",
        "territor",
    ];
    private static readonly string[] FemaleWords =
    [
        "f",
        "w",
        "female",
        "females",
        "women",
        "woman",
        "weiblich",
        "frauen",
        "femmes",
        "mujeres",
        "kvinner",
        "kvinnor",
        "여자",
        "女",
    ];

    private readonly TableSketch _table;
    private readonly string _context;
    private readonly Dictionary<string, string> _columns = [];
    private readonly Dictionary<string, IReadOnlyList<string>> _where = [];
    private readonly List<Role> _across = [];
    private readonly List<string> _ignored = [];
    private readonly List<int> _textColumns = [];
    private readonly ValueKind? _values;

    /// <param name="table">The table.</param>
    /// <param name="name">Its file's and sheet's names, which may say what it counts.</param>
    public MappingDraft(TableSketch table, string name)
    {
        (_table, _context) = (table, $"{table.Title} {name}");
        var spread = FindAcross();
        var numeric = Enumerable
            .Range(0, table.Headings.Width)
            .Where(column => !spread.Contains(column) && table.Labels(column).Count > 0)
            .Where(column => !TakeAsLabel(column))
            .ToList();
        if (_across.Count > 0)
        {
            _values = Dated(
                KindOf(string.Join(' ', table.Headings.Rows.SelectMany(row => row.Cells)))
                    ?? KindOf(table.Title)
                    ?? KindOf(name)
                    ?? Guess("values")
            );
            _ignored.AddRange(numeric.Select(table.NameOf));
        }
        else
        {
            TakeValues(numeric);
        }

        _textColumns.ForEach(TakeText);
        Mapping = new TableMapping
        {
            Columns = _columns,
            Across = _across,
            Values = _values,
            Where = _where,
            Ignored = _ignored,
            Per = PerThousand(spread.Concat(numeric)) ? 1000 : 1,
        };
        NoteDecisions();
    }

    public TableMapping Mapping { get; }

    public List<string> Decisions { get; } = [];

    private IEnumerable<ValueKind> Kinds => _columns.Keys.Select(ValueKind.Named).Append(_values).OfType<ValueKind>();

    public bool Has(Role role) => _across.Contains(role) || _columns.ContainsKey(TableMapping.NameOf(role));

    private static bool Says(string text, params string[] words) =>
        words.Any(word => text.Contains(word, StringComparison.OrdinalIgnoreCase));

    private static string Few(IEnumerable<string> labels) =>
        string.Join(", ", labels.Take(6).Select(label => CellText.Quote(label)));

    private static bool Most(List<string> labels, Func<string, bool> test) =>
        labels.Count > 0 && 4 * labels.Count(test) >= 3 * labels.Count;

    private static bool AreOrders(IEnumerable<string> labels, bool isParity) =>
        labels
            .Select(label => BandLabels.Order(label, isParity))
            .OfType<Band>()
            .Select(band => band.First)
            .ToHashSet()
            .IsSupersetOf([1, 2]);

    private static ValueKind? KindOf(string text) =>
        text switch
        {
            _ when Says(text, "intensit") => ValueKind.Named("intensity"),
            _ when Says(text, "asfr", " rate", "rates", "per 1")
                    || text.StartsWith("rate", StringComparison.OrdinalIgnoreCase) => ValueKind.Named("rate"),
            _ when Says(text, "exposure", "person-years", "person years") => ValueKind.Named("exposure"),
            _ when Says(text, "birth", "gebur", "gebor", "naissance", "nacimiento", "fødte", "födda", "출생", "出生") =>
                ValueKind.Named("births"),
            _ when Says(
                    text,
                    "popul",
                    "women",
                    "female",
                    "bevölk",
                    "frauen",
                    "femmes",
                    "poblaci",
                    "befolkning",
                    "인구",
                    "人口"
                ) => ValueKind.Named("population"),
            _ => null,
        };

    /// <returns>The columns under such headings.</returns>
    private HashSet<int> FindAcross()
    {
        var spread = new HashSet<int>();
        foreach (var row in _table.Headings.Rows)
        {
            if (RoleAcross(row) is var (role, fits) && !_across.Contains(role))
            {
                _across.Add(role);
                var lowest = _table.Headings.Rows.ToList().IndexOf(row);
                spread.UnionWith(
                    Enumerable
                        .Range(0, _table.Headings.Width)
                        .Where(column => column != _table.AgeColumn && fits(_table.Headings.Above(lowest, column)))
                );
            }
        }

        return spread;
    }

    /// <summary>What a row of the header has across, and the test for one of its headings.</summary>
    private (Role Role, Func<string, bool> Fits)? RoleAcross(KeptRow row)
    {
        if (_table.AgeColumn is null && row == _table.Headings.Rows[^1])
        {
            return (Role.Age, cell => BandLabels.Age(cell) is not null);
        }

        // One cell may name the labels down.
        var yearsNeeded = Math.Clamp(row.Filled - 1, 1, 2);
        if (row.Cells.Count(cell => YearLabel.Read(cell) is not null) >= yearsNeeded)
        {
            return (Role.Year, cell => YearLabel.Read(cell) is not null);
        }

        var isParity =
            Says(_context + string.Concat(_table.Headings.Rows.SelectMany(heading => heading.Cells)), "parity")
            || row.Cells.Contains("0");
        var role = isParity ? Role.Parity : Role.Order;
        return AreOrders(row.Cells, isParity) ? (role, cell => BandLabels.Order(cell, isParity) is not null) : null;
    }

    /// <returns>False if it holds values.</returns>
    private bool TakeAsLabel(int column)
    {
        var (name, labels) = (_table.NameOf(column), _table.Labels(column));
        var isNumeric = Most(labels, TableSketch.IsValue);
        if (RoleDown(column, name, labels, isNumeric) is { } role && _columns.TryAdd(TableMapping.NameOf(role), name))
        {
            NoteLabels(role, labels);
            return true;
        }

        if (!isNumeric)
        {
            _textColumns.Add(column);
        }

        return !isNumeric;
    }

    private Role? RoleDown(int column, string name, List<string> labels, bool isNumeric)
    {
        if (column == _table.AgeColumn)
        {
            return Role.Age;
        }

        var isCohort = Says(name, "cohort", "year of birth", "birth year");
        var mayBeYears = isCohort || Says(name, "year") || (!Has(Role.Year) && KindOf(name) is null);
        if (mayBeYears && Most(labels, label => YearLabel.Read(label)?.Year is >= 1700 and <= 2200))
        {
            return isCohort ? Role.Cohort : Role.Year;
        }

        // Small numbers in the last column are more likely counts.
        var isParity = Says(name, "parity");
        var mayBeOrders =
            !Has(Role.Order)
            && !Has(Role.Parity)
            && (column < _table.Headings.Width - 1 || Says(name, "order", "parity"));
        if (
            mayBeOrders
            && AreOrders(labels, isParity)
            && Most(labels, label => BandLabels.Order(label, isParity) is not null)
        )
        {
            return isParity ? Role.Parity : Role.Order;
        }

        if (!Has(Role.Country) && Says(name, PlaceWords))
        {
            return Role.Country;
        }

        return Says(name, "flag", "status") && !isNumeric ? Role.Flags : null;
    }

    private void NoteLabels(Role role, List<string> labels)
    {
        var reader = new LabelReader(role, TableMapping.None);
        var name = TableMapping.NameOf(role);
        if (labels.FindAll(label => reader.Read(label).Fault is not null) is { Count: > 0 } unclear)
        {
            Decisions.Add(
                $"these {name} labels are not understood: {Few(unclear)}. "
                    + $"Say what each means, or skip it, as in labels: {{{name}: {{LABEL: skip}}}}"
            );
        }

        if (labels.FindAll(label => reader.Read(label).Band == Band.Unknown) is { Count: > 1 } unknown)
        {
            Decisions.Add(
                $"{Few(unknown)} are added up as unknown {name}. If one means something else, say so, as in labels: "
                    + $"{{{name}: {{LABEL: {(role == Role.Age ? 50 : 7)}+}}}}"
            );
        }

        if (role == Role.Country && labels.Find(label => CellWords.IsTotal(label)) is { } total)
        {
            Decisions.Add(
                $"{CellText.Quote(total)} is read as one more country. "
                    + $"Name it, or skip it, as in labels: {{country: {{{total}: NAME}}}}"
            );
        }
    }

    private void TakeValues(List<int> numeric)
    {
        foreach (var column in numeric.OrderBy(column => KindOf(_table.NameOf(column)) is null))
        {
            var name = _table.NameOf(column);
            var kind = KindOf(name)
                ?? (!Kinds.Any() && column == numeric[^1] ? KindOf(_context) ?? Guess(CellText.Quote(name)) : null);
            if (kind is null || !_columns.TryAdd(Dated(kind).Name, name))
            {
                Decisions.Add(
                    $"the numbers under {CellText.Quote(name)} are not read. "
                        + "Map them under columns if they are the ones that you want"
                );
            }
        }
    }

    private ValueKind Guess(string what)
    {
        var ages = _table.AgeColumn is { } column ? _table.Labels(column) : [.. _table.Headings.Rows[^1].Cells];
        var kind = ValueKind.Named(ages.Exists(label => BandLabels.Age(label)?.First > 65) ? "population" : "births")!;
        Decisions.Add($"nothing says what the numbers count, and {kind.Name} is a guess from the ages. Check {what}");
        return kind;
    }

    private ValueKind Dated(ValueKind kind) =>
        kind.Name switch
        {
            "population"
                when Says(
                    _context,
                    "mid-year",
                    "midyear",
                    "mid year",
                    "30 june",
                    "1 july",
                    "mean population",
                    "average population"
                ) => ValueKind.Named("mid_year_population")!,
            "population" when Says(_context, "31 dec", "december 31", "31.12", "end of year", "year-end") =>
                ValueKind.Named("year_end_population")!,
            _ => kind,
        };

    private void TakeText(int column)
    {
        var (name, labels) = (_table.NameOf(column), _table.Labels(column));
        var female = labels.Find(label => FemaleWords.Contains(TableMapping.Key(label.Split('[', '(')[0])));
        var total = labels.Find(label => CellWords.IsTotal(label.Split('[', '(')[0].Trim()));
        var isSparse = _table.Body.Count(row => row[column].Length > 0) * 50 < _table.Body.Count;
        var holdsRemarks = isSparse && female is null && column > _table.AgeColumn;
        if (labels.Count < 2 || holdsRemarks)
        {
            return;
        }

        if (female is not null)
        {
            List<string> bothSexes = total is null ? labels : [total];
            _where[name] = Kinds.All(kind => kind.CountsWomen) ? [female] : bothSexes;
        }
        else if (_columns.TryAdd(TableMapping.NameOf(Role.Country), name))
        {
            Decisions.Add(
                $"{CellText.Quote(name)} is taken for the country or region ({Few(labels)}). "
                    + "If it is something else, choose its rows with where"
            );
            NoteLabels(Role.Country, labels);
        }
        else if (
            _table
                .Body.Select(row => (row[column], row[_table.Headings.Find(_columns["country"]).Columns[0]]))
                .Distinct()
                .Count() > labels.Count
        )
        {
            _where[name] = [total ?? labels[0]];
            Decisions.Add(
                $"only the rows with {CellText.Quote(_where[name][0])} under {CellText.Quote(name)} are read, "
                    + $"of {Few(labels)}. A list under where adds several up"
            );
        }
    }

    private bool PerThousand(IEnumerable<int> valueColumns) =>
        Kinds.All(kind => kind.Measure is Measure.Rate or Measure.Intensity)
        && valueColumns
            .SelectMany(_table.Labels)
            .Count(cell => PrintedNumber.TryParse(cell, out var number) && number.Value > 10) > 3;

    private void NoteDecisions()
    {
        if (Kinds.Any(kind => Dated(kind).Name == "population") && !Says(_context, "1 jan", "january 1", "1.1."))
        {
            Decisions.Add(
                "population is taken as that of 1 January. "
                    + "If it is not, write mid_year_population or year_end_population"
            );
        }

        if (
            Kinds.Any(kind => Dated(kind).Name.EndsWith("population", StringComparison.Ordinal))
            && _where.Count == 0
            && !Says(_context + string.Concat(_columns.Values), FemaleWords[2..])
        )
        {
            Decisions.Add("the population must be that of women alone, and nothing in the table says that it is");
        }

        if (Mapping.Per != 1)
        {
            Decisions.Add("the rates look like rates per 1,000 women. If they are not, change per");
        }
    }
}
