namespace FertilityPipeline.Sources;

/// <summary>
/// Bounds far above real data, so that a wrong or hostile file is refused quickly. docs/inputs.md lists them.
/// </summary>
internal static class InputLimits
{
    /// <summary>For one file, and for all that one zip unpacks to.</summary>
    public const long Bytes = 2_000_000_000;

    public const int FilesPerSource = 100_000;

    /// <summary>Tables of numbers pack about tenfold.</summary>
    public const int PackingRatio = 200;

    /// <summary>Smaller zips are read quickly however well they pack.</summary>
    public const long BytesAtAnyPackingRatio = 50_000_000;

    public const int LineLength = 100_000;
    public const int LinesBeforeHeader = 100;
    public const int Columns = 1_000;
    public const int CountryLength = 100;
    public const int GroupsPerFile = 200;
    public const int SchedulesPerFile = 2_000_000;

    /// <summary>
    /// Of the layouts whose cells are held one by one: all but HFD's squares and our own single years.
    /// </summary>
    public const int CellsPerFile = 20_000_000;

    public const long CellsPerWorkbook = 50_000_000;
    public const int RowsPerSheet = 1 << 20;
    public const int BytesPerSheet = 500_000_000;
    public const long CellsPerRowGroup = 50_000_000;
    public const long CellsPerParquetFile = 2_000_000_000;

    /// <summary>In search of a header, or for a draft of a mapping.</summary>
    public const long CellsLookedAt = 2_000_000;

    public const int FirstYear = 1000;
    public const int LastYear = 2999;
    public const int OldestAge = 130;
    public const int HighestOrder = 20;

    /// <summary>Keeps every sum and product of values finite.</summary>
    public const double LargestValue = 1e12;

    public const int ProblemsPerCountry = 5;
}
