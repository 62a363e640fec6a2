using System.Globalization;
using FertilityPipeline.Demography.Figures;
using FertilityPipeline.Sources;
using FertilityPipeline.Tests.Slips;
using static FertilityPipeline.Tests.Sources.Samples;

namespace FertilityPipeline.Tests.Sources;

/// <summary>The UN's and CDC WONDER's tables, and known layouts as R and pandas save them.</summary>
public class PresetTests
{
    /// <summary>Simulated: 10,000 women in each group, and 3,500 births among them.</summary>
    public static string Wonder(string young = "20", string old = "15", string query = "Show Totals: True") =>
        "\"Notes\"\t\"State\"\t\"State Code\"\t\"Age of Mother 9\"\t\"Age of Mother 9 "
        + "Code\"\t\"Year\"\t\"Year Code\"\tBirths\tFemale Population\n"
        + string.Concat(
            new[] { "Under 15", "15-19", "20-24", "25-29", "30-34", "35-39", "40-44", "45-49" }.Zip(
                [young, "200", "700", "1000", "1000", "500", "100", old],
                (age, births) =>
                    $"\t\"A\"\t\"01\"\t\"{age} years\"\t\"{age.Split(' ')[^1]}\"\t\"2003\"\t\"2003\"\t"
                    + $"{births}\t{(age is "Under 15" or "45-49" ? "Not Available" : "10000")}\n"
            )
        )
        + $"\"Total\"\t\"A\"\t\"01\"\t\t\t\t\t9999\t60000\n\"---\"\n\"Query Parameters:\"\n\"{query}\"\n\"---\"\n";

    /// <summary>Simulated: a rate of 50 per 1,000 at every age, for a country and a region.</summary>
    public static string Wpp =>
        "LocID,ISO3_code,LocTypeName,Location,Variant,Time,AgeGrp,ASFR,PASFR,Births\n"
        + string.Concat(
            from place in new[] { "4,AAA,Country/Area,Aland", "900,,World,World" }
            from year in new[] { "Medium,2003", "Medium,2030", "High,2030" }
            from age in TableSamples.Groups[1..^1]
            select $"{place},{year},{age},50,14.3,1.5\n"
        );

    [Fact]
    public void Swedens_TFR_is_the_UNs() =>
        Assert.Equal(1.717, Real("un/WPP2024_Fertility_by_Age5-2019.csv", "SWE", 2019).Value!.Value, 0.0005);

    [Fact]
    public void Of_the_UNs_file_only_countries_and_estimates_are_read()
    {
        var outcome = Outcome.Of([File("WPP2024_Fertility_by_Age5.csv", Wpp)]);
        Assert.Equal(35 * 0.05, outcome["tfr"].Value!.Value, 1e-9);
        Assert.Equal([2003], outcome.Figures.Keys.Select(key => key.Year).Distinct());
    }

    /// <summary>The groups' own rates give 1.813. Splitting them into single ages moves that by under 0.2%.</summary>
    [Fact]
    public void Alabama_keeps_the_births_at_ages_without_women()
    {
        var tfr = Real("regions/cdc-wonder-natality-2007-2020.txt", "Alabama", 2019);
        Assert.Equal(1.813, tfr.Value!.Value, 0.002 * 1.813);
        Assert.Equal(Flag.EdgesFolded | Flag.AgesSplit | Flag.ExposureFromPopulation, tfr.Flags);
    }

    [Theory]
    [InlineData("20", "15", 3535)]
    [InlineData("20", "Suppressed", 3520)]
    [InlineData("20", "0", 3520)]
    public void A_few_births_at_the_edge_go_to_the_nearest_group(string young, string old, double births)
    {
        var tfr = Outcome.Of([File("a.txt", Wonder(young, old))])["tfr"];
        Assert.Equal(5 * births / 10_000, tfr.Value!.Value, 1e-9);
        Assert.True(tfr.Flags.HasFlag(Flag.EdgesFolded));
    }

    [Fact]
    public void The_rows_after_a_total_are_read_and_a_year_that_has_not_ended_is_not()
    {
        var lines = Wonder().Split('\n');
        string Year(string label) => string.Join('\n', lines[1..10]).Swap("2003", label) + "\n";
        var outcome = Outcome.Of([
            File("a.txt", $"{lines[0]}\n{Year("2003")}{Year("2004")}{Year("2025 (provisional and partial)")}"),
        ]);
        Assert.Equal(5 * 3535 / 10_000.0, outcome["tfr", 2004].Value!.Value, 1e-9);
        Assert.False(outcome.Has("tfr", 2025));
    }

    [Fact]
    public void A_year_whose_teenagers_row_is_withheld_has_no_TFR()
    {
        var rows = Wonder().Split('\n').Where(line => !line.Contains("15", StringComparison.Ordinal));
        Assert.False(Outcome.Of([File("a.txt", string.Join('\n', rows))]).Has("tfr"));
    }

    [Fact]
    public void Many_do_not() => Assert.False(Outcome.Of([File("a.txt", Wonder(old: "90"))]).Has("tfr"));

    [Fact]
    public void A_query_of_some_births_is_named() =>
        Assert.Contains(
            "Unmarried",
            Outcome.Of([File("a.txt", Wonder(query: "Marital Status: Unmarried"))]).Warning("part_of_births")
        );

    [Theory]
    [InlineData("a.csv", "\"\",\"country\",\"year\",\"age\",\"rate\"", "\"{0}\",\"SE\",2003-01-01,{1},0.05")]
    [InlineData("a.csv", "\"country\",\"year\",\"age\",\"rate\"", "\"{0}\",\"SE\",2003,{1},0.05")]
    [InlineData("a.txt", "\"country\" \"year\" \"age\" \"rate\"", "\"{0}\" \"SE\" 2003 {1} 0.05")]
    [InlineData("a.csv", ",Unnamed: 0,country,year,age,rate", "{0},{0},SE,2003-12-31 00:00:00,{1}.0,0.05")]
    [InlineData(
        "a.csv",
        "\"\",\"X\",\"Code\",\"Year\",\"Age\",\"ASFR\",\"OpenInterval\"",
        "\"{0}\",{0},\"SE\",2003,{1},0.05,FALSE"
    )]
    [InlineData(
        "demo_frate.csv",
        "\"\",\"unit\",\"age\",\"geo\",\"TIME_PERIOD\",\"values\"",
        "\"{0}\",\"NR\",\"Y{1}\",\"SE\",2003-01-01,0.05"
    )]
    [InlineData("demo_frate.csv", ",\"unit,age,geo\\TIME_PERIOD\",2003", "{0},\"NR,Y{1},SE\",0.05")]
    public void A_saved_data_frame_is_read(string name, string header, string row)
    {
        var rows = Enumerable
            .Range(12, 44)
            .Select(age => string.Format(CultureInfo.InvariantCulture, row, age - 11, age) + "\n");
        var country = One(File(name, $"{header}\n{string.Concat(rows)}"));
        Assert.Equal(("SE", 0.05), (country.Country, country.At(Quantity.Rate, 30, year: 2003)));
    }

    [Fact]
    public void Headings_that_join_labels_are_read_and_several_are_added_up()
    {
        var columns = (
            from year in new[] { "2000", "2000M01", "2001*" }
            from sex in new[] { "Boys", "Girls", "Twins" }
            from age in TableSamples.Groups
            select $"{year} {sex}, {age} years"
        ).ToList();
        var file = File(
            "a.csv",
            $"Region,{string.Join(',', columns.Select(column => $"\"{column}\""))}\n"
                + $"A,{string.Join(',', Enumerable.Range(1, columns.Count))}\n"
        );
        var country = One(
            file.Mapped(
                "columns: {country: Region}, values: births, heading: ['{year} boys, {age}', '{year} girls, {age}']"
            )
        );
        Assert.Equal(
            (3 + 12, 57 + 66),
            (country.Cell(Measure.Births, 2000, new Band(20, 24)), country.Cell(Measure.Births, 2001, new Band(20, 24)))
        );
        Assert.Contains(
            "fits no column",
            Refusal(
                file.Mapped(
                    "columns: {country: Region}, values: births, heading: ['{year} boys, {age}', '{year} grils, {age}']"
                )
            )
        );
    }

    private static Figure Real(string file, string country, int year) =>
        Outcome.Of([new Source(Repository.Shared($"data/{file}"))], ["tfr"], country)["tfr", year];
}
