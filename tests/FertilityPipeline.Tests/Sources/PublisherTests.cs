using FertilityPipeline.Engine.Pipelines;
using FertilityPipeline.Sources;
using static FertilityPipeline.Tests.Sources.Samples;

namespace FertilityPipeline.Tests.Sources;

/// <summary>
/// Eurostat's, HFC's and agencies' files as published. The expected values are printed in those files.
/// </summary>
public class PublisherTests
{
    [Fact]
    public void Eurostats_rates_add_up_to_its_own_TFR_and_keep_its_flags()
    {
        var reading = Shared("eurostat/estat_demo_frate.tsv");
        Assert.DoesNotContain(reading.Countries, country =>
            country.Country is "EU27_2020" or "EA19" or "EFTA" or "EEA31"
        );
        var sweden = reading.Countries.Single(country => country.Country == "SE");
        Assert.Equal(
            1.85344,
            sweden.Tables.Single(table => table.Year == 2016).Cells.Sum(cell => cell.Value * cell.Age.YearsOfRate),
            0.0001
        );
        var marks = reading
            .Countries.SelectMany(country => country.Marks)
            .Aggregate(Marks.None, (all, mark) => all | mark.Marks);
        Assert.True(marks.HasFlag(Marks.Break | Marks.Provisional | Marks.Estimated));
    }

    [Fact]
    public void Eurostats_workbooks_meet_its_text_files_under_the_same_codes()
    {
        var births = Shared("eurostat/estat_demo_fordagec_filtered_en.csv", "BE").Countries[0];
        Assert.Equal(
            (52, 52),
            (
                Value(births, Measure.Births, 2014, 15),
                Value(Shared("eurostat/demo_fasec.xlsx", "BE").Countries[0], Measure.Births, 2014, 15)
            )
        );
        var (text, workbook) = (
            Shared("eurostat/demo_pjan.tsv.gz", "EL").Countries[0],
            Shared("eurostat/demo_pjan.xlsx", "EL").Countries[0]
        );
        Assert.All(Enumerable.Range(12, 44), age =>
            Assert.Equal(Value(text, Measure.Population, 2012, age), Value(workbook, Measure.Population, 2012, age))
        );
    }

    [Fact]
    public void The_data_browsers_workbook_has_a_sheet_for_each_age_and_flags_beside_the_values()
    {
        var sheets = Enumerable
            .Range(15, 35)
            .Select(age => new Sheet(
                Invariant($"Sheet {age}"),
                [
                    ["Dataset:", "Live births by age reached [demo_fordager__custom_1]"],
                    [],
                    ["Time frequency", null, "Annual"],
                    ["Age class", null, Invariant($"{age} years")],
                    ["Birth order", null, "Total"],
                    [],
                    ["TIME", "2000", null, "2001", null],
                    ["GEO (Labels)"],
                    ["Euro area – 20 countries", 9, null, 9, null],
                    ["Norway", age, null, 2 * age, "p"],
                    [],
                    ["Special value"],
                    [":", "not available"],
                ],
                ["B7:C7", "D7:E7"]
            ));
        var norway = One(
            File(
                "a.xlsx",
                Xlsx.Of([
                    new Sheet(
                        "Summary",
                        [
                            ["Contents"],
                        ]
                    ),
                    .. sheets,
                ])
            )
        );
        Assert.Equal(
            ("NO", 50),
            (norway.Country, norway.Cell(Measure.Births, 2001, Band.Of(25), shape: Shape.AgeReached))
        );
        Assert.Equal(new ObservedMarks(Measure.Births, 2001, Marks.Provisional), Assert.Single(norway.Marks));
    }

    [Fact]
    public void A_Eurostat_table_that_could_count_anything_asks_what_it_counts()
    {
        var tsv =
            "unit,age,sex,geo\\time\t2000 \n"
            + string.Concat(
                Enumerable.Range(15, 35).Select(age => Invariant($"NR,Y{age},F,SE\t10 \nNR,Y{age},T,SE\t21 \n"))
            );
        Assert.Contains("values: births", Refusal(File("a.tsv", tsv)));
        Assert.Contains("demo_magec", Refusal(File("demo_magec.tsv", tsv)));
        Assert.Equal(10, Value(One(File("a.tsv", tsv).Mapped("values: population")), Measure.Population, 2000, 25));
        Assert.Equal(21, Value(One(File("demo_fasec.tsv", tsv)), Measure.Births, 2000, 25));
        Assert.Equal(21, Value(One(File("demo_fasec.tsv", tsv.Swap("\n", "\tchecked\n"))), Measure.Births, 2000, 25));
        Assert.Contains("cut off", Refusal(File("demo_pjan.tsv", tsv + "NR,Y5")));
    }

    [Fact]
    public void In_SDMX_CSV_the_codes_win_over_the_labels_in_any_column_order() =>
        Assert.Equal(
            7,
            Value(
                One(
                    File(
                        "a.csv",
                        "OBS_VALUE,Time,TIME_PERIOD,Geopolitical entity (reporting),geo,age,STRUCTURE_ID\n"
                            + string.Concat(
                                Enumerable
                                    .Range(15, 35)
                                    .Select(age =>
                                        Invariant($"7,,2000,Stockholm,SE110,Y{age},ESTAT:DEMO_R_FAGEC(1.0)\n")
                                    )
                            )
                    )
                ),
                Measure.Births,
                2000,
                25
            )
        );

    [Fact]
    public void Of_HFCs_sources_one_is_taken_whole_by_the_stated_rule()
    {
        static string Source(string collection, string reference, string definition, string rate, int lastAge = 49) =>
            string.Concat(
                Enumerable
                    .Range(15, lastAge - 14)
                    .Select(age => Invariant($"A,.,2000,2000,{age},1,{definition},{rate},{collection},{reference}\n"))
            );
        string[] preferred =
        [
            Source("HFD", "A_01", "ACY", "0.01"),
            Source("STAT", "A_12", "ACY", "0.02"),
            Source("STAT", "A_03", "ACY", "0.03"),
            Source("STAT", "A_20", "ARDY", "0.04"),
            Source("ODE", "A_04", "ACY", "0.05"),
            Source("RE", "A_30", "ACY", "0.06"),
        ];
        var never =
            Source("HFD", "A_40", "ACY", "0.9", lastAge: 44) + Source("HFD", "A_41", "ACY", "0.9").Swap("A,.,", "A,3,");
        for (var best = 0; best < preferred.Length; best++)
        {
            var country = One(
                File(
                    "a.txt",
                    "Country,Region,Year1,Year2,Age,AgeInt,AgeDef,ASFR,Collection,RefCode\n"
                        + never
                        + string.Concat(Enumerable.Reverse(preferred[best..]))
                )
            );
            Assert.Equal((best + 1) / 100.0, Value(country, Measure.Rate, 2000, 25));
        }

        var usa = Shared("hfc/USA_ASFRstand_BO.txt").Countries.Single();
        Assert.Equal(Enumerable.Range(1917, 102), usa.FertilityYears);
        Assert.Equal(0.01301, Value(usa, Measure.Rate, 1917, 15));
        Assert.Contains("USA_46", usa.Notes.Single(note => note is { Year: 2000, Check: "source_chosen" }).Message);
    }

    [Fact]
    public void HFDs_shapes_are_placed_on_the_Lexis_diagram()
    {
        Assert.Equal(
            146515.68,
            Shared("hfd-other/FRATNPexposTR.txt")
                .Countries[0]
                .Cell(Measure.Exposure, 1946, Band.Of(12), shape: Shape.UpperTriangle)
        );
        Assert.Equal(
            126567.83,
            Shared("hfd-east-germany-2019/input/DEUTEexposVV.txt")
                .Countries[0]
                .Cell(Measure.Exposure, 1956, Band.Of(13), shape: Shape.AgeReached)
        );
        Assert.Equal(0.00391, Shared("hfd-other/USApft.txt").Countries[0].At(Quantity.Intensity, 14, "1", 1963));
        var cohorts = One(
            File(
                "AAasfrVH.txt",
                "Cohort Age ASFR\n"
                    + string.Concat(
                        from cohort in Enumerable.Range(1940, 40)
                        from age in Enumerable.Range(15, 35)
                        select Invariant($"{cohort} {age} 0.0{cohort}\n")
                    )
            )
        );
        Assert.Equal(0.01965, cohorts.Cell(Measure.Rate, 1990, Band.Of(25), shape: Shape.CohortAge));
        var triangles = System.IO.File.ReadAllText(Repository.Shared("data/hfd-other/FRATNPbirthsTR.txt"));
        Assert.Contains(
            "cut off",
            Problem(File("FRATNPbirthsTR.txt", triangles[..(triangles.IndexOf('\n', 9000) + 1)])).Message
        );
    }

    [Fact]
    public void Inits_drafts_read_the_Korean_and_Seychelles_files_as_they_are()
    {
        var korea = Drafted("kosis-births-by-province-age-order.csv.gz").Countries;
        Assert.Equal(18, korea.Count);
        Assert.Equal(
            195272,
            korea.Single(region => region.Country == "Total").Cell(Measure.Births, 1991, new Band(25, 29), Band.Of(1))
        );
        Assert.Equal(2012, korea.Single(region => region.Country == "sejong-si").FertilityYears.First());

        var seychelles = Assert.Single(
            Drafted("seychelles-births-by-age-order.csv", "seychelles-population-by-age-sex.csv").Countries
        );
        Assert.Equal([2016, 2017, 2018, 2019, 2020, 2021, 2023, 2024], seychelles.FertilityYears);
        Assert.Equal(2 + 6, seychelles.Cell(Measure.Births, 2016, new Band(35, 39), Band.Unknown));
        Assert.Equal(8, seychelles.Tables.Count(table => table.Measure == Measure.Population));
    }

    private static double Value(CountryObservations country, Measure measure, int year, int age) =>
        country
            .Tables.Where(table => (table.Measure, table.Year) == (measure, year))
            .SelectMany(table => table.Cells)
            .Where(cell => cell.Age == Band.Of(age) && cell.Order == Band.All)
            .Select(cell => (double?)cell.Value)
            .SingleOrDefault()
        ?? country.At((Quantity)measure, age, year: year);

    private static SourceReading Shared(string path, string? country = null) =>
        Whole([new Source(Repository.Shared($"data/{path}"))], country);

    private static SourceReading Whole(IReadOnlyList<Source> sources, string? country)
    {
        var reading = SourceReader.Read(
            sources,
            new SourceFilter(country is null ? null : new HashSet<string> { country })
        );
        Assert.Empty(reading.Failed.SelectMany(failed => failed.Problems));
        return reading;
    }

    private static SourceReading Drafted(params string[] names)
    {
        using var folder = new TempFolder();
        Fertility
            .Call([
                "init",
                .. names.Select(name => Repository.Shared($"data/agencies/{name}")),
                "--to",
                folder["p.yaml"],
            ])
            .WithStatus(0);
        return Whole(PipelineFile.Read(folder["p.yaml"]).Sources, null);
    }
}
