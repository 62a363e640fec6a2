namespace FertilityPipeline.Tests.Reporting;

/// <summary>
/// A database with a release of every kind, and its report. Its figures are simulated: real codes only lend their
/// names. Tests only read it.
/// </summary>
internal static class Showcase
{
    /// <summary>From 1960 to 1995, with the months up to June 1996.</summary>
    public const string Whole = "SWE";

    /// <summary>Lacks 1970 and 1971, and has a break in 1992, which leaves too few years to smooth.</summary>
    public const string Broken = "CZE";

    /// <summary>Has no birth orders.</summary>
    public const string Plain = "CHE";

    /// <summary>A region of <see cref="Broken"/>, from 1985. It is stale, and in no sweep or backtest.</summary>
    public const string Region = "north";

    public const string RegionName = "A <b>north</b>";
    public const string Reason = "A <i>misprint</i>";
    public const string Grid = "3:3000:log12";

    private static readonly Lazy<TempFolder> Built = new(Build);

    public static string Out => Built.Value["out"];

    public static string Site => Built.Value["out/report"];

    public static string Release => Cluster.TestCluster.CurrentIn(Out)!;

    public static string SweepSummary => File.ReadAllText(Built.Value["sweep.txt"]);

    public static string BacktestSummary => File.ReadAllText(Built.Value["backtest.txt"]);

    private static TempFolder Build()
    {
        var folder = new TempFolder();
        AppDomain.CurrentDomain.ProcessExit += (_, _) => folder.Dispose();
        WriteInput(folder);
        string Call(int status, params string[] arguments) =>
            Fertility.Call([.. arguments, "--out", folder["out"]]).WithStatus(status).Out;
        string Pipeline(string ofWhole) =>
            folder.Write(
                "pipeline.yaml",
                $$"""
                sources: [parities.csv, totals.csv, months.csv]
                countries:
                  {{Broken}}: {breaks: [{year: 1992, reason: A new register}]}
                  {{Region}}: {name: "{{RegionName}}", parent: {{Broken}}}
                  {{ofWhole}}
                """
            );

        Call(0, ["run", Pipeline(""), .. SmallDatabase.LastBaseYear]);
        Call(0, "releases", "name", "run", "first-edition");

        var rows = File.ReadAllLines(folder["totals.csv"]);
        File.WriteAllLines(folder["totals.csv"], rows.Where(row => !row.Contains(",1980,", StringComparison.Ordinal)));
        File.AppendAllLines(folder["parities.csv"], [$"{Region},1984,20,0,-1,1000"]);
        var corrected = Pipeline(
            $"{Whole}: {{corrections: [{{year: 1990, of: births, age: 25, order: 1, "
                + $"multiply: 1.02, reason: {Reason}}}]}}"
        );
        Call(3, ["run", corrected, .. SmallDatabase.LastBaseYear]);
        Call(0, "releases", "name", "run", "second-edition");
        Call(0, "diff", "first-edition");

        string[] countries = ["--countries", $"{Whole},{Broken},{Plain}"];
        string[] axes = ["--nvr", Grid, "--set", "adjustment.variance=true,false"];
        folder.Write("sweep.txt", Call(0, ["sweep", corrected, .. countries, .. axes]));
        folder.Write(
            "backtest.txt",
            Call(0, "backtest", corrected, "--countries", $"{Whole},{Plain}", "--nvr", "3,30,100")
        );
        Call(0, "report");
        return folder;
    }

    private static void WriteInput(TempFolder folder)
    {
        var simulated = Row.Parse(
            Fertility.Call("simulate", "--years", "1960-1995", "--women", "20000", "--noise").WithStatus(0).Out
        );
        var byCode = simulated.ToLookup(row =>
            (row.Country, row.Year) switch
            {
                ("simulated-1", _) => Whole,
                ("simulated-2", not (1970 or 1971)) => Broken,
                ("simulated-3", >= 1985) => Region,
                _ => "",
            }
        );
        var parities =
            from code in new[] { Whole, Broken, Region }
            from row in byCode[code]
            select $"{code},{row.Without("country")}";
        File.WriteAllLines(folder["parities.csv"], ["country,year,age,parity,births,exposure", .. parities]);

        static double Sum(IEnumerable<Row> rows, string column) => rows.Sum(row => row.Number(column)!.Value);
        var totals =
            from row in byCode[Whole]
            where row.Year >= 1980
            group row by (row.Year, Age: row["age"]) into cell
            select Invariant($"{Plain},{cell.Key.Year},{cell.Key.Age},{Sum(cell, "births")},{Sum(cell, "exposure")}");
        File.WriteAllLines(folder["totals.csv"], ["country,year,age,births,exposure", .. totals]);

        var monthly = Math.Round(Sum(byCode[Whole].Where(row => row.Year == 1995), "births") / 12);
        var months = Enumerable
            .Range(0, 18)
            .Select(i => Invariant($"{Whole},{1995 + (i / 12)},{(i % 12) + 1},{monthly}"));
        File.WriteAllLines(folder["months.csv"], ["country,year,month,births", .. months]);
    }
}
