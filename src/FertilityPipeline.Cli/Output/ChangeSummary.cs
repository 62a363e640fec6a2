using FertilityPipeline.Demography.Changes;
using FertilityPipeline.Demography.Figures;
using FertilityPipeline.Engine.Configuration;
using FertilityPipeline.Engine.Populations;
using FertilityPipeline.Engine.Queries;

namespace FertilityPipeline.Cli;

/// <summary>A split change as tables for the eye, which end in what they say.</summary>
internal sealed class ChangeSummary(ChangeQuery query, ChangeAnswer answer, PopulationList names)
{
    private const string All = ChangeCells.All;

    private readonly ChangeCells _cells = answer.Change.Cells;

    public void Print(Terminal terminal)
    {
        var (change, subject) = (answer.Change, answer.Subject);
        var span = answer.Other is { } other
            ? Invariant($"minus {other.Name}, {query.To}")
            : Invariant($"{query.From} to {query.To}");
        var by =
            query.By is not null ? $"by {query.By}"
            : change.Measure.IsAdjusted ? $"by {change.Measure.Indicator.Label} ({change.Measure.Name})"
            : "by age alone (tfr)";
        terminal.Print(
            $"{subject.Name}{(answer.Other is null ? "," : "")} {span}: "
                + $"{(query.OfBirths ? "births" : "the TFR")}, split {by}."
        );
        PrintTable(terminal, "age", ChangeCells.AgeGroups, (part, age) => _cells[part, age]);
        if (_cells.Columns.Count > 0)
        {
            PrintTable(terminal, query.By ?? "order", _cells.Columns, (part, column) => _cells[part, All, column]);
        }

        if (answer.Rivals.Count > 1)
        {
            terminal.Print();
            terminal.Print(
                ["measure", "quantum", "tempo", "parity", "flags"],
                answer.Rivals.Select(rival =>
                    new[]
                    {
                        rival.Measure.Name,
                        Amount(rival.Cells[ChangePart.Quantum]),
                        Amount(rival.Cells[ChangePart.Tempo]),
                        Amount(rival.Cells.Parts.Contains(ChangePart.Parity) ? rival.Cells[ChangePart.Parity] : null),
                        (rival.Flags & ~change.Flags).ToText(),
                    }
                )
            );
        }

        terminal.Print();
        foreach (var flag in change.Flags.ToText().Split(';', StringSplitOptions.RemoveEmptyEntries))
        {
            terminal.Print($"{flag}: {FlagText.Meanings[flag]}.");
        }

        if (answer.LacksStart)
        {
            terminal.Print($"For a split by PF, run with --set {Setting.AssumeStart.Key}=true.");
        }

        if (change.Flags != Flag.None || answer.LacksStart)
        {
            terminal.Print();
        }

        new ChangeSentences(query, answer, names).All().ToList().ForEach(terminal.Print);
    }

    /// <summary>Rounded first, so that nothing shows as -0.000.</summary>
    private string Amount(double? change) =>
        TextTable.Number(
            change is { } known ? Math.Round(known, query.OfBirths ? 0 : 3) : null,
            query.OfBirths ? "+#,0;-#,0;0" : "+0.000;-0.000;0.000"
        );

    private void PrintTable(
        Terminal terminal,
        string heading,
        IEnumerable<string> labels,
        Func<string, string, double> changeOf
    )
    {
        string[] parts = [.. _cells.Parts, All];
        terminal.Print();
        terminal.Print(
            [heading, .. parts],
            labels
                .Append(All)
                .Select(string[] (label) => [label, .. parts.Select(part => Amount(changeOf(part, label)))])
        );
    }
}
