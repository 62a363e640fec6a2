using System.Text;
using FertilityPipeline.Sources;

namespace FertilityPipeline.Tests.Sources;

/// <summary>Made-up files whose values follow from their age and order, and short ways to read them.</summary>
internal static class Samples
{
    public const string ParityHeader = "country,year,age,parity,births,exposure";

    /// <summary>
    /// Births are 100 + age + order, and each parity has 1000.5 women. Line 2 is 2000, age 15, parity 0.
    /// </summary>
    public static string ParityCsv(params string[] countries) =>
        ParityHeader
        + "\n"
        + string.Concat(
            from country in countries
            from year in new[] { 2000, 2001 }
            from age in Enumerable.Range(15, 35)
            from parity in Enumerable.Range(0, 3)
            select Invariant($"{country},{year},{age},{parity},{101 + age + parity},1000.5\n")
        );

    /// <summary>Country A at ages 15 to 49: age 25 of the first year is on line 12.</summary>
    public static string Csv(string columns, Func<int, string> values, params int[] years) =>
        $"country,year,age,{columns}\n"
        + string.Concat(
            from year in years.DefaultIfEmpty(2000)
            from age in Enumerable.Range(15, 35)
            from row in values(age).Split('|')
            select Invariant($"A,{year},{age},{row}\n")
        );

    /// <summary>The years 2000 and 2001, pooled if there are codes: age 25 of the first year is on line 17.</summary>
    public static string Hfd(string columns, Func<int, string> values, params string[] codes) =>
        $"Made-up data\nLast modified: 01/01/2020\n{(codes.Length > 0 ? "Code " : "")}Year    Age    {columns}\n"
        + string.Concat(
            from code in codes.DefaultIfEmpty("")
            from year in new[] { 2000, 2001 }
            from age in Enumerable.Range(12, 44)
            select Invariant($"{code}  {year}   {age}{(age == 12 ? "-" : age == 55 ? "+" : "")}   {values(age)}\n")
        );

    public static Source File(string name, string text) => File(name, Encoding.UTF8.GetBytes(text));

    public static Source File(string name, byte[] bytes) => new(name, Content: () => new MemoryStream(bytes));

    public static SourceReading Read(params Source[] sources) => SourceReader.Read(sources, new SourceFilter());

    public static CountryObservations One(params Source[] sources)
    {
        var reading = Read(sources);
        Assert.Empty(reading.Failed.SelectMany(f => f.Problems));
        return Assert.Single(reading.Countries);
    }

    public static InputProblem Problem(params Source[] sources) => Assert.Single(Read(sources).Failed).Problems[0];

    public static string Refusal(params Source[] sources) =>
        Assert.Throws<RefusedInputException>(() => Read(sources)).Message;

    public static double At(
        this CountryObservations country,
        Quantity quantity,
        int age,
        string? order = null,
        int year = 2000
    ) =>
        country.Schedules.Single(s => s.Quantity == quantity && s.Year == year && s.Order?.ToString() == order).Values[
            age - 12
        ];

    /// <summary>Such as "Births Births1 Births2+ Exposure".</summary>
    public static string Held(this CountryObservations country, int year = 2000) =>
        string.Join(' ', country.Schedules.Where(s => s.Year == year).Select(s => $"{s.Quantity}{s.Order}"));

    public static string Numbers(this CountryObservations country) =>
        string.Join(
            '\n',
            country.Schedules.Select(s =>
                Invariant(
                    $"{s.Year} {s.Quantity} {s.Order} {string.Join(' ', s.Values.Select(v => Invariant($"{v}")))}"
                )
            )
        );

    public static string Everything(this CountryObservations country) =>
        $"{country.Country}\n{country.Numbers()}\n{string.Join('\n', country.Notes)}";

    public static string Swap(this string text, string old, string replacement)
    {
        Assert.Contains(old, text, StringComparison.Ordinal);
        return text.Replace(old, replacement, StringComparison.Ordinal);
    }

    public static string Without(this string text, Func<string, bool> drops) =>
        string.Join('\n', text.Split('\n').Where(line => !drops(line)));

    public static string UpTo(this string text, string last) =>
        text[..(text.IndexOf(last, StringComparison.Ordinal) + last.Length)];
}
