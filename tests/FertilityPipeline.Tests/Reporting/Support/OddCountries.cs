namespace FertilityPipeline.Tests.Reporting;

/// <summary>
/// A simulated database whose countries have names that could be taken for something else. Tests only read it.
/// </summary>
internal static class OddCountries
{
    public const string Formula = "=1+1";
    public const string Markup = "</title><script>alert(1)</script>";

    /// <summary>
    /// Has only a TFR: 35 ages at 60 per 1,000 in 2000, and 2 fewer each year to 2010, without 2005 and 2006.
    /// </summary>
    public const string Plain = "../Россия 日本 _x0041_";

    /// <summary>Has a negative count.</summary>
    public const string Failed = "CON";

    private static readonly Lazy<SmallDatabase> Built = new(Build);
    private static readonly Lazy<string> Reported = new(() =>
        Path.GetDirectoryName(Fertility.Call("report", "--out", Out).WithStatus(0).Out.TrimEnd())!
    );

    public static string Out => Built.Value.Out;

    public static string Site => Reported.Value;

    private static SmallDatabase Build()
    {
        var database = new SmallDatabase();
        AppDomain.CurrentDomain.ProcessExit += (_, _) => database.Dispose();
        database.Edit("A,", line => Formula + line[1..]);
        database.Edit("B,", line => Markup + line[1..]);
        var rows =
            from year in Enumerable.Range(2000, 11).Except([2005, 2006])
            from age in Enumerable.Range(15, 35)
            select Invariant($"{Plain},{year},{age},{60 - (2 * (year - 2000))},1000\n");
        var totals = database.Folder.Write(
            "totals.csv",
            $"country,year,age,births,exposure\n{string.Concat(rows)}{Failed},2000,20,-1,1000\n"
        );
        database.Try("run", totals).WithStatus(3);
        database.Try("sweep", "--nvr", "3,30,300").WithStatus(0);
        return database;
    }
}
