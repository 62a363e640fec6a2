using FertilityPipeline.Engine.Configuration;
using FertilityPipeline.Engine.Populations;
using FertilityPipeline.Engine.Tables;

namespace FertilityPipeline.Cli;

/// <summary>
/// A sweep's release in a few lines: where the setting matters most, and where it decides the sign of the tempo effect.
/// </summary>
internal static class SweepSummary
{
    private const int MaxCountries = 10;

    public static void Print(Terminal terminal, ReleaseStore releases, ReleaseManifest release)
    {
        var rows = releases.Read(release, SensitivityTable.Schema);
        var (countries, years, indicators, orders) = (
            rows.Text("country"),
            rows.Integers("year"),
            rows.Text("indicator"),
            rows.Text("order")
        );
        var (min, median, max) = (rows.Numbers("min"), rows.Numbers("median"), rows.Numbers("max"));
        var cells = Enumerable
            .Range(0, rows.RowCount)
            .Where(row => min[row].HasValue)
            .ToLookup(row => (Indicator: indicators[row], Order: orders[row]));

        // PF if it was computed; else an indicator of all orders; else whatever there is.
        if (
            cells
                .OrderBy(cell => cell.Key.Order != "all")
                .ThenBy(cell => cell.Key.Indicator != "pf")
                .FirstOrDefault() is
            { } headline
        )
        {
            var widest = headline
                .OrderByDescending(row => max[row] - min[row])
                .DistinctBy(row => countries[row])
                .Take(MaxCountries);
            terminal.Print(
                $"The countries whose {headline.Key.Indicator} (order {headline.Key.Order}) is most "
                    + "sensitive to the setting, each in its most sensitive year:"
            );
            terminal.Print();
            terminal.Print(
                PopulationList.Of(release),
                ["country", "year", "min", "median", "max", "range"],
                widest.Select(row =>
                    (string[])
                        [
                            countries[row],
                            Values.Text(years[row]!.Value),
                            .. new[] { min[row], median[row], max[row], max[row] - min[row] }.Select(value =>
                                TextTable.Number(value, "0.000")
                            ),
                        ]
                )
            );
            terminal.Print();
        }

        if (cells[("tempo_effect", "all")].ToList() is { Count: > 0 } effects)
        {
            var unsure = effects.Where(row => min[row] < 0 && max[row] > 0).ToList();
            terminal.Print(
                Invariant(
                    $"The sign of the tempo effect depends on the setting in {unsure.Count:N0} of "
                        + $"{RunSummary.Count(effects.Count, "country-year")}{(unsure.Count > 0 ? ":" : ".")}"
                )
            );
            var byCountry = unsure
                .GroupBy(row => countries[row], row => years[row]!.Value)
                .OrderByDescending(country => country.Count())
                .ToList();
            byCountry
                .Take(2 * MaxCountries)
                .ToList()
                .ForEach(country => terminal.Print($"  {country.Key}: {YearRanges.Of(country)}"));
            terminal.Print(
                byCountry.Count > 2 * MaxCountries
                    ? Invariant($"  and {byCountry.Count - (2 * MaxCountries)} more countries\n")
                    : ""
            );
        }

        RunSummary.PrintConvergence(terminal, releases, release);
        RunSummary.PrintWarnings(terminal, releases, release);
    }
}
