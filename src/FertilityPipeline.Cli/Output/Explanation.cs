using System.Text.Json.Nodes;
using FertilityPipeline.Demography.Figures;
using FertilityPipeline.Engine.Configuration;
using FertilityPipeline.Engine.Queries;
using FertilityPipeline.Engine.Tables;

namespace FertilityPipeline.Cli;

/// <summary>What <c>explain</c> prints: a figure, if one was asked for, and jobs.</summary>
internal sealed record Explanation(
    ReleaseManifest Release,
    ReleaseManifest? Previous,
    FigureTrace? Figure,
    IReadOnlyList<JobAccount> Jobs
)
{
    public JsonObject ToJson() =>
        new()
        {
            ["release"] = Release.Id,
            ["program_version"] = Release.ProgramVersion,
            ["previous"] = Previous?.Id,
            ["figure"] = Figure is null ? null : ToJson(Figure),
            ["jobs"] = JsonOutput.Array(Jobs, job => new()
                {
                    ["name"] = job.Name,
                    ["address"] = job.Address,
                    ["reused"] = job.IsReused,
                    ["reasons"] = JsonOutput.Array(job.Reasons),
                }),
        };

    public void Print(Terminal terminal)
    {
        void Section(string title, IEnumerable<string> lines)
        {
            foreach (var (index, line) in lines.DefaultIfEmpty("none").Index())
            {
                terminal.Print($"{(index == 0 ? title : ""), -12}{line}");
            }
        }

        if (Figure is { } figure)
        {
            var answer = figure.Value is { } value ? $"{Values.Text(value)} ({figure.Indicator.Unit})" : "no value";
            terminal.Print($"{figure.Id}: {answer}");
            terminal.Print();
            Section("Definition", [figure.Indicator.Definition]);
            Section("Citation", [figure.Indicator.Citation]);
            Section("Flags", figure.Flags.Select(flag => $"{flag}: {FlagText.Meanings.GetValueOrDefault(flag)}"));
            Section("Settings", figure.Settings.Select(pair => $"{pair.Key} = {pair.Value}"));
            Section(
                "Sources",
                SourceNote(figure)
                    .Concat(figure.Sources.Select(file => $"{file.Path} ({file.Kind}, SHA-256 {file.Sha256})"))
            );
            Section(
                "Quality",
                figure.Notes.Select(note => Invariant($"{note.Year} {note.Check}: {note.Message}").TrimStart())
            );
        }

        Section(
            "Release",
            [Invariant($"{Release.Id}, made {Release.Created:u} by fertility {Release.ProgramVersion}")]
        );
        var reused = Jobs.Count(job => job.IsReused);
        terminal.Print();
        terminal.Print(
            Previous is null
                ? "Jobs:"
                : Invariant(
                    $"Jobs, against release {Previous.Id} ({Jobs.Count - reused:N0} recomputed, {reused:N0} reused):"
                )
        );
        var shown = Jobs.Where(job => Figure is not null || !job.IsReused).ToList();
        var width = Math.Min(32, shown.Max(job => (int?)job.Name.Length) ?? 0);
        shown.ForEach(job =>
            terminal.Print(
                $"  {job.Name.PadRight(width)}  {(job.IsReused ? "reused" : string.Join("; ", job.Reasons))}"
            )
        );
    }

    private static IEnumerable<string> SourceNote(FigureTrace figure) =>
        !figure.IsStale
            ? []
            :
            [
                figure.SourceRelease is { } source
                    ? $"The country is stale. Its observations were read for release {source.Id}, from:"
                    : "The country is stale, and the release that read its observations is no longer stored.",
            ];

    private static JsonObject ToJson(FigureTrace figure) =>
        new()
        {
            ["table"] = figure.Table,
            ["country"] = figure.Id.Country,
            [figure.Table == CohortTable.Schema.Name ? "cohort" : "year"] = figure.Id.Time,
            ["indicator"] = figure.Id.Indicator,
            ["order"] = figure.Id.Order,
            ["method"] = figure.Id.Method == "" ? null : figure.Id.Method,
            ["base_year"] = figure.Id.BaseYear,
            ["setting"] = figure.Id.Setting,
            ["value"] = figure.Value,
            ["unit"] = figure.Indicator.Unit,
            ["definition"] = figure.Indicator.Definition,
            ["citation"] = figure.Indicator.Citation,
            ["flags"] = JsonOutput.Array(figure.Flags),
            ["settings"] = new JsonObject(
                figure.Settings.Select(pair => KeyValuePair.Create<string, JsonNode?>(pair.Key, pair.Value))
            ),
            ["sources"] = JsonOutput.Array(figure.Sources, file => new()
                {
                    ["path"] = file.Path,
                    ["kind"] = file.Kind,
                    ["sha256"] = file.Sha256,
                }),
            ["sources_read_for"] = figure.SourceRelease?.Id,
            ["quality"] = JsonOutput.Array(figure.Notes, note => new()
                {
                    ["year"] = note.Year,
                    ["check"] = note.Check,
                    ["message"] = note.Message,
                }),
        };
}
