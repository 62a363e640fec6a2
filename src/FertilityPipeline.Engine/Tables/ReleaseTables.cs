namespace FertilityPipeline.Engine.Tables;

/// <summary>Every table that a release can have. One that is not listed here cannot be published.</summary>
internal static class ReleaseTables
{
    /// <summary>The <c>country</c> of the rows that pool all countries.</summary>
    public const string AllCountries = "all";

    /// <summary>
    /// A run merges them in this order: the largest first, so that no thread is left with it at the end.
    /// </summary>
    public static IReadOnlyList<ReleaseTable> All { get; } =
    [
        CohortTable.Schema,
        SchedulesTable.Schema,
        ProjectionTable.Schema,
        PeriodTable.Schema,
        DecompositionTable.Schema,
        CohortGapsTable.Schema,
        EvaluationTable.Schema,
        TfrChangeTable.Schema,
        PostponementTable.Schema,
        NowcastTable.Schema,
        ComparisonTable.Schema,
        ConvergenceTable.Schema,
        PopulationsTable.Schema,
        QualityTable.Schema,
        SettingsTable.Schema,
        SensitivityTable.Schema,
        AccuracyTable.Schema,
        AccuracyTable.ByEra,
        PeriodAccuracyTable.Schema,
        BacktestCasesTable.Schema,
        BestConstantsTable.Schema,
        BestWeightsTable.Schema,
        EndRevisionsTable.Schema,
        RevisionsTable.Schema,
        RevisionSummaryTable.Schema,
        RevisionCausesTable.Schema,
    ];

    /// <summary>
    /// In a table that has pooled rows, for which null stands. A country called <c>all</c> gives way.
    /// </summary>
    public static string CountryOrPooled(string? code) =>
        code switch
        {
            null => AllCountries,
            AllCountries => $"{AllCountries} (country)",
            _ => code,
        };

    public static ReleaseTable? Find(string name) => All.FirstOrDefault(table => table.Name == name);

    public static ReleaseTable Named(string name) =>
        Find(name)
        ?? throw new InvalidOperationException($"The table {name} is not declared in {nameof(ReleaseTables)}.");
}

/// <summary>The values of the <c>setting</c> column that are not points of a grid.</summary>
internal static class SettingLabel
{
    /// <summary>Of a run's rows.</summary>
    public const string Default = "default";

    /// <summary>Of a sweep's rows that depend on no axis.</summary>
    public const string Every = "all";
}
