using FertilityPipeline.Demography;
using FertilityPipeline.Engine.Configuration;
using FertilityPipeline.Engine.Pipelines;
using FertilityPipeline.Engine.Queries;

namespace FertilityPipeline.Cli;

internal static class TableCommand
{
    public static Command Create(Terminal terminal)
    {
        Argument<string> file = new("FILE")
        {
            Description =
                "Intensities, or births and exposures by parity: "
                + "year,age,parity,intensity, and country if there are several.",
        };
        Option<string> country = new("--country")
        {
            Description = "The country, if the file has several.",
            HelpName = "CODE",
        };
        Option<string> year = new("--year") { Description = "The year, if the file has several.", HelpName = "YEAR" };
        Option<string> gamma = new("--gamma")
        {
            Description = "Adjust by these γ, from parity 0. The last serves all higher parities.",
            HelpName = "0.2,0.1,0",
        };
        Option<string> delta = new("--delta") { Description = "The same for δ.", HelpName = "LIST" };
        Option<string> meanAge = new("--mean-age")
        {
            Description = "The adjusted schedules' mean ages. By default they are solved for.",
            HelpName = "LIST",
        };
        Option<string> fromAge = new("--from-age")
        {
            Description = "Follow a woman from this birthday.",
            HelpName = "AGE",
        };
        Option<string> fromParity = new("--from-parity")
        {
            Description = "Her number of children on that day. Default 0.",
            HelpName = "N",
        };
        Option<string> format = new("--format")
        {
            Description = "text is rounded; csv has the table by age; json has that and the totals.",
            HelpName = "text|csv|json",
        };
        Option<bool> json = new("--json") { Description = "The same as --format json." };
        var set = PipelineOptions.SetOption("Change a setting, such as the table's convention.");
        var command = new Command(
            "table",
            "Print one year's fertility table.\n"
                + "Example: fertility table mi.txt --country SWE --year 1998 --gamma 0.14,0.1,0"
        )
        {
            file,
            country,
            year,
            gamma,
            delta,
            meanAge,
            fromAge,
            fromParity,
            set,
            format,
            json,
        };
        command.SetAction(call =>
        {
            T? Parse<T>(Option<string> option, Func<string, T> parse) =>
                call.GetValue(option) is { } text
                    ? new Origin(option.Name).Parse(option.Name[2..], text, parse)
                    : default;
            double[]? Numbers(Option<string> option, double min, double max) =>
                Parse(option, text =>
                    text.Trim('[', ']').Split(',').Select(item => Values.Number(item, min, max)).ToArray()
                );

            var pipeline = new Pipeline
            {
                Countries = call.GetValue(country) is { } code ? [code] : null,
                Years = Parse(year, Values.YearRange),
            };
            pipeline.Sources.Add(new Source(call.GetRequiredValue(file), Country: call.GetValue(country) ?? "unnamed"));
            foreach (var (key, value) in (call.GetValue(set) ?? []).Select(PipelineOptions.Assignment))
            {
                pipeline.Set(key, value, new Origin("--set"));
            }

            var chosen = call.GetValue(json)
                ? "json"
                : Parse(format, text => Values.Choice(text, "text", "csv", "json"));
            var table = new SingleTable(
                Numbers(gamma, -TempoChange.Cap, TempoChange.Cap),
                Numbers(delta, -0.1, 0.1),
                Numbers(meanAge, Ages.Youngest, Ages.Oldest + 1),
                Parse<int?>(fromAge, text => Values.Integer(text, Ages.Youngest, Ages.Oldest)),
                Parse(fromParity, text => Values.Integer(text, 0, 20))
            );
            var (byAge, totals, warnings) = table.Build(pipeline);
            warnings.ForEach(terminal.Warn);
            Print(terminal, chosen, byAge, totals);
            return ExitStatus.Done;
        });
        return command;
    }

    private static void Print(Terminal terminal, string? format, Frame byAge, Frame totals)
    {
        void Write(Frame rows)
        {
            var writer = Export.Formats[format](rows.Schema, terminal.Data);
            writer.Write(rows);
            writer.Finish();
        }

        switch (format)
        {
            case "csv":
                Write(byAge);
                break;
            case "json":
                terminal.Data.Write("{\"ages\": "u8);
                Write(byAge);
                terminal.Data.Write(",\"totals\": "u8);
                Write(totals);
                terminal.Data.Write("}\n"u8);
                break;
            default:
                PrintText(terminal, byAge, "0.00000");
                terminal.Print();
                PrintText(terminal, totals, "0.0000");
                break;
        }
    }

    private static void PrintText(Terminal terminal, Frame rows, string numberFormat) =>
        terminal.Print(
            [.. rows.Schema.Columns.Select(column => column.Name)],
            Enumerable
                .Range(0, rows.RowCount)
                .Select(row =>
                    rows.Columns.Select(column =>
                            column switch
                            {
                                NumberColumn numbers => TextTable.Number(numbers[row], numberFormat),
                                IntegerColumn integers => TextTable.Number(integers[row], "0"),
                                _ => ((TextColumn)column)[row],
                            }
                        )
                        .ToArray()
                )
        );
}
