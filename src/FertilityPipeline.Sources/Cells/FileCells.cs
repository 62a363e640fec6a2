using FertilityPipeline.Sources.Files;

namespace FertilityPipeline.Sources.Cells;

/// <summary>Collects one file's cells by country, keeping only what the filter lets through.</summary>
internal sealed class FileCells(InputFile file, SourceFilter filter)
{
    private readonly Dictionary<string, CountryCells?> _countries = new(StringComparer.Ordinal);
    private readonly HashSet<string> _groupLabels = [];
    private string? _lastCountry;
    private bool _countriesAlternate;
    private int _schedules;
    private int _cellCount;

    /// <summary>While a workbook is read, its current sheet.</summary>
    public InputFile File { get; set; } = file;

    /// <summary>By country, as a first reading showed them.</summary>
    public Dictionary<string, char> SettledMarks { get; init; } = [];

    /// <summary>The group of the rows that are being read; null for the whole population.</summary>
    public string? Group { get; set; } = file.Mapping.Group;

    /// <summary>The country of each code that stands for a group.</summary>
    public Dictionary<string, string> Parents { get; } = [];

    /// <summary>The codes that are DHS's, some of which mean another country in ISO's list.</summary>
    public HashSet<string> DhsCodes { get; } = [];

    /// <summary>Every code in the file, kept or not.</summary>
    public IReadOnlyCollection<string> Codes => _countries.Keys;

    public IEnumerable<CountryCells> Kept =>
        _countries.Values.OfType<CountryCells>().Where(c => !c.IsEmpty || c.Pending.HasCells);

    public IEnumerable<string> FilteredOut => _countries.Where(c => c.Value?.IsEmpty != false).Select(c => c.Key);

    public static RefusedInputException TooManyGroups(InputFile file) =>
        file.Refusal(
            null,
            Invariant(
                $"holds more than the limit of {InputLimits.GroupsPerFile} groups. "
                    + $"Name a coarser column as 'group', or merge some under 'labels'."
            )
        );

    public bool KeepsYear(int year) => !(year < filter.FromYear) && !(year > filter.ToYear);

    public char? DecimalMarkOf(string country) =>
        SettledMarks.TryGetValue(country, out var mark) ? mark : File.Mapping.DecimalMark;

    public HistoryRules HistoryRulesOf(string country) => filter.HistoryRules?.Invoke(country) ?? new HistoryRules();

    /// <summary>Moves on to a country's rows, under the code that the source's <c>labels</c> give it.</summary>
    /// <returns>Null if those or the filter leave it out.</returns>
    public CountryCells? Enter(string written)
    {
        var labels = File.Mapping.Labels;
        var code =
            labels.Count == 0 ? written : labels.GetValueOrDefault((Role.Country, TableMapping.Key(written)), written);
        return code == TableMapping.Skip && labels.Count > 0 ? null : Enter(code, Group);
    }

    /// <summary>Moves on to the rows of a country, or of one of its groups.</summary>
    /// <returns>Null if the filter leaves it out. It keeps a country's groups, which may have to be added up.</returns>
    public CountryCells? Enter(string code, string? group)
    {
        var whole = CellText.Composed(code);
        var country = group is null ? whole : GroupOf(whole, CellText.Composed(group));
        if (_countries.TryGetValue(country, out var cells))
        {
            _countriesAlternate |= country != _lastCountry;
        }
        else
        {
            Count();
            _countries[country] = cells =
                filter.Countries is { } wanted && !wanted.Contains(country) && !wanted.Contains(whole)
                    ? null
                    : new CountryCells(country, this);
        }

        _lastCountry = country;
        return cells;
    }

    public AgeCells NewSchedule()
    {
        Count();
        return new AgeCells();
    }

    public void CountCell()
    {
        if (++_cellCount > InputLimits.CellsPerFile)
        {
            throw File.Refusal(
                null,
                Invariant(
                    $"holds more than the limit of {InputLimits.CellsPerFile:N0} cells. "
                        + $"Split it by country, or choose some with --countries."
                )
            );
        }
    }

    /// <summary>Fails the countries whose numbers stay ambiguous.</summary>
    /// <returns>The decimal marks of those whose numbers must be read again.</returns>
    public Dictionary<string, char> SettleDecimalMarks(bool pointIsUsual)
    {
        var marks = new Dictionary<string, char>();
        var shown = Kept.Aggregate(ShownMarks.None, (all, country) => all | country.Values.DecimalMarks.Shown);
        foreach (var country in Kept)
        {
            if (country.Values.DecimalMarks.Settle(shown, pointIsUsual, out var ambiguous) is { } mark)
            {
                marks[country.Country] = mark;
            }
            else if (ambiguous is not null)
            {
                country.Problems.Insert(0, new InputProblem(File.Path, ambiguous.Line, ambiguous.Message));
            }
        }

        return marks;
    }

    /// <summary>Reports that the file ends too early, within the country last entered.</summary>
    /// <param name="line">The last line.</param>
    /// <param name="year">The year that it ends in, if known.</param>
    /// <param name="cause">How it shows.</param>
    /// <param name="isPooled">Whether other countries may have followed.</param>
    public void CutOff(int line, int? year, string cause, bool isPooled)
    {
        var othersAreWhole =
            !isPooled || (!_countriesAlternate && filter.Countries?.All(_countries.ContainsKey) == true);
        if (_lastCountry is null || !othersAreWhole)
        {
            throw File.Refusal(
                line,
                $"the file is cut off: {cause}. Whole countries may be lost with the rest. Download or save it again."
            );
        }

        if (year is null || !(year > filter.ToYear))
        {
            _countries[_lastCountry]?.Fail(line, $"the file is cut off: {cause}. Download or save it again.");
        }
    }

    private string GroupOf(string country, string label)
    {
        if (_groupLabels.Add(label) && _groupLabels.Count > InputLimits.GroupsPerFile)
        {
            throw TooManyGroups(File);
        }

        var code = $"{country}/{label}";
        Parents[code] = country;
        return code;
    }

    private void Count()
    {
        if (++_schedules > InputLimits.SchedulesPerFile)
        {
            throw File.Refusal(
                null,
                Invariant(
                    $"holds more than the limit of {InputLimits.SchedulesPerFile:N0} schedules "
                        + $"(countries × years × orders × quantities). Split it by country."
                )
            );
        }
    }
}
