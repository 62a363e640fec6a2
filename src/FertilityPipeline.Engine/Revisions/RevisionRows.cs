using FertilityPipeline.Engine.Tables;

namespace FertilityPipeline.Engine.Revisions;

/// <summary>Writes the rows of <c>revisions</c> as they come, and sums them up.</summary>
internal sealed class RevisionRows
{
    private readonly Frame _waiting = new(RevisionsTable.Schema);
    private readonly Dictionary<(string Table, string Country, string Indicator, Cause Cause), Totals> _tallies = [];

    public IEnumerable<string> CountriesWith(Cause cause) =>
        _tallies.Keys.Where(key => key.Cause == cause).Select(key => key.Country).Distinct();

    public void Add(
        string table,
        FigureId id,
        FigureCursor old,
        FigureCursor now,
        List<RevisionPart> parts,
        ParquetTableWriter writer
    )
    {
        // Period rows come in the order of the revisions' columns. Cohort rows do not, and are sorted a country at a
        // time.
        var isCohort = table == CohortTable.Schema.Name;
        if (
            _waiting.RowCount > 0
            && (
                isCohort
                    ? _waiting.Text("country")[0] != id.Country
                    : _waiting.RowCount >= ParquetTableWriter.RowGroupRows
            )
        )
        {
            Flush(writer);
        }

        var (year, cohort) = (isCohort ? id.BaseYear : id.Time, isCohort ? id.Time : (int?)null);
        foreach (var (cause, change, status) in parts)
        {
            _waiting.Add(
                table,
                id.Country,
                year,
                cohort,
                id.Method,
                id.Indicator,
                id.Order,
                old.Value,
                now.Value,
                cause.Text(),
                change,
                id.Setting,
                status,
                old.Flags,
                now.Flags
            );
            var key = (table, id.Country, id.Indicator, cause);
            var tally = _tallies.GetValueOrDefault(key) ?? (_tallies[key] = new Totals());
            if (change is not { } size)
            {
                (status == Attribution.Added ? ref tally.Added : ref tally.Withdrawn)++;
                continue;
            }

            (tally.Revised, tally.Sum) = (tally.Revised + 1, tally.Sum + Math.Abs(size));
            if (Math.Abs(size) > Math.Abs(tally.Largest.Change ?? 0))
            {
                tally.Largest = (size, year, cohort, id.Order);
            }
        }
    }

    public void Flush(ParquetTableWriter writer)
    {
        writer.WriteSorted(_waiting);
        _waiting.Clear();
    }

    public Frame Summarise()
    {
        var rows = new Frame(RevisionSummaryTable.Schema);
        foreach (var ((table, country, indicator, cause), tally) in _tallies.OrderBy(pair => pair.Key.Cause))
        {
            var (change, year, cohort, order) = tally.Largest;
            rows.Add(
                table,
                country,
                indicator,
                cause.Text(),
                tally.Revised,
                tally.Added,
                tally.Withdrawn,
                change is null ? default(double?) : tally.Sum / tally.Revised,
                change,
                year,
                cohort,
                order ?? ""
            );
        }

        return rows.Sorted();
    }

    private sealed class Totals
    {
        public int Revised;
        public int Added;
        public int Withdrawn;
        public double Sum;
        public (double? Change, int? Year, int? Cohort, string? Order) Largest;
    }
}
