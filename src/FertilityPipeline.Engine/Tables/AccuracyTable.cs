using FertilityPipeline.Demography.Backtests;

namespace FertilityPipeline.Engine.Tables;

/// <summary>Each method's errors for cohorts in a backtest: over all base years, and in each era of them.</summary>
internal static class AccuracyTable
{
    private static readonly Field[] Keys = [Field.Method, Field.AgeInBaseYear, Field.Country, Field.Setting];

    private static readonly Field[] Scores = ErrorColumns.Of("the births by age 40", "the method freeze");

    public static ReleaseTable Schema { get; } = new("accuracy", Keys, Scores);

    public static ReleaseTable ByEra { get; } = new("era_accuracy", [.. Keys, ErrorColumns.Era], Scores);

    /// <param name="table">One of the two.</param>
    /// <param name="scores">Of the eras that it holds.</param>
    public static Frame Of(ReleaseTable table, IEnumerable<Accuracy> scores)
    {
        var rows = new Frame(table);
        foreach (var (method, age, country, setting, era, errors) in scores)
        {
            Cell[] keys = [method, age, ReleaseTables.CountryOrPooled(country), setting];
            rows.Add(table == ByEra ? [.. keys, era, .. errors.Cells()] : [.. keys, .. errors.Cells()]);
        }

        return rows.Sorted();
    }
}
