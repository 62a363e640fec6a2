using System.Text.Json.Nodes;
using FertilityPipeline.Demography.Indicators;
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
            terminal.Print(country.Name == country.Code ? country.Code : $"{country.Code} ({country.Name})");
            var notes = country
                .Notes.Where(note => !Coverage.IsOfOtherData(note))
                .ToLookup(note => note.Severity == Severity.Info);
            PrintNotes(terminal, notes[false]);
            foreach (var (years, indicators) in country.Computable)
            {
                terminal.Print($"  {years}: {string.Join(", ", indicators)}");
            }

            PrintNotes(terminal, notes[true].OrderBy(note => note.Check == "unsupported"));
        }

        terminal.Print();
        terminal.Print(
            Invariant(
                $"{RunSummary.Count(check.Countries.Count(country => country.Computable.Count > 0), "country")} "
                    + $"can be computed; {check.Failures.Count} with bad input."
            )
        );
    }

    /// <summary>A note that recurs year after year is shown once.</summary>
    private static void PrintNotes(Terminal terminal, IEnumerable<QualityNote> all)
    {
        foreach (var notes in all.GroupBy(note => (note.Check, note.Year is null ? note.Message : "")))
        {
            var (first, years) = (notes.First(), notes.Select(note => note.Year).OfType<int>().Distinct().ToList());
            var again = years.Count > 1 ? $" Likewise in {YearRanges.Of(years.Skip(1))}." : "";
            terminal.Print(
                Invariant($"  {first.Severity.ToString().ToLowerInvariant()}{first.Year:', '0}: {first.Message}{again}")
            );
        }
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
                    ["name"] = country.Name,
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
