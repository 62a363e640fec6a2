using System.Text;
using System.Text.Json.Nodes;
using FertilityPipeline.Demography.Figures;
using FertilityPipeline.Sources;
using FertilityPipeline.Tests.Slips;
using static FertilityPipeline.Tests.Sources.CubeSamples;

namespace FertilityPipeline.Tests.Sources;

public class CubeTests
{
    private static readonly Source WomenFile = Of(Women.JsonStat());

    [Fact]
    public void Swedens_counties_and_municipalities_each_add_up_to_the_country()
    {
        var places = Real("pc-axis/BE0101D1.px", "SWE")
            .Countries.ToLookup(place => place.Country.IndexOf(' '), place => Total(place, Measure.Births, 2002));
        Assert.Equal((95_815, 95_815, 95_815), (places[-1].Single(), places[2].Sum(), places[4].Sum()));
    }

    [Fact]
    public void Swedens_women_are_of_31_December_with_keys_or_without()
    {
        var (plain, keyed) = (
            Real("pc-axis/BE101ACE.px", "SWE").Countries[0],
            Real("pc-axis/BE101ACEkeys.px", "SWE").Countries[0]
        );
        Assert.Equal(4_481_308, Total(plain, Measure.Population, 2000));
        Assert.Equal(plain.Cells(), keyed.Cells());
    }

    [Theory]
    [InlineData("eurostat_demo_fordagec_el_cy.json")]
    [InlineData("eurostat_demo_fagec_el_cy.json")]
    public void Eurostats_replies_give_its_TFRs(string births)
    {
        using var output = new TempFolder();
        Fertility.Run(
            Repository.Shared($"data/json-stat/{births}"),
            output.Root,
            Repository.Shared("data/json-stat/eurostat_demo_pjan_el_cy.json"),
            "--indicators",
            "tfr"
        );
        var rates = Fertility.Table(output.Root, "period").Where(row => row is { Year: 2024, Order: "all" });
        Assert.Equal(
            [("CY", 1.381), ("EL", 1.242)],
            rates.Select(row => (row.Country, Math.Round(row.Value!.Value, 3)))
        );
    }

    [Theory]
    [InlineData("pc-axis/1443.px")]
    [InlineData("json-stat/statswe.json")]
    public void A_table_of_something_else_is_refused(string file) =>
        Assert.Contains(
            "do not say that it counts all births",
            Assert.Throws<RefusedInputException>(() => Real(file, "A")).Message
        );

    [Fact]
    public void Every_way_to_write_a_cube_gives_the_simulated_TFR()
    {
        var sparse = JsonNode.Parse(Births.JsonStat())!;
        sparse["value"] = new JsonObject(
            sparse["value"]!
                .AsArray()
                .Select((value, place) => KeyValuePair.Create(Invariant($"{place}"), value?.DeepClone()))
                .Reverse()
        );
        var first = JsonNode.Parse(Births.JsonStat())!.AsObject();
        foreach (var name in new[] { "id", "size" })
        {
            first["dimension"]![name] = first[name]!.DeepClone();
            first.Remove(name);
        }

        string[] files =
        [
            Births.PcAxis(),
            Births.PcAxis().Swap(" 0 ", " \"-\" ").Swap("\n", "\r\n"),
            Births.PcAxis(hasKeys: true).Without(line => line.EndsWith(",0 0 0 0", StringComparison.Ordinal)),
            Births.JsonStat(),
            sparse.ToJsonString(),
            $"{{\"dataset\": {first.ToJsonString()}}}",
        ];
        Assert.All(files, file =>
            Assert.Equal(GoodFiles.Tfr(2003), Outcome.Of([Of(file), WomenFile])["tfr"].Value!.Value, 1e-12)
        );
    }

    [Fact]
    public void English_is_read_where_it_is_not_the_first_language_and_the_code_page_is_as_declared()
    {
        var english = (Births with { Dimensions = [.. Births.Dimensions, ("region", ["Łódź"])] }).PcAxis();
        var statements = english[
            english.IndexOf("TITLE", StringComparison.Ordinal)..english.IndexOf("DATA", StringComparison.Ordinal)
        ];
        var both =
            "CODEPAGE=\"windows-1250\";LANGUAGE=\"pl\";CONTENTS=\"Zgony\";STUB=\"wiek\";"
            + english.Swap(
                statements,
                statements
                    .Swap("VALUES(", "VALUES[en](")
                    .Swap("=\"Live", "[en]=\"Live")
                    .Swap("STUB", "STUB[en]")
                    .Swap("HEADING", "HEADING[en]")
            );
        var bytes = CodePagesEncodingProvider.Instance.GetEncoding(1250)!.GetBytes(both);
        Assert.Equal("Łódź", Samples.One(Samples.File("a.px", bytes)).Country);
    }

    [Fact]
    public void Marks_become_flags_and_dots_are_missing()
    {
        var marked = Births.JsonStat().Swap("\"value\"", "\"status\":{\"40\":\"p\"},\"value\"");
        var outcome = Outcome.Of([Of(marked), WomenFile]);
        Assert.Equal(
            (true, false),
            (outcome["tfr"].Flags.HasFlag(Flag.Provisional), outcome["tfr", 2004].Flags.HasFlag(Flag.Provisional))
        );

        var dotted = (Births with { Value = cell => cell is ["30 years", "2003", "boys"] ? -1 : Births.Value(cell) })
            .PcAxis()
            .Swap("-1", "\"..\"");
        outcome = Outcome.Of([Of(dotted), WomenFile]);
        Assert.Equal((false, true), (outcome.Has("tfr"), outcome.Has("tfr", 2004)));
    }

    [Theory]
    [InlineData("ELIMINATION(\"kind\")=\"y\";", 2)]
    [InlineData("ELIMINATION(\"kind\")=YES;", 3)]
    public void A_declared_total_is_read_and_declared_parts_are_added(string declaration, int times)
    {
        var cube = new CubeSamples("Live births", [Ages, Years, ("kind", ["x", "y"])], cell =>
            BirthsIn(cell) * (cell[2] == "x" ? 1 : 2)
        );
        Assert.Equal(
            times * GoodFiles.Tfr(2003),
            Outcome.Of([Of(cube.PcAxis(declaration)), WomenFile])["tfr"].Value!.Value,
            1e-12
        );
    }

    [Theory]
    [InlineData("Live births", "marital status", "single,married", "no rows for the whole")]
    [InlineData("Live births", "group", "1,11,12", "no rows for the whole")]
    [InlineData("Live births", "sex", "boys", "no rows for the whole")]
    [InlineData("Live births", "place of residence", "Urban", "no rows for the whole")]
    [InlineData("Live births", "parent", "Mother,Father", "no rows for the whole")]
    [InlineData("Live births", "birth order", "1st child,2nd child", "neither a total nor an open order")]
    [InlineData("Live births outside marriage", "sex", "total", "do not say")]
    [InlineData("Foreign-born population", "sex", "women", "do not say")]
    [InlineData("Population, thousands", "sex", "women", "do not say")]
    [InlineData("Population", "sex", "total", "no women")]
    [InlineData("Population", "kind", "total", "not given by sex")]
    public void A_part_never_passes_for_the_whole(string contents, string name, string labels, string cause)
    {
        var cube = new CubeSamples(contents, [Ages, Years, (name, labels.Split(','))], BirthsIn);
        Assert.Contains(cause, Samples.Refusal(Of(cube.PcAxis($"ELIMINATION(\"{name}\")=YES;"))));
    }

    [Theory]
    [InlineData("Live births by age of father and year")]
    [InlineData("Live births by age of mother and year, married mothers")]
    [InlineData("Live births to men by age")]
    [InlineData("Cohort fertility rates by age and year")]
    public void A_title_that_narrows_the_table_is_heeded_wherever_it_does(string title) =>
        Assert.Contains(
            "do not say",
            Samples.Refusal(Of(Births.PcAxis().Swap("Live births by\" \" all else (simulated)", title)))
        );

    [Theory]
    [InlineData("sex", "Boys and girls,Boys,Girls")]
    [InlineData("sex", "Sex - TOTAL,Boys,Girls")]
    [InlineData("sex", "Infants,Boys,Girls")]
    [InlineData("settlement", "Towns and villages,Towns,Villages")]
    public void A_total_is_never_added_to_its_parts(string name, string labels)
    {
        var own = labels.Split(',');
        var cube = new CubeSamples("Live births", [Ages, Years, (name, own)], cell =>
            BirthsIn(cell) * (cell[2] == own[0] ? 1 : 0.5)
        );
        var outcome = Outcome.Of([Of(cube.PcAxis($"ELIMINATION(\"{name}\")=YES;")), WomenFile]);
        Assert.Equal(GoodFiles.Tfr(2003), outcome["tfr"].Value!.Value, 1e-12);
    }

    /// <summary>HFD's births by completed age give Swedish mothers of 2002 a mean age of 30.07.</summary>
    [Theory]
    [InlineData("", 30.07)]
    [InlineData(", age: completed", 30.07 + 0.5)]
    public void A_note_says_that_Swedens_ages_are_those_reached_in_the_year(string keys, double meanAge)
    {
        using var folder = new TempFolder();
        var pipeline =
            $"sources: [{{path: '{Repository.Shared("data/pc-axis/BE0101D1.px")}', country: SWE{keys}}}, "
            + $"'{Repository.Shared("data/hfd-2014/input/exposRR.txt")}']";
        Fertility.Run(folder.Write("p.yaml", pipeline), folder["out"], "--countries", "SWE", "--indicators", "mab");
        var row = Fertility.Table(folder["out"], "period", "--years", "2002").Single();
        Assert.Equal(meanAge, row.Value!.Value, 0.05);
    }

    [Fact]
    public void Births_by_the_fathers_age_are_refused() =>
        Assert.Contains("not by the age of the mother", Samples.Refusal(Of(Births.PcAxis().Swap("mother", "father"))));

    [Fact]
    public void A_dimension_may_be_the_group()
    {
        var cube = new CubeSamples("Live births", [Ages, Years, ("education", ["Total", "Low"])], BirthsIn);
        Assert.Equal(
            ["A", "A/Low"],
            Samples
                .Read(Of(cube.PcAxis()).Mapped("country: A, columns: {group: education}"))
                .Countries.Select(one => one.Country)
        );
    }

    [Fact]
    public void A_damaged_file_is_refused_with_its_line()
    {
        var (plain, keyed) = (Births.PcAxis(), Births.PcAxis(hasKeys: true));
        Assert.Contains(
            "line 20: there are fewer values",
            Samples.Refusal(Of(string.Join('\n', plain.Split('\n')[..20]) + "\n"))
        );
        Assert.Contains("cut off", Samples.Refusal(Of(string.Join('\n', keyed.Split('\n')[..20]) + "\n")));
        Assert.Contains("line 6: 'x' is neither", Samples.Refusal(Of(plain.Swap("DATA=\n", "DATA=\nx "))));
        Assert.Contains("more values", Samples.Refusal(Of(plain.Swap("DATA=\n", "DATA=\n1 "))));
        Assert.Contains("damaged or cut off", Samples.Refusal(Of(Births.JsonStat()[..^9])));
        Assert.Contains(
            "do not fit together",
            Samples.Refusal(Of(Births.JsonStat().Swap("\"value\":[", "\"value\":[1,")))
        );
    }

    [Theory]
    [InlineData(5, "20,000,000 cells")]
    [InlineData(3, "100 cells for each value")]
    public void A_header_that_claims_a_vast_table_costs_no_memory(int count, string limit)
    {
        var labels = string.Join(',', Enumerable.Range(0, 250).Select(label => Invariant($"\"{label}\"")));
        var names = Enumerable.Range(0, count).Select(name => Invariant($"\"d{name}\"")).ToList();
        var pcAxis =
            $"CHARSET=\"ANSI\";STUB={string.Join(',', names)};"
            + $"{string.Concat(names.Select(name => $"VALUES({name})={labels};"))}DATA=1;";
        var dimensions = string.Join(',', names.Select(name => $"{name}:{{\"category\":{{\"index\":[{labels}]}}}}"));
        var json =
            $"{{\"dimension\":{{{dimensions}}},\"id\":[{string.Join(',', names)}],\"size\":[],\"value\":{{\"0\":1}}}}";
        Assert.All([pcAxis, json], file => Assert.Contains(limit, Samples.Refusal(Of(file))));
    }

    private static Source Of(string text) => Samples.File("table", text) with { Country = "A" };

    private static SourceReading Real(string file, string country) =>
        Samples.Read(new Source(Repository.Shared($"data/{file}"), country));

    private static double Total(CountryObservations place, Measure measure, int year) =>
        place
            .Tables.Where(table => (table.Measure, table.Year) == (measure, year))
            .SelectMany(table => table.Cells)
            .Sum(cell => cell.Value);
}
