using FertilityPipeline.Demography.Projections;
using FertilityPipeline.Engine.Configuration;
using FertilityPipeline.Engine.Populations;
using FertilityPipeline.Engine.Tables;

namespace FertilityPipeline.Cli;

/// <summary>The latest year of each country that has a nowcast.</summary>
internal static class NowcastSummary
{
    public static void Print(Terminal terminal, ReleaseStore releases, ReleaseManifest release, int maxCountries)
    {
        if (
            !release.Tables.ContainsKey(NowcastTable.Schema.Name)
            || releases.Read(release, NowcastTable.Schema) is not { RowCount: > 0 } rows
        )
        {
            return;
        }

        string[] Latest(IGrouping<string, int> country)
        {
            int Of(string indicator) => country.Last(row => rows.Text("indicator")[row] == indicator);
            var (births, tfr) = (Of(ForecastFigure.Births), Of(ForecastFigure.Tfr));
            return
            [
                country.Key,
                Values.Text(rows.Integers("year")[tfr]!.Value),
                Values.Text(rows.Integers("months")[tfr]!.Value),
                TextTable.Number(rows.Numbers("value")[births], "0"),
                TextTable.Number(rows.Numbers("value")[tfr], "0.00"),
                TextTable.Number(rows.Numbers("lower")[tfr], "0.00"),
                TextTable.Number(rows.Numbers("upper")[tfr], "0.00"),
                rows.Text("flags")[tfr],
            ];
        }

        var countries = Enumerable.Range(0, rows.RowCount).GroupBy(row => rows.Text("country")[row]).ToList();
        terminal.Print();
        terminal.Print("The latest year, as estimated from monthly births:");
        terminal.Print();
        terminal.Print(
            PopulationList.Of(release),
            ["country", "year", "months", "births", "TFR", "from", "to", "flags"],
            countries.Take(maxCountries).Select(Latest)
        );
        terminal.Print(countries.Count > maxCountries ? Invariant($"and {countries.Count - maxCountries} more\n") : "");
    }
}
