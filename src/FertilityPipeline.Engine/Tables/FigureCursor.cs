namespace FertilityPipeline.Engine.Tables;

/// <summary>
/// What tells one figure of the period or cohort table from another, in the order of their rows. <c>Time</c> is the
/// year or the cohort.
/// </summary>
internal readonly record struct FigureId(
    string Country,
    int Time,
    string Indicator,
    string Order,
    string Method,
    int? BaseYear,
    string Setting
)
{
    public static int Compare(in FigureId a, in FigureId b)
    {
        // The first column that differs decides.
        var sign = string.CompareOrdinal(a.Country, b.Country);
        sign = sign != 0 ? sign : a.Time.CompareTo(b.Time);
        sign = sign != 0 ? sign : string.CompareOrdinal(a.Indicator, b.Indicator);
        sign = sign != 0 ? sign : string.CompareOrdinal(a.Order, b.Order);
        sign = sign != 0 ? sign : string.CompareOrdinal(a.Method, b.Method);
        sign = sign != 0 ? sign : Nullable.Compare(a.BaseYear, b.BaseYear);
        return sign != 0 ? sign : string.CompareOrdinal(a.Setting, b.Setting);
    }

    public override string ToString()
    {
        var figure =
            Method == "" ? Invariant($"{Time}, order {Order}") : Invariant($"cohort {Time}, order {Order}, {Method}");
        var baseYear = BaseYear is null ? "" : Invariant($" from {BaseYear}");
        var setting = Setting == SettingLabel.Default ? "" : $", {Setting}";
        return $"{Country} {Indicator} {figure}{baseYear}{setting}";
    }
}

/// <summary>
/// Walks a period or cohort table, one row group in memory at a time. Columns are found by name, so any version's table
/// will do.
/// </summary>
internal sealed class FigureCursor : IDisposable
{
    private readonly IEnumerator<(FigureId Id, double? Value, string Flags)> _rows;
    private bool _hasRow;

    public FigureCursor(IEnumerable<ParquetTableReader> parts)
    {
        _rows = Rows(parts).GetEnumerator();
        _hasRow = _rows.MoveNext();
    }

    public static IReadOnlyList<string> TableNames { get; } = [CohortTable.Schema.Name, PeriodTable.Schema.Name];

    /// <summary>Null also if this table lacks the figure at which <see cref="Align"/> stands.</summary>
    public double? Value { get; private set; }

    public string Flags { get; private set; } = "";

    public static IEnumerable<ParquetTableReader> PartsOf(
        ReleaseStore releases,
        ReleaseManifest release,
        string table
    ) => release.Tables.ContainsKey(table) ? releases.Parts(release, table) : [];

    public static IEnumerable<(FigureId Id, double? Value, string Flags)> Rows(IEnumerable<ParquetTableReader> parts)
    {
        foreach (var rows in parts.SelectMany(part => part.Batches()))
        {
            var isCohort = rows.Schema.IndexOf("cohort") >= 0;
            var (country, time, indicator, order) = (
                rows.Text("country"),
                rows.Integers(isCohort ? "cohort" : "year"),
                rows.Text("indicator"),
                rows.Text("order")
            );
            var (method, baseYear) = isCohort ? (rows.Text("method"), rows.Integers("base_year")) : (null, null);
            var (setting, value, flags) = (rows.Text("setting"), rows.Numbers("value"), rows.Text("flags"));
            for (var row = 0; row < rows.RowCount; row++)
            {
                yield return (
                    new(
                        country[row],
                        time[row]!.Value,
                        indicator[row],
                        order[row],
                        method?[row] ?? "",
                        baseYear?[row],
                        setting[row]
                    ),
                    value[row],
                    flags[row]
                );
            }
        }
    }

    /// <summary>Every figure that any of the tables has, with each cursor's <see cref="Value"/> set to it.</summary>
    public static IEnumerable<FigureId> Align(params FigureCursor[] cursors)
    {
        while (true)
        {
            FigureId? first = null;
            foreach (var cursor in cursors)
            {
                if (cursor._hasRow && (first is null || FigureId.Compare(cursor._rows.Current.Id, first.Value) < 0))
                {
                    first = cursor._rows.Current.Id;
                }
            }

            if (first is not { } id)
            {
                yield break;
            }

            foreach (var cursor in cursors)
            {
                cursor.Take(id);
            }

            yield return id;
        }
    }

    public void Dispose() => _rows.Dispose();

    private void Take(in FigureId id)
    {
        (Value, Flags) = (null, "");
        if (_hasRow && _rows.Current.Id == id)
        {
            (_, Value, Flags) = _rows.Current;
            _hasRow = _rows.MoveNext();
            if (_hasRow && FigureId.Compare(_rows.Current.Id, id) <= 0)
            {
                throw new InvalidOperationException($"A table is out of order after {id}.");
            }
        }
    }
}
