namespace FertilityPipeline.Engine.Artifacts;

/// <summary>For tables that hold each schedule as one row for each of the <see cref="Ages"/>, in order.</summary>
internal static class AgeRows
{
    public static IEnumerable<int> Starts(Frame rows) =>
        Enumerable.Range(0, rows.RowCount / Ages.Count).Select(schedule => schedule * Ages.Count);

    public static double? Known(double[]? values, int index) =>
        values is null || double.IsNaN(values[index]) ? null : values[index];

    /// <summary>The schedule that starts at a row, with NaN for null. Null if it has no value at all.</summary>
    public static double[]? Values(Frame rows, string column, int start)
    {
        var cells = rows.Numbers(column);
        if (!cells.Raw.Slice(start, Ages.Count).ContainsAnyExcept(NumberColumn.Null))
        {
            return null;
        }

        var values = new double[Ages.Count];
        for (var age = 0; age < values.Length; age++)
        {
            values[age] = cells[start + age] ?? double.NaN;
        }

        return values;
    }
}
