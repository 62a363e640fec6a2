using System.Text;
using FertilityPipeline.Engine.Pipelines;
using FertilityPipeline.Sources;
using static FertilityPipeline.Tests.Sources.Samples;
using static FertilityPipeline.Tests.Sources.TableSamples;

namespace FertilityPipeline.Tests.Sources;

public class MappingTests
{
    private const string LongKeys = "country: A, columns: {age: Mother's age, order: Rank, births: Live births}";
    private const string WideKeys = "country: A, columns: {age: Age}, across: [year, order], values: births";

    private static readonly string Long =
        "Year,Mother’s age,Rank,Live births\n" + Lines((y, g, o) => $"{y},{Groups[g]},{o},{Births(y, g, o)}");

    private static readonly string Wide =
        "Table 3. Births\n\nAge,2000,,,2001,,\n,1st,2nd,3rd or higher,1st,2nd,3rd or higher\n"
        + string.Concat(
            Groups.Select(
                (age, g) => $"{age},{string.Join(',', from y in Years from o in Orders select Births(y, g, o))}\n"
            )
        )
        + "\nSource: made up, for a test\n1) A footnote\n";

    private static readonly Dictionary<string, (Source File, string Keys)> Layouts = new()
    {
        ["long"] = (File("a.csv", Long), LongKeys),
        ["long, gzipped"] = (File("a.csv.gz", Gzip(Long)), LongKeys),
        ["long, in a workbook"] = (
            File(
                "a.xlsx",
                Xlsx.Of(
                    new(
                        "Notes",
                        [
                            ["Read me"],
                        ]
                    ),
                    new("Data", Xlsx.RowsOf(Long)),
                    new("Old", Xlsx.RowsOf(Long), IsHidden: true)
                )
            ),
            LongKeys
        ),
        ["outer labels given once"] = (
            File(
                "a.csv",
                "Year;Mother's age;Rank;Live births\n"
                    + Lines((y, g, o) => $"{(g + o == 1 ? y : null)};{(o == 1 ? Groups[g] : "")};{o};{Births(y, g, o)}")
            ),
            LongKeys
        ),
        ["thousands"] = (
            File(
                "a.csv",
                "Year;Mother's age;Rank;Live births\n"
                    + Lines((y, g, o) => $"{y};{Groups[g]};{o};{Births(y, g, o):N0}").Swap(",", ".")
            ),
            LongKeys + ", decimal: comma"
        ),
        ["sexes added up"] = (
            File(
                "a.csv",
                "Sex,Year,Mother's age,Rank,Live births\n"
                    + Lines(
                        (y, g, o) =>
                            $"""
                                M,{y},{Groups[g]},{o},7
                                F,{y},{Groups[g]},{o},{Births(y, g, o) - 7}
                                T,{y},{Groups[g]},{o},1
                                """
                    )
            ),
            LongKeys + ", where: {Sex: [m, f]}"
        ),
        ["own labels"] = (
            File("a.csv", Long.Swap("<15", "girls") + "2000,mean,1,29.5\n"),
            LongKeys + ", labels: {age: {Girls: <15, mean: skip}}"
        ),
        ["a header with a line break"] = (File("a.csv", Long.Swap("Live births", "\"Live\nbirths\"")), LongKeys),
        ["a code page"] = (
            File(
                "a.csv",
                CodePagesEncodingProvider.Instance.GetEncoding(1251)!.GetBytes(Long.Swap("Rank", "Очерёдность"))
            ),
            LongKeys.Swap("Rank", "очерёдность") + ", encoding: cp1251"
        ),
        ["wide"] = (File("a.csv", Wide), WideKeys),
        ["wide, with merged cells"] = (
            File("a.xlsx", Xlsx.Of(new Sheet("S", Xlsx.RowsOf(Wide), ["A1:G1", "A3:A4", "B3:D3", "E3:G3"]))),
            WideKeys
        ),
        ["wide, by letter"] = (File("a.csv", Wide.Swap("Age,", ",")), WideKeys.Swap("age: Age", "age: column A")),
        ["ages across"] = (
            File(
                "a.csv",
                $"Year,Order,{string.Join(',', Groups)}\n"
                    + string.Concat(
                        from y in Years
                        from o in Orders
                        select Invariant($"{y},{o},{string.Join(',', Groups.Select((_, g) => Births(y, g, o)))}\n")
                    )
            ),
            "country: A, across: age, values: births"
        ),
        ["a sheet for each year"] = (
            File(
                "a.xlsx",
                Xlsx.Of([
                    .. Years.Select(y => new Sheet(
                        Invariant($"{y}"),
                        [
                            ["Age", 1, 2, "3+"],
                            .. Groups.Select(
                                (age, g) => (object?[])[age, .. Orders.Select(o => (object)Births(y, g, o))]
                            ),
                        ]
                    )),
                ])
            ),
            "country: A, across: order, values: births, sheet_names: year"
        ),
    };

    public static TheoryData<string> Names => [.. Layouts.Keys];

    [Fact]
    public void Our_own_CSV_takes_groups()
    {
        var country = One(File("a.csv", Clean));
        Assert.Equal(
            (802, 2603),
            (
                country.Cell(Measure.Births, 2001, new Band(20, 24), Band.Of(2)),
                country.Cell(Measure.Births, 2001, Band.From(50), Band.From(3))
            )
        );
        Assert.Equal(101 + 102 + 103, country.Cell(Measure.Births, 2000, Band.UpTo(14)));
    }

    [Fact]
    public void Our_own_CSV_takes_open_ages_and_unknown_orders_beside_single_ones()
    {
        var csv =
            Csv("order,births,exposure", _ => "1,3,70|2+,4,70")
            + "A,2000,<15,1,1,60\nA,2000,<15,2+,2,60\nA,2000,25,unknown,5,70\n";
        var country = One(File("a.csv", csv));
        Assert.Equal(
            (2, 4),
            (
                country.Cell(Measure.Births, 2000, Band.UpTo(14), Band.From(2)),
                country.Cell(Measure.Births, 2000, Band.Of(25), Band.From(2))
            )
        );
        Assert.Equal(
            (3 + 4 + 5, 60),
            (country.Cell(Measure.Births, 2000, Band.Of(25)), country.Cell(Measure.Exposure, 2000, Band.UpTo(14)))
        );
        Assert.Contains(
            "also counted in the open order 2+",
            Problem(File("a.csv", csv + "A,2000,<15,3,1,60\n")).Message
        );
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void A_mapped_layout_gives_the_clean_files_cells(string name) =>
        Assert.Equal(One(File("a.csv", Clean)).Cells(), One(Layouts[name].File.Mapped(Layouts[name].Keys)).Cells());

    [Theory]
    [InlineData("long")]
    [InlineData("long, in a workbook")]
    [InlineData("outer labels given once")]
    [InlineData("wide")]
    [InlineData("wide, with merged cells")]
    [InlineData("wide, by letter")]
    [InlineData("ages across")]
    [InlineData("a sheet for each year")]
    public void Init_drafts_a_mapping_that_gives_the_same(string name)
    {
        using var folder = new TempFolder();
        using (var file = System.IO.File.Create(folder[Layouts[name].File.Path]))
        {
            Layouts[name].File.Content!().CopyTo(file);
        }

        Fertility
            .Call("init", folder[Layouts[name].File.Path], "--country", "A", "--to", folder["p.yaml"])
            .WithStatus(0);
        Assert.Equal(One(File("a.csv", Clean)).Cells(), Settled(folder).Cells());
    }

    [Fact]
    public void A_draft_keeps_a_files_text_as_text()
    {
        using var folder = new TempFolder();
        Fertility
            .Call(
                "init",
                folder.Write("a #1.csv", Long.Swap("Live births", "\"*births: {a}, # \"\"b\"\" \\\"")),
                "--country",
                "NO",
                "--to",
                folder["p.yaml"]
            )
            .WithStatus(0);
        Assert.Equal(One(File("a.csv", Clean.Swap("A,", "NO,"))).Cells(), Settled(folder).Cells());
    }

    [Fact]
    public void Regions_work_like_countries_in_any_script_also_across()
    {
        var file = File(
            "a.csv",
            "Year,Age,서울,Москва,NO\n" + string.Concat(Groups.Select(age => $"2000,{age},1,2,3\n"))
        );
        var countries = Read(file.Mapped("across: country, values: births")).Countries;
        Assert.Equal(
            [("NO", 3.0), ("Москва", 2.0), ("서울", 1.0)],
            countries.Select(country => (country.Country, country.Cell(Measure.Births, 2000, new Band(20, 24))))
        );
    }

    [Fact]
    public void Populations_are_dated_and_the_next_January_closes_the_last_year()
    {
        var csv =
            "Year,Age,N\n"
            + string.Concat(
                from year in new[] { 2000, 2001, 2002 }
                from age in Groups
                select Invariant($"{year},{age},{year}\n")
            );
        Assert.Equal(
            2000,
            One(File("a.csv", csv).Mapped("country: A, columns: {year_end_population: N}"))
                .Cell(Measure.Population, 2001, new Band(20, 24))
        );
        Assert.Equal(
            2000,
            One(
                    File(
                            "a.csv",
                            csv.Swap("\n2000,", "\n31.12.2000,")
                                .Without(line => line.StartsWith("2001", StringComparison.Ordinal))
                        )
                        .Mapped("country: A, columns: {population: N}")
                )
                .Cell(Measure.Population, 2001, new Band(20, 24))
        );
        var cut = SourceReader.Read(
            [File("a.csv", csv.Swap(",N\n", ",population\n")) with { Country = "A" }],
            new SourceFilter(ToYear: 2000)
        );
        Assert.Equal([2000, 2001], cut.Countries[0].Tables.Select(table => table.Year));
    }

    [Fact]
    public void Rates_per_thousand_marks_and_flags_are_carried()
    {
        var csv =
            "Year,Age,Rate\n"
            + string.Concat(
                Groups.Select(age =>
                    $"2000,{age},{(age == "<15" ? "-" : "50 e")}\n2001 (p),{age},{(age == "50+" ? "x" : "40")}\n"
                )
            );
        var country = One(File("a.csv", csv).Mapped("country: A, per: 1000, zero: '-', missing: x"));
        Assert.Equal(
            (0.05, 0),
            (country.Cell(Measure.Rate, 2000, new Band(20, 24)), country.Cell(Measure.Rate, 2000, Band.UpTo(14)))
        );
        Assert.Equal([Marks.Estimated, Marks.Provisional], country.Marks.Select(mark => mark.Marks));
    }

    [Fact]
    public void A_census_and_cohorts_are_mapped()
    {
        var census = One(
            File("a.csv", "Age,0,1,2+\n" + string.Concat(Groups.Select(age => $"{age},5,6,7\n")))
                .Mapped("country: A, across: parity, values: women, date: 2011-11-09")
        );
        Assert.Equal(
            (6, new DateOnly(2011, 11, 9)),
            (census.Cell(Measure.Census, 2011, new Band(20, 24), Band.Of(2)), census.Tables[0].Date!.Value)
        );
        var triangles = File(
            "a.csv",
            "year,age,Born,births\n"
                + string.Concat(
                    Enumerable
                        .Range(15, 35)
                        .Select(age => Invariant($"2000,{age},{2000 - age},3\n2000,{age},{1999 - age},4\n"))
                )
        );
        Assert.Equal(
            4,
            One(triangles.Mapped("country: A, columns: {cohort: Born}"))
                .Cell(Measure.Births, 2000, Band.Of(25), shape: Shape.UpperTriangle)
        );
    }

    [Theory]
    [InlineData("20-24,2,702", "twenties,2,702", "line 9: the age 'twenties' is not understood")]
    [InlineData("20-24,2,702", "20-24,1,702", "line 9: duplicate cell: A 2000, age 20-24, order 1 is also on line 8")]
    [InlineData("20-24,2,702", "20-24,2,7o2", "line 9: '7o2' in column Live births is not a number")]
    [InlineData("<15,1,101", "girls,1,101", "line 2: the age 'girls'")]
    public void A_bad_row_is_named(string row, string bad, string message) =>
        Assert.Contains(message, Problem(File("a.csv", Long.Swap(row, bad)).Mapped(LongKeys)).ToString());

    [Fact]
    public void What_does_not_fit_the_mapping_is_refused_with_the_key_to_change()
    {
        Assert.Contains(
            "no column is named 'Rank'",
            Refusal(File("a.csv", Long.Swap("Rank", "Rang")).Mapped(LongKeys))
        );
        Assert.Contains("Correct 'where'", Refusal(File("a.csv", Long).Mapped(LongKeys + ", where: {Year: 1990}")));
        Assert.Contains("cut off", Refusal(File("a.csv", Long.UpTo("2001,50+,2")).Mapped(LongKeys)));
        Assert.Contains(
            "Choose among 'Notes', 'Data'",
            Refusal(Layouts["long, in a workbook"].File.Mapped(LongKeys + ", sheet: Daten"))
        );
        Assert.Matches(
            "column D has numbers.*'later'.*'ignore'",
            Refusal(File("a.csv", Wide.Swap("3rd or higher", "later")).Mapped(WideKeys))
        );
        Assert.Contains(
            "order labels across",
            Refusal(
                File("a.csv", "Age,Eins,Zwei\n15,1,2\n16,5,3\n")
                    .Mapped("country: A, year: 2000, columns: {age: Age}, across: order, values: births")
            )
        );
        Assert.Contains("fertility init", Refusal(File("a.csv", Wide)));
    }

    [Theory]
    [InlineData("colums: {age: A}", "Did you mean 'columns'")]
    [InlineData("columns: {birth: A}", "Did you mean 'births'")]
    [InlineData("across: year", "values: births")]
    [InlineData("across: year, values: births, year: 2000", "two ways")]
    [InlineData("labels: {age: {x: young}}", "'young' is no age")]
    [InlineData("encoding: klingon", "windows-1251")]
    [InlineData("attempts: 2", "no meaning")]
    public void A_wrong_key_is_refused_with_its_line(string keys, string message) =>
        Assert.Matches(
            $"line 2: .*{message}",
            Assert.Throws<RefusedInputException>(() => File("a.csv", "").Mapped(keys)).Message
        );

    /// <summary>
    /// These births rise up to age 50, as no mothers' do, so their draft has that one doubt to settle.
    /// </summary>
    private static CountryObservations Settled(TempFolder folder)
    {
        var draft = System.IO.File.ReadAllText(folder["p.yaml"]);
        Assert.Contains("do not rise and fall", Assert.Single(draft.Split('\n'), line => line.Contains("DECIDE")));
        return One([.. PipelineFile.Read(folder.Write("p.yaml", draft.Swap("unsettled: true", ""))).Sources]);
    }
}
