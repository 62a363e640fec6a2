using System.Runtime.CompilerServices;
using FertilityPipeline.Sources.Files;

namespace FertilityPipeline.Sources.Cells;

/// <summary>What one file gives for one country, as written. Every format fills these; all that follows is shared.</summary>
internal sealed class CountryCells(string country, FileCells owner)
{
    private readonly Dictionary<int, YearCells> years = [];
    private readonly int[] decimals = new int[YearCells.QuantityCount];
    private YearCells? current;
    private PendingCells? pending;

    public string Country => country;

    public InputFile File => owner.File;

    /// <summary>For what is not a schedule yet: groups, unknowns, other Lexis shapes, populations, a census, and the source's flags.</summary>
    public RawCells Raw { get; } = new();

    public List<InputProblem> Problems { get; } = [];

    public CellNumbers Numbers { get; } = new(owner.DecimalMarks.TryGetValue(country, out var mark) ? mark : owner.File.Mapping.DecimalMark);

    /// <summary>Goes into <see cref="Raw"/> once the file is read.</summary>
    public PendingCells Pending => pending ??= new PendingCells(this, owner);

    public List<QualityNote> Notes { get; } = [];

    public LifeCourseObservations LifeCourse { get; } = new();

    /// <summary>The open order; 0 in a file without orders.</summary>
    public int HighestOrder { get; private set; }

    /// <summary>Whether the exposures by parity may be added up to give all women. HFD's stop at the oldest cohort that it can follow.</summary>
    public bool ParitiesCoverAllWomen { get; set; }

    public bool IsEmpty => years.Count == 0 && Problems.Count == 0 && LifeCourse.IsEmpty && Raw.IsEmpty;

    public List<YearCells> Years() => [.. years.Values.OrderBy(y => y.Year)];

    /// <summary>The most decimals printed: spreadsheets drop final zeros, so a single value says little.</summary>
    public int Decimals(Quantity quantity) => decimals[(int)quantity];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void SeeDecimals(Quantity quantity, int count) => decimals[(int)quantity] = Math.Max(decimals[(int)quantity], count);

    /// <summary>The cells of a year, quantity and order (0 for all), made on first use.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public AgeCells At(int year, Quantity quantity, int order) => (current?.Year == year ? current[quantity, order] : null) ?? FindOrAdd(year, quantity, order);

    /// <summary>Reads a cell as a number, or as NaN if it is marked as missing.</summary>
    /// <returns>The fault, if it is neither.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public string? ReadValue(ReadOnlySpan<char> text, Measure measure, string column, int line, out double value)
    {
        value = double.NaN;
        if (!Numbers.TryRead(text, measure, line, out var number))
        {
            return CellWords.IsMissing(text) ? null : NotANumber(text, column);
        }

        if (number.Value is < 0 or > InputLimits.LargestValue)
        {
            return OutOfRange(text, number.Value, measure, column);
        }

        if (measure <= Measure.Intensity)
        {
            SeeDecimals((Quantity)measure, number.Decimals);
        }

        value = number.Value;
        return null;
    }

    public void Fail(int? line, string message)
    {
        if (Problems.Count < InputLimits.ProblemsPerCountry)
        {
            Problems.Add(new InputProblem(File.Path, line, message));
        }
    }

    public void Warn(int? year, string check, string message) => Notes.Add(new QualityNote(year, check, Severity.Warning, message));

    private static string NotANumber(ReadOnlySpan<char> text, string column) =>
        $"{CellText.Quote(text)} in column {column} is not a number. Correct it, or leave the cell empty or '.' if the value is missing; in a pipeline file, 'missing' and 'zero' name other marks.";

    private static string OutOfRange(ReadOnlySpan<char> text, double value, Measure measure, string column) => value < 0
        ? $"negative {(measure <= Measure.Intensity ? measure.ToString().ToLowerInvariant() : "number of women")}: {CellText.Quote(text)} in column {column}. Correct it, or leave the cell empty or '.' if the value is missing."
        : Invariant($"{CellText.Quote(text)} in column {column} is above the limit of {InputLimits.LargestValue:N0}. Correct it.");

    private AgeCells FindOrAdd(int year, Quantity quantity, int order)
    {
        if (!years.TryGetValue(year, out current))
        {
            years[year] = current = new YearCells(year);
        }

        HighestOrder = Math.Max(HighestOrder, order);
        return current[quantity, order] ??= owner.NewSchedule();
    }
}
