using System.Text.Json;

namespace FertilityPipeline.Engine;

/// <summary>What a comparison job makes: one part of each of these tables, from these countries.</summary>
internal sealed record CompareDetail(IReadOnlyList<string> Tables, IReadOnlyList<string> Countries, IReadOnlyList<string> Stale, IReadOnlyList<RunNote> Notes);

/// <summary>A row of <c>quality</c> that comes from the run, not from a country's observations.</summary>
internal sealed record RunNote(string Country, QualityNote Note);

/// <summary>Puts the countries' rows together, sorted, as the parts of a release's tables.</summary>
internal sealed class CompareStage : Stage
{
    private static readonly TableSchema[] Known =
    [
        Tables.Period, Tables.Cohort, Tables.Schedules, Tables.Comparison, Tables.Convergence, Tables.Quality, Tables.Settings,
        CohortGaps.Table, TfrChanges.Table, CohortLags.Table, ForecastStage.Table,
    ];

    public override string Name => "compare";

    public override int Version => 1;

    public override TableSchema MainTable => Tables.Comparison;

    public Job Plan(IReadOnlyList<TableSchema> tables, IReadOnlyList<ReleaseCountry> countries, IReadOnlyList<RunNote> notes, Settings settings, IEnumerable<Job> inputs)
    {
        var detail = new CompareDetail(
            [.. tables.Select(table => table.Name)],
            [.. countries.Select(country => country.Code)],
            [.. countries.Where(country => country.IsStale).Select(country => country.Code)],
            notes);
        return NewJob(
            $"compare {string.Join(", ", detail.Tables)}", null, settings, [.. inputs.Select(input => input.Address)], JsonSerializer.Serialize(detail, EngineJson.Default.CompareDetail));
    }

    public override void Run(JobContext job)
    {
        var detail = JsonSerializer.Deserialize(job.Job.Detail!, EngineJson.Default.CompareDetail)!;
        var inputs = job.Inputs.ToLookup(input => input.Country);
        foreach (var table in Known.Where(table => detail.Tables.Contains(table.Name)))
        {
            IEnumerable<Frame> countries = detail.Countries.Select(code =>
            {
                job.Cancellation.ThrowIfCancellationRequested();
                var rows = job.Store.Read(inputs[code], table);
                return detail.Stale.Contains(code) ? Stale(rows) : rows;
            });
            if (table == Tables.Settings)
            {
                job.Save(SettingsTable.Of(job.Settings, Grid.Empty));
            }
            else if (table == CohortGaps.Table)
            {
                var gaps = AcrossCountries(table, countries, []);
                job.Save(gaps);
                job.Save(Scores.Of(gaps));
            }
            else if (table == Tables.Quality || table == Tables.Comparison)
            {
                job.Save(AcrossCountries(table, countries, detail.Notes));
            }
            else
            {
                job.Save(table, writer =>
                {
                    foreach (var rows in countries)
                    {
                        writer.WriteSorted(rows);
                    }
                });
            }
        }
    }

    private static Frame AcrossCountries(TableSchema table, IEnumerable<Frame> countries, IReadOnlyList<RunNote> notes)
    {
        var all = new Frame(table);
        foreach (var rows in countries)
        {
            all.Append(rows);
        }

        if (table == Tables.Comparison)
        {
            Rank(all, "tfr");
            Rank(all, "pf");
        }
        else
        {
            foreach (var (country, note) in notes)
            {
                all.AddNote(country, note);
            }
        }

        return all.Sorted();
    }

    private static Frame Stale(Frame rows)
    {
        if (rows.Schema.IndexOf("flags") >= 0)
        {
            var stale = new Dictionary<string, string>();
            foreach (ref var flags in rows.Text("flags").Span)
            {
                flags = stale.TryGetValue(flags, out var known) ? known : stale[flags] = (FlagText.Parse(flags) | Flag.Stale).ToText();
            }
        }

        return rows;
    }

    /// <summary>Rank 1 is the year's highest, and equal values share a rank.</summary>
    private static void Rank(Frame comparison, string column)
    {
        var (years, values, ranks) = (comparison.Integers("year"), comparison.Numbers(column), comparison.Integers($"{column}_rank"));
        foreach (var year in Enumerable.Range(0, comparison.RowCount).Where(row => values[row].HasValue).GroupBy(row => years[row]))
        {
            var rows = year.OrderByDescending(row => values[row]).ToList();
            for (var place = 0; place < rows.Count; place++)
            {
                ranks.Span[rows[place]] = place > 0 && values[rows[place]] == values[rows[place - 1]] ? ranks[rows[place - 1]] : place + 1;
            }
        }
    }
}
