namespace FertilityPipeline.Tests.Support;

/// <summary>
/// Simulated countries that keep workers busy for a while, and their database under the default settings, built once
/// for all tests. Half have no parities and one is too short to smooth, so some figures are null.
/// </summary>
internal static class LargeDatabase
{
    public const int Countries = 24;

    private static readonly Lazy<TempFolder> Folder = new(WriteInput);

    private static readonly Lazy<string> Built = new(() =>
    {
        Fertility.Run(Input, Folder.Value["out"]);
        return Folder.Value["out"];
    });

    public static string Input => Folder.Value["input"];

    /// <summary>Tests only read it.</summary>
    public static string Out => Built.Value;

    private static TempFolder WriteInput()
    {
        var folder = new TempFolder();
        AppDomain.CurrentDomain.ProcessExit += (_, _) => folder.Dispose();
        var simulation = Fertility.Call(
            "simulate",
            "--countries",
            Invariant($"{Countries}"),
            "--years",
            "1975-2019",
            "--noise"
        );
        var cells = Row.Parse(simulation.WithStatus(0).Out)
            .Where(cell => cell.Country != "simulated-1" || cell.Year > 2016)
            .ToList();
        var withParities = cells.Select(cell => cell.Country).Distinct().Take(Countries / 2).ToHashSet();

        var byParity = cells.Where(cell => withParities.Contains(cell.Country)).Select(cell => $"{cell}\n");
        var totals =
            from cell in cells
            where !withParities.Contains(cell.Country)
            group cell by cell.Without("parity", "births", "exposure") into age
            select Invariant(
                $"{age.Key},{age.Sum(cell => cell.Number("births"))},{age.Sum(cell => cell.Number("exposure"))}\n"
            );
        folder.Write("input/parities.csv", "country,year,age,parity,births,exposure\n" + string.Concat(byParity));
        folder.Write("input/totals.csv", "country,year,age,births,exposure\n" + string.Concat(totals));
        return folder;
    }
}
