using FertilityPipeline.Demography.Figures;
using FertilityPipeline.Demography.Preparation;
using FertilityPipeline.Engine.Configuration;
using FertilityPipeline.Engine.Populations;
using FertilityPipeline.Engine.Tables;
using FertilityPipeline.Sources.Cells;

namespace FertilityPipeline.Cli;

/// <summary>A run's release in a few lines: each country's latest figures, and what needs a look.</summary>
internal static class RunSummary
{
    private const int MaxCountries = 40;
    private const int MaxDoubts = 5;

    /// <summary>The checks whose warnings say that a country's headline figures are probably wrong.</summary>
    private static readonly string[] Doubts =
    [
        SourceDoubts.SelectedSample,
        SourceDoubts.FutureDates,
        RateChecks.Name,
        ParityChecks.Name,
        "implausible_order",
        LevelJumps.Name,
        "partial_year",
        MemberChecks.Check,
        "alike_codes",
        PartTotals.Check,
    ];

    public static void Print(Terminal terminal, ReleaseStore releases, ReleaseManifest release)
    {
        if (release.Tables.ContainsKey(ComparisonTable.Schema.Name))
        {
            PrintLatest(terminal, PopulationList.Of(release), releases.Read(release, ComparisonTable.Schema));
        }

        NowcastSummary.Print(terminal, releases, release, MaxCountries);
        PrintConvergence(terminal, releases, release);
        PrintWarnings(terminal, releases, release);
    }

    /// <summary>Counts them, and shows the first of those that put figures in doubt.</summary>
    public static void PrintWarnings(Terminal terminal, ReleaseStore releases, ReleaseManifest release)
    {
        var quality = releases.Read(release, QualityTable.Schema);
        var notes = QualityTable.ReadWithCountries(quality).ToLookup(each => each.Note.Severity);
        if (
            notes[Severity.Info]
                .Where(each => each.Note.Check == MissingInputs.OffersStart)
                .Select(each => each.Country)
                .ToList() is
            { Count: > 0 } offered
        )
        {
            terminal.Print($"With --set {Setting.AssumeStart.Key}=true, {Few(offered)} would have PF in more years.");
        }

        var warnings = notes[Severity.Warning].ToList();
        foreach (
            var (country, note) in warnings
                .Where(each => Doubts.Contains(each.Note.Check))
                .DistinctBy(each => (each.Country, each.Note.Check))
                .Take(MaxDoubts)
        )
        {
            terminal.Print(Invariant($"{country}{note.Year: 0}: {note.Message}"));
        }

        if (warnings.Count > 0)
        {
            terminal.Print(Invariant($"The quality table has {Count(warnings.Count, "warning")}."));
        }
    }

    public static string Count(long count, string noun) =>
        Invariant(
            $"{count:N0} {(count == 1 || noun == "series" ? noun : noun == "country" ? "countries" : noun + "s")}"
        );

    /// <summary>Streams the table, which in a sweep is long.</summary>
    public static void PrintConvergence(Terminal terminal, ReleaseStore releases, ReleaseManifest release)
    {
        var counts = new Dictionary<string, int>();
        var unsolved = new SortedSet<string>(StringComparer.Ordinal);
        foreach (var rows in releases.Parts(release, ConvergenceTable.Schema.Name).SelectMany(part => part.Batches()))
        {
            var statuses = rows.Text("status");
            for (var row = 0; row < rows.RowCount; row++)
            {
                counts[statuses[row]] = counts.GetValueOrDefault(statuses[row]) + 1;
                if (statuses[row] == "not_converged")
                {
                    unsolved.Add($"{rows.Text("country")[row]} order {rows.Text("order")[row]}");
                }
            }
        }

        if (counts.Count > 0)
        {
            terminal.Print(
                Invariant($"Tempo adjustment: {counts.GetValueOrDefault("converged"):N0} series converged")
                    + (
                        counts.TryGetValue("short_series", out var tooShort)
                            ? Invariant($", {tooShort:N0} too short")
                            : ""
                    )
                    + (
                        counts.TryGetValue("not_converged", out var failed)
                            ? Invariant($", {failed:N0} not converged ({Few(unsolved)})")
                            : ""
                    )
                    + "."
            );
        }
    }

    public static string Few(IReadOnlyCollection<string> names, int most = 5) =>
        string.Join(", ", names.Take(most)) + (names.Count > most ? Invariant($" and {names.Count - most} more") : "");

    private static void PrintLatest(Terminal terminal, PopulationList names, Frame comparison)
    {
        if (comparison.RowCount == 0)
        {
            return;
        }

        var (countries, pf, tfr) = (comparison.Text("country"), comparison.Numbers("pf"), comparison.Numbers("tfr"));
        var adjusted = comparison.Numbers("adjusted");
        bool IsWhole(int row) =>
            (pf[row] ?? tfr[row]) is not null
            && !FlagText.Parse(comparison.Text("flags")[row]).HasFlag(Flag.PartialYear);
        var latest = Enumerable
            .Range(0, comparison.RowCount)
            .GroupBy(row => countries[row])
            .Select(rows =>
                rows.MaxBy(row => (IsWhole(row), pf[row].HasValue, adjusted[row].HasValue, tfr[row].HasValue, row))
            )
            .ToList();
        terminal.Print("Each country's latest whole year with PF, or else with the best measure that it has:");
        terminal.Print();
        // Without PF, the best adjusted measure that there is takes the place of Kohler and Ortega's TFR.
        var measures = comparison.Text("measure");
        bool HasStandIn(int row) => pf[row] is null && measures[row].Length > 0;
        Flag FlagsOf(int row) =>
            FlagText.Parse(comparison.Text("flags")[row])
            | (HasStandIn(row) ? FlagText.Parse(comparison.Text("adjusted_flags")[row]) : Flag.None);
        terminal.Print(
            names,
            ["country", "year", "TFR", "adj. TFR", "PF", "tempo", "parity", "MAB1", "childless", "flags"],
            latest
                .Take(MaxCountries)
                .Select(row =>
                {
                    string Cell(string column, string format) =>
                        TextTable.Number(comparison.Numbers(column)[row], format);
                    return new[]
                    {
                        countries[row],
                        Values.Text(comparison.Integers("year")[row]!.Value),
                        Cell("tfr", "0.00"),
                        HasStandIn(row) ? $"{Cell("adjusted", "0.00")} ({measures[row]})" : Cell("tfr_ko", "0.00"),
                        Cell("pf", "0.00"),
                        Cell("tempo_effect", "0.0%"),
                        Cell("parity_effect", "0.0%"),
                        Cell("mab1", "0.0"),
                        Cell("childless", "0.0%"),
                        FlagsOf(row).ToText(),
                    };
                })
        );
        if (latest.Count > MaxCountries)
        {
            terminal.Print(Invariant($"and {latest.Count - MaxCountries} more"));
        }

        terminal.Print();
        terminal.Print("PF is births per woman free of tempo and parity effects: TFR = (1 - tempo)(1 + parity) PF.");
    }
}
