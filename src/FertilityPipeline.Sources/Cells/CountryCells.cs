using FertilityPipeline.Sources.Files;

namespace FertilityPipeline.Sources.Cells;

/// <summary>
/// What one file gives for one country, as written. Every layout fills these; all that follows is shared.
/// </summary>
internal sealed class CountryCells(string country, FileCells owner)
{
    private readonly Dictionary<int, YearCells> _years = [];
    private YearCells? _current;
    private PendingCells? _pending;

    public string Country => country;

    public InputFile File => owner.File;

    /// <summary>
    /// For what is not a schedule yet: groups, unknowns, other Lexis shapes, populations, a census, and the source's
    /// flags.
    /// </summary>
    public RawCells Raw { get; } = new();

    public List<InputProblem> Problems { get; } = [];

    public ValueGate Values { get; } = new(owner.File.Mapping, owner.DecimalMarkOf(country));

    /// <summary>Goes into <see cref="Raw"/> once the file is read.</summary>
    public PendingCells Pending => _pending ??= new PendingCells(this, owner);

    public List<QualityNote> Notes { get; } = [];

    public LifeCourseObservations LifeCourse { get; } = new();

    public MonthCells Months { get; } = new();

    /// <summary>The open order; 0 in a file without orders.</summary>
    public int HighestOrder { get; private set; }

    /// <summary>
    /// Whether the exposures by parity may be added up to give all women. HFD's stop at the oldest cohort that it can
    /// follow.
    /// </summary>
    public bool ParitiesCoverAllWomen { get; set; }

    /// <summary>Whether the layout always writes an open order as such, so that a highest "2" is not "2+".</summary>
    public bool NamesOpenOrder { get; set; }

    /// <summary>Whether its single ages have no order but the first, which is not written as open.</summary>
    public bool HasFirstOrderAlone { get; set; }

    /// <summary>Whether the publisher leaves a count blank only because it is small.</summary>
    public bool WithholdsSmallCounts { get; set; }

    public bool IsEmpty =>
        _years.Count == 0 && Problems.Count == 0 && LifeCourse.IsEmpty && Raw.IsEmpty && Months.IsEmpty;

    public List<YearCells> Years() => [.. _years.Values.OrderBy(y => y.Year)];

    /// <summary>The cells of a year, quantity and order (0 for all), made on first use.</summary>
    public AgeCells At(int year, Quantity quantity, int order) =>
        (_current?.Year == year ? _current[quantity, order] : null) ?? FindOrAdd(year, quantity, order);

    public void Fail(int? line, string message)
    {
        if (Problems.Count < InputLimits.ProblemsPerCountry)
        {
            Problems.Add(new InputProblem(File.Path, line, message));
        }
    }

    public void Warn(int? year, string check, string message) =>
        Notes.Add(new QualityNote(year, check, Severity.Warning, message));

    private AgeCells FindOrAdd(int year, Quantity quantity, int order)
    {
        if (!_years.TryGetValue(year, out _current))
        {
            _years[year] = _current = new YearCells(year);
        }

        HighestOrder = Math.Max(HighestOrder, order);
        return _current[quantity, order] ??= owner.NewSchedule();
    }
}
