using FertilityPipeline.Demography.Changes;
using FertilityPipeline.Demography.Figures;
using FertilityPipeline.Engine.Configuration;
using FertilityPipeline.Engine.Populations;
using FertilityPipeline.Engine.Queries;
using FertilityPipeline.Engine.Releases;

namespace FertilityPipeline.Cli;

internal static class DecomposeCommand
{
    private static readonly TableSchema Rows = new(
        "change",
        4,
        [
            ColumnSpec.Text("part"),
            ColumnSpec.Text("age"),
            ColumnSpec.Text("order"),
            ColumnSpec.Text("group"),
            ColumnSpec.Number("change"),
            ColumnSpec.Text("flags"),
        ]
    );

    public static Command Create(Terminal terminal)
    {
        static Option<string> Text(string name, string value, string description, bool isRequired = false) =>
            new(name)
            {
                Description = description,
                HelpName = value,
                Required = isRequired,
            };
        var country = Text("--country", "CODE", "The population, by code or name.", isRequired: true);
        var from = Text("--from", "YEAR", "The year that the change is from.");
        var to = Text("--to", "YEAR", "The year that it is to.");
        var versus = Text("--versus", "CODE", "Split --country minus this population instead, in --year.");
        var year = Text("--year", "YEAR", "The year of --versus.");
        var of = Text("--of", "tfr|births", "What changed. By default, the TFR.");
        var measure = Text(
            "--measure",
            "NAME",
            "The adjusted indicator whose change is the quantum. By default, the best that both ends have."
        );
        var by = Text("--by", "group|region", "Split into change within the population's parts, and in their mix.");
        var format = Text("--format", "csv|json", "Print rows in place of the readable form.");
        var release = Text(
            "--release",
            "ID",
            "A run's ID or name, candidate or previous. By default, the current run."
        );
        var command = new Command(
            "decompose",
            "Split a change in fertility into quantum, tempo and parity, by age and birth order.\n"
                + "Example: fertility decompose --out database --country FIN --from 2010 --to 2022"
        )
        {
            country,
            from,
            to,
            versus,
            year,
            of,
            measure,
            by,
            format,
            release,
        };
        var options = new StoreOptions(command, takesJson: false);
        command.SetAction(call =>
        {
            int? Year(Option<string> option) => StoreOptions.Integer(call, option, 1, 9999);
            string? Choice(Option<string> option, params string[] choices) =>
                call.GetValue(option) is { } text
                    ? new Origin(option.Name).Parse(option.Name[2..], text, value => Values.Choice(value, choices))
                    : null;
            var (first, last) = (Year(from), Year(to), call.GetValue(versus), Year(year)) switch
            {
                ({ } start, { } end, null, null) => (start, end),
                (null, null, not null, { } both) => (both, both),
                _ => throw new RefusedInputException("Give --from and --to, or else --versus and --year."),
            };
            var query = new ChangeQuery(
                call.GetRequiredValue(country),
                first,
                last,
                call.GetValue(versus),
                Choice(of, "tfr", "births") == "births",
                Choice(measure, [.. SplitMeasure.All.Select(each => each.Name)])
            )
            {
                By = Choice(by, [.. ChangeQuery.PartKinds.Keys]),
            };
            if (query is { By: not null, Measure: not null })
            {
                throw new RefusedInputException(
                    "--by splits the observed rates, and takes no --measure. "
                        + "For a group's own split, give it as --country."
                );
            }

            var (chosen, store) = (Choice(format, "csv", "json"), options.Open(call));
            using var lease = Lease.ToRead(store.Files, "decompose");
            var manifest = new ReleaseStore(store.Files).Resolve(call.GetValue(release) ?? ReleaseStore.RunKind);
            var answer = query.Answer(store, manifest);
            if (chosen is null)
            {
                new ChangeSummary(query, answer, PopulationList.Of(manifest)).Print(terminal);
            }
            else
            {
                PrintRows(terminal, query, answer.Change, chosen);
            }

            return ExitStatus.Done;
        });
        return command;
    }

    private static void PrintRows(Terminal terminal, ChangeQuery query, Change change, string format)
    {
        var rows = new Frame(Rows);
        foreach (var (part, age, column, amount) in change.Cells.Rows)
        {
            var (order, group) = query.By is null ? (column, ChangeCells.All) : (ChangeCells.All, column);
            rows.Add(part, age, order, group, amount, change.Flags.ToText());
        }

        terminal.Note($"measure: {change.Measure.Name}");
        OutputFile.Write(terminal, null, stream =>
            new StreamedTable(Rows, [rows]).WriteTo(Export.Formats[format](Rows, stream))
        );
    }
}
