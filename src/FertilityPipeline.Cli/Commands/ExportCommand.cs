namespace FertilityPipeline.Cli;

internal static class ExportCommand
{
    public static Command Create(Terminal terminal)
    {
        Option<string> location = new("--out") { Description = "The database's folder.", HelpName = "DIR", Required = true };
        Option<string> table = new("--table") { Description = "period, cohort, schedules, comparison, convergence, settings, quality or sensitivity.", HelpName = "NAME" };
        Option<string> stage = new("--stage") { Description = "A stage's own output instead: observations, ingest, smooth, adjust, table, cohorts or project.", HelpName = "NAME" };
        Option<string> format = new("--format") { Description = "By default, the extension of --to, or else csv.", HelpName = string.Join('|', Export.Formats.Keys) };
        Option<string> to = new("--to") { Description = "Write to this file.", HelpName = "FILE" };
        Option<string> release = new("--release") { Description = "A release's ID, or a kind (run, sweep) for its current release.", HelpName = "ID" };
        Option<string> countries = new("--countries") { Description = "Only these countries.", HelpName = "A,B" };
        Option<string> indicators = new("--indicators") { Description = "Only these indicators.", HelpName = "a,b" };
        var command = new Command("export", "Print a table of a release.\nExample: fertility export --out database --table period --indicators tfr,pf")
        {
            location, table, stage, format, to, release, countries, indicators,
        };
        command.SetAction(call =>
        {
            string[]? ListOf(Option<string> option) => call.GetValue(option) is { } text ? PipelineOptions.ListOf(text) : null;
            var export = new Export(call.GetValue(table), call.GetValue(stage), call.GetValue(release), ListOf(countries), ListOf(indicators));
            if (export is { Table: null, Stage: null })
            {
                throw new RefusedInputException("Say what to print, with --table NAME or --stage NAME.");
            }

            var chosen = FormatOf(call.GetValue(format), call.GetValue(to));
            var store = new ArtifactStore(ObjectStores.Open(call.GetRequiredValue(location)));
            OutputFile.Write(terminal, call.GetValue(to), stream => export.Write(store, chosen, stream));
            return ExitStatus.Done;
        });
        return command;
    }

    private static string FormatOf(string? format, string? file)
    {
        var extension = Path.GetExtension(file ?? "").TrimStart('.').ToLowerInvariant();
        var wanted = format ?? (Export.Formats.ContainsKey(extension) || extension == "xlsx" ? extension : "csv");
        return new Origin("--format").Parse("format", wanted, text => Values.Choice(text, [.. Export.Formats.Keys]));
    }
}
