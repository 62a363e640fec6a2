using System.Text.Json.Nodes;
using FertilityPipeline.Engine.Configuration;
using FertilityPipeline.Engine.Populations;
using FertilityPipeline.Engine.Revisions;
using FertilityPipeline.Engine.Tables;

namespace FertilityPipeline.Cli;

/// <summary>
/// A diff in a few lines: what differs, how many figures each cause touched, and the largest revisions of the headline
/// figures.
/// </summary>
internal sealed class DiffSummary(ReleaseStore releases, ReleaseManifest diff)
{
    private const int MaxLines = 12;

    private static readonly string[] CauseNames = [.. Enum.GetValues<Cause>().Select(cause => cause.Text())];
    private static readonly string[] Counts = [Attribution.Revised, Attribution.Added, Attribution.Withdrawn];

    private readonly Frame _summary = releases.Read(diff, RevisionSummaryTable.Schema);
    private readonly Frame _notes = releases.Read(diff, RevisionCausesTable.Schema);

    private long RowCount => diff.Tables[RevisionsTable.Schema.Name].Sum(part => part.File.Rows);

    private IEnumerable<(string Country, string Cause, string Description)> Notes =>
        Enumerable
            .Range(0, _notes.RowCount)
            .Select(row => (_notes.Text("country")[row], _notes.Text("cause")[row], _notes.Text("description")[row]));

    public JsonObject ToJson() =>
        new()
        {
            ["release"] = diff.Id,
            ["kind"] = diff.Kind,
            ["old"] = diff.Compares![0],
            ["new"] = diff.Compares[1],
            ["rows"] = RowCount,
            ["causes"] = new JsonObject(
                CauseNames.Select(cause =>
                    KeyValuePair.Create<string, JsonNode?>(
                        cause,
                        new JsonObject(
                            Counts.Select(count => KeyValuePair.Create<string, JsonNode?>(count, Count(cause, count)))
                        )
                    )
                )
            ),
            ["differences"] = JsonOutput.Array(Notes, note => new()
                {
                    ["country"] = note.Country,
                    ["cause"] = note.Cause,
                    ["description"] = note.Description,
                }),
        };

    public void Print(Terminal terminal)
    {
        terminal.Print($"From release {diff.Compares![0]} to {diff.Compares[1]}:");
        var notes = Notes
            .GroupBy(note => (note.Cause, note.Description), note => note.Country)
            .OrderBy(note => Array.IndexOf(CauseNames, note.Key.Cause))
            .ToList();
        foreach (var cause in notes.GroupBy(note => note.Key.Cause))
        {
            foreach (var note in cause.Take(MaxLines))
            {
                terminal.Print($"  {cause.Key, -8}  {RunSummary.Few([.. note])}: {note.Key.Description}");
            }

            if (cause.Count() > MaxLines)
            {
                terminal.Print(Invariant($"  {cause.Key, -8}  and {cause.Count() - MaxLines} more"));
            }
        }

        if (RowCount == 0)
        {
            terminal.Print("No figure changed.");
        }
        else
        {
            terminal.Print();
            terminal.Print(
                ["figures", .. Counts],
                CauseNames.Select(cause =>
                    (string[])[cause, .. Counts.Select(count => Invariant($"{Count(cause, count):N0}"))]
                )
            );
            PrintLargest(terminal);
        }

        terminal.Print();
        terminal.Print(
            $"Release {diff.Id} has the tables {string.Join(", ", diff.Tables.Keys)}. "
                + "Print one with 'fertility export'."
        );
    }

    private long Count(string cause, string column) =>
        Enumerable
            .Range(0, _summary.RowCount)
            .Where(row => _summary.Text("cause")[row] == cause)
            .Sum(row => (long)_summary.Integers(column)[row]!);

    private void PrintLargest(Terminal terminal)
    {
        var figures =
            new Dictionary<
                (string Country, string Indicator, int? Year, string Setting),
                (double Old, double New, double?[] Parts)
            >();
        foreach (var rows in releases.Parts(diff, RevisionsTable.Schema.Name).SelectMany(part => part.Batches()))
        {
            var (table, indicator, order, change) = (
                rows.Text("table"),
                rows.Text("indicator"),
                rows.Text("order"),
                rows.Numbers("change")
            );
            for (var row = 0; row < rows.RowCount; row++)
            {
                if (
                    table[row] == PeriodTable.Schema.Name
                    && order[row] == "all"
                    && change[row].HasValue
                    && Review.Headlines.Contains(indicator[row])
                )
                {
                    var key = (
                        rows.Text("country")[row],
                        indicator[row],
                        rows.Integers("year")[row],
                        rows.Text("setting")[row]
                    );
                    figures.TryAdd(
                        key,
                        (
                            rows.Numbers("old")[row]!.Value,
                            rows.Numbers("new")[row]!.Value,
                            new double?[CauseNames.Length]
                        )
                    );
                    figures[key].Parts[Array.IndexOf(CauseNames, rows.Text("cause")[row])] = change[row];
                }
            }
        }

        var largest = figures
            .OrderByDescending(figure => Math.Abs(figure.Value.New - figure.Value.Old))
            .DistinctBy(figure => (figure.Key.Country, figure.Key.Indicator))
            .Take(MaxLines)
            .ToList();
        if (largest.Count > 0)
        {
            static string Signed(double? change) => TextTable.Number(change, "+0.0000;-0.0000;0.0000");
            terminal.Print();
            terminal.Print(
                $"The largest revisions of {string.Join(", ", Review.Headlines)}, one for each country and indicator:"
            );
            terminal.Print(
                PopulationList.Of(diff),
                ["country", "indicator", "year", "old", "new", "change", .. CauseNames],
                largest.Select(figure =>
                    (string[])
                        [
                            figure.Key.Country,
                            figure.Key.Indicator,
                            Values.Text(figure.Key.Year!.Value),
                            TextTable.Number(figure.Value.Old, "0.0000"),
                            TextTable.Number(figure.Value.New, "0.0000"),
                            Signed(figure.Value.New - figure.Value.Old),
                            .. figure.Value.Parts.Select(Signed),
                        ]
                )
            );
        }
    }
}
