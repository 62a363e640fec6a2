using System.Text.Json.Nodes;
using FertilityPipeline.Engine.Queries;

namespace FertilityPipeline.Cli;

internal static class CheckCommand
{
    public static Command Create(Terminal terminal)
    {
        var command = new Command(
            "check",
            "Say what the sources hold, what that gives, and what is missing or wrong. Writes nothing."
        );
        var options = new PipelineOptions(command);
        command.SetAction(call =>
        {
            var check = InputCheck.Of(options.Read(call), options.Threads(call));
            if (options.WantsJson(call))
            {
                terminal.Print(ToJson(check));
            }
            else
            {
                Print(terminal, check);
            }

            terminal.Flush();
            foreach (
                var (country, message) in check.Failures.SelectMany(failure =>
                    failure.Messages.Select(message => (failure.Country, message))
                )
            )
            {
                terminal.Fail($"{country}: {message}");
            }

            return check.Failures.Count > 0 ? ExitStatus.Refused : ExitStatus.Done;
        });
        return command;
    }

    private static void Print(Terminal terminal, InputCheck check)
    {
        foreach (var file in check.Reading.Files)
        {
            terminal.Print($"read {file.Path}: {file.Kind}, {RunSummary.Count(file.Countries.Count, "country")}");
        }

        foreach (var file in check.Reading.Skipped)
        {
            terminal.Print($"skipped {file.Path}: {file.Reason}");
        }

        foreach (var country in check.Countries)
        {
            terminal.Print();
            terminal.Print(country.Code);
            foreach (var (years, indicators) in country.Computable)
            {
                terminal.Print($"  {years}: {string.Join(", ", indicators)}");
            }

            // A note that recurs year after year is shown once.
            foreach (
                var notes in country
                    .Notes.OrderByDescending(note => note.Severity)
                    .GroupBy(note => (note.Severity, note.Check, note.Year is null ? note.Message : ""))
            )
            {
                var (first, years) = (notes.First(), notes.Select(note => note.Year).OfType<int>().Distinct().ToList());
                var again = years.Count > 1 ? $" Likewise in {YearRanges.Of(years.Skip(1))}." : "";
                terminal.Print(
                    Invariant(
                        $"  {first.Severity.ToString().ToLowerInvariant()}{(first.Year is null ? "" : ", ")}"
                            + $"{first.Year}: {first.Message}{again}"
                    )
                );
            }
        }

        terminal.Print();
        terminal.Print(
            Invariant(
                $"{RunSummary.Count(check.Countries.Count(country => country.Computable.Count > 0), "country")} "
                    + $"can be computed; {check.Failures.Count} with bad input."
            )
        );
    }

    private static JsonObject ToJson(InputCheck check) =>
        new()
        {
            ["files"] = JsonOutput.Array(check.Reading.Files, file => new()
                {
                    ["path"] = file.Path,
                    ["kind"] = file.Kind,
                    ["countries"] = JsonOutput.Array(file.Countries),
                }),
            ["skipped_files"] = JsonOutput.Of(check.Reading.Skipped),
            ["countries"] = JsonOutput.Array(check.Countries, country => new()
                {
                    ["country"] = country.Code,
                    ["computable"] = JsonOutput.Array(country.Computable, group =>
                        new() { ["years"] = group.Years, ["indicators"] = JsonOutput.Array(group.Indicators) }
                    ),
                    ["notes"] = JsonOutput.Array(country.Notes, note => new()
                        {
                            ["year"] = note.Year,
                            ["check"] = note.Check,
                            ["severity"] = note.Severity.ToString().ToLowerInvariant(),
                            ["message"] = note.Message,
                        }),
                }),
            ["failed_countries"] = JsonOutput.Array(check.Failures.Select(failure => failure.Country)),
            ["failures"] = JsonOutput.Of(check.Failures),
        };
}
