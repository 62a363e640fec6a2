using FertilityPipeline.Engine.Configuration;
using FertilityPipeline.Engine.Populations;
using FertilityPipeline.Engine.Queries;
using FertilityPipeline.Reporting;

namespace FertilityPipeline.Cli;

internal static class ExportCommand
{
    private const string Xlsx = "xlsx";
    private const string Package = "datapackage";

    private static readonly string[] Formats = [.. Export.Formats.Keys, Xlsx, Package];

    public static Command Create(Terminal terminal)
    {
        Option<string> location = new("--out")
        {
            Description = "The database's folder.",
            HelpName = "DIR",
            Required = true,
        };
        Option<string> table = new("--table")
        {
            Description =
                "Such as period, cohort, schedules, comparison or quality. "
                + "Without it, xlsx and datapackage take all tables.",
            HelpName = "NAME",
        };
        Option<string> stage = new("--stage")
        {
            Description = "A stage's own output instead, such as ingest, smooth, adjust, table or resample.",
            HelpName = "NAME",
        };
        Option<string> format = new("--format")
        {
            Description = "By default, the extension of --to, or else csv.",
            HelpName = string.Join('|', Formats),
        };
        Option<string> to = new("--to")
        {
            Description = "Write to this file, or for datapackage to this folder.",
            HelpName = "FILE",
        };
        Option<string> release = new("--release")
        {
            Description = "A release's ID or name, or a kind (run, sweep, backtest, diff) for its current release.",
            HelpName = "ID",
        };
        Option<string> countries = new("--countries")
        {
            Description = "Only these countries, by code or name.",
            HelpName = "A,B",
        };
        Option<string> indicators = new("--indicators") { Description = "Only these indicators.", HelpName = "a,b" };
        Option<string> years = new("--years")
        {
            Description = "Only these years; in a table of cohorts, these years of birth.",
            HelpName = "2010,2015-2020",
        };
        Option<string> orders = new("--orders") { Description = "Only these birth orders.", HelpName = "all,1,5+" };
        Option<string> methods = new("--methods") { Description = "Only these methods.", HelpName = "observed,best" };
        Option<string> digits = new("--digits") { Description = "Round to this many decimals.", HelpName = "N" };
        Option<bool> names = new("--names") { Description = "Add a last column with each country's name." };
        Option<bool> wide = new("--wide") { Description = "A column for each indicator and order, instead of a row." };
        var command = new Command(
            "export",
            "Print a table of a release.\nExample: fertility export --out database --table period --indicators tfr,pf"
        )
        {
            location,
            table,
            stage,
            format,
            to,
            release,
            countries,
            indicators,
            years,
            orders,
            methods,
            digits,
            names,
            wide,
        };
        command.SetAction(call =>
        {
            string[]? ListOf(Option<string> option) =>
                call.GetValue(option) is { } text ? PipelineOptions.ListOf(text) : null;
            var rows = new RowChoice(ListOf(countries), ListOf(indicators))
            {
                Years = ListOf(years)
                    ?.Select(range => new Origin(years.Name).Parse("years", range, Values.YearRange))
                    .ToList(),
                Orders = ListOf(orders),
                Methods = ListOf(methods),
                Digits = StoreOptions.Integer(call, digits, 0, 15),
            };
            var export = new Export(call.GetValue(table), call.GetValue(stage), call.GetValue(release), rows);
            var (chosen, path) = (FormatOf(call.GetValue(format), call.GetValue(to)), call.GetValue(to));
            if (export.IsWholeRelease && chosen is not (Xlsx or Package))
            {
                throw new RefusedInputException("Say what to print, with --table NAME or --stage NAME.");
            }

            var store = new ArtifactStore(ObjectStores.Open(call.GetRequiredValue(location)));
            using var lease = Lease.ToRead(store.Files, "export");
            var (manifest, tables) = export.Open(store);
            if (call.GetValue(wide))
            {
                tables =
                [
                    .. tables.Select(each =>
                        export.IsWholeRelease && !WideTable.CanSpread(each.Schema) ? each : WideTable.Of(each)
                    ),
                ];
            }

            if (call.GetValue(names))
            {
                tables = [.. tables.Select(each => each.WithNames(PopulationList.Of(manifest)))];
            }

            if (chosen == Package)
            {
                var folder = FolderOf(
                    path
                        ?? throw new RefusedInputException(
                            "A data package is several files. Give their folder with --to."
                        )
                );
                DataPackage.Write(manifest, tables, folder);
                terminal.Print(Path.GetFullPath(Path.Combine(folder, DataPackage.Descriptor)));
            }
            else if (chosen == Xlsx)
            {
                OutputFile.Write(terminal, path, stream => Workbook.Write(manifest, tables, stream));
            }
            else
            {
                OutputFile.Write(terminal, path, stream =>
                    tables[0].WriteTo(Export.Formats[chosen](tables[0].Schema, stream))
                );
            }

            return ExitStatus.Done;
        });
        return command;
    }

    private static string FolderOf(string path) =>
        Path.GetFileName(path) == DataPackage.Descriptor ? Path.GetDirectoryName(Path.GetFullPath(path))! : path;

    private static string FormatOf(string? format, string? file)
    {
        var extension =
            Path.GetFileName(file) == DataPackage.Descriptor
                ? Package
                : Path.GetExtension(file ?? "").TrimStart('.').ToLowerInvariant();
        return new Origin("--format").Parse(
            "format",
            format ?? (Formats.Contains(extension) ? extension : "csv"),
            text => Values.Choice(text, Formats)
        );
    }
}
