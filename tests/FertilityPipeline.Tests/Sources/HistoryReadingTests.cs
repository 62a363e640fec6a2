using System.Globalization;
using FertilityPipeline.Demography;
using FertilityPipeline.Sources;
using static FertilityPipeline.Tests.Sources.Samples;

namespace FertilityPipeline.Tests.Sources;

/// <summary>Three made-up women: a mother of one and then twins, a childless woman, and a mother of one.</summary>
public class HistoryReadingTests
{
    private const string Long = """
        country,woman,born,observed_until,child_born,weight,first_union
        A,anna,1970-04,2001-07,1995-10,2,1994-06
        A,anna,1970-04,2001-07,2000-02,2,1994-06
        A,anna,1970-04,2001-07,2000-02,2,1994-06
        A,berit,1970-10,2001-07,,1,
        A,cora,1971-01,2001-07,2000-11,0.5,2000-03

        """;

    private const string Wide = """
        id;b1;b2;b3;dob;seen;w;u
        1;1150;1202;1202;844;1219;2;1134
        2;8888;8888;;850;1219;1;8888
        3;8888;1211;NA;853;1219;0,5;1203

        """;

    private static readonly HistoryMapping Mapping = new(
        new Dictionary<string, IReadOnlyList<string>>
        {
            ["born"] = ["DOB"],
            ["observed_until"] = ["seen"],
            ["child_born"] = ["b?"],
            ["weight"] = ["w"],
            ["first_union"] = ["u"],
        },
        DateStyle.MonthCodes,
        ["8888"]
    );

    [Fact]
    public void Births_and_person_years_are_those_worked_out_by_hand()
    {
        var country = One(File("h.csv", Long));

        // Anna is 29 until the end of March, and has her twins in the middle of February.
        Assert.Equal(
            (2, 2, 0.5),
            (
                country.At(Quantity.Births, 29, "2"),
                country.At(Quantity.Births, 29, "3"),
                country.At(Quantity.Births, 29, "1")
            )
        );
        Assert.Equal(2 * 1.5 / 12 + (0.5 * 1.5 / 12), country.At(Quantity.Exposure, 29, "2"), 12);
        Assert.Equal(0, country.At(Quantity.Exposure, 29, "3"));
        Assert.Equal(2 * 9 / 12.0, country.At(Quantity.Exposure, 30, "4"), 12);
        Assert.Equal((2 * 3 / 12.0) + (9 / 12.0) + 0.5, country.At(Quantity.Exposure, 29), 12);

        // July, the month of the interview, is left out.
        Assert.Equal(
            3.5 / 2,
            country.Schedules.Single(s => s is { Year: 2001, Quantity: Quantity.Exposure, Order: null }).Values.Sum(),
            12
        );
        Assert.Equal(new HistoryYear(2001, IsWhole: false), country.LifeCourse.HistoryYears[^1]);

        var last = country.LifeCourse.Durations[^1];
        Assert.Equal(2000, last.Year);
        Assert.Contains(new DurationCell(30, new Parity(1), 5, 2, 2, 2), last.Counts.Cells);
        Assert.Contains(new DurationCell(30, new Parity(2), 0, 2, 2, 2), last.Counts.Cells);
        Assert.Contains(new DurationCell(30, new Parity(0), 0, 1, 0, 3), last.Counts.Cells);
    }

    [Fact]
    public void Every_form_gives_the_same_counts()
    {
        var expected = Counts(One(File("h.csv", Long)));
        var rows = Long.Split('\n');
        Assert.Equal(
            expected,
            Counts(
                One(
                    File(
                        "h.csv",
                        string.Join(
                            '\n',
                            rows[0],
                            ",,date,date,date,,date",
                            rows[2],
                            rows[5],
                            "",
                            rows[1],
                            rows[4],
                            "# a note",
                            rows[3],
                            "Total,,,,,7.5,"
                        )
                    )
                )
            )
        );
        Assert.Equal(
            expected,
            Counts(
                One(
                    File(
                        "h.csv",
                        Long.Swap(
                            "observed_until,child_born,weight,first_union",
                            "Observed until,Child born,Weights,First-union"
                        )
                    )
                )
            )
        );
        Assert.Equal(expected, Counts(One(File("h.csv", Wide) with { Country = "A", Histories = Mapping })));
        Assert.Equal(
            expected,
            Counts(One(File("h.csv", Long.Replace("-0", "/", StringComparison.Ordinal).Replace(',', '\t'))))
        );
    }

    [Theory]
    [InlineData("1970-04-03,2000-12-31,2000-04-03", "Iso", 30)]
    [InlineData("1970-04-03 00:00:00,2000-12-31,2000-04-02T00:00:00", "Iso", 29)]
    [InlineData("03.04.1970,31.12.2000,02.04.2000", "Iso", 29)]
    [InlineData("3/4/1970,31/12/2000,4/3/2000", "DayFirst", 29)]
    [InlineData("3/4/1970,12/31/2000,4/3/2000", "MonthFirst", 30)]
    [InlineData("1970-04-03,2000-05-02,2000-05", "Iso", 30)]
    public void Exact_dates_give_the_completed_age(string dates, string style, int age)
    {
        var source = File("h.csv", $"country,woman,born,observed_until,child_born\nA,1,{dates}\n") with
        {
            Histories = HistoryMapping.None with { Dates = Enum.Parse<DateStyle>(style) },
        };
        Assert.Equal(1, One(source).At(Quantity.Births, age));
    }

    [Theory]
    [InlineData("2001-07,2000-11", "2001-07,1969-11", 6, "before the mother's own")]
    [InlineData("2001-07,2000-11", "2001-07,2001-08", 6, "after the interview")]
    [InlineData("0.5,2000-03", "0.5,2002-03", 6, "first union after")]
    [InlineData(
        "0.5,2000-03\n",
        "0.5,2000-03\nA,cora,1971-02,2001-07,1999-11,0.5,2000-03\n",
        7,
        "differ from those on line 6"
    )]
    public void An_impossible_history_stops_the_run_or_drops_the_woman(string old, string wrong, int line, string cause)
    {
        var source = File("h.csv", Long.Swap(old, wrong));
        var refusal = Refusal(source);
        Assert.Contains(Invariant($"h.csv, line {line}: impossible history"), refusal, StringComparison.Ordinal);
        Assert.Contains(cause, refusal, StringComparison.Ordinal);

        var country = SourceReader
            .Read([source], new SourceFilter { HistoryRules = _ => new(DropsImpossible: true) })
            .Countries.Single();
        Assert.Equal(
            Counts(One(File("h.csv", Long.Without(row => row.Contains("cora", StringComparison.Ordinal))))),
            Counts(country)
        );
        var note = Assert.Single(country.Notes, note => note.Check == "impossible_history").Message;
        Assert.EndsWith(Invariant($"1 woman, on line {line}."), note, StringComparison.Ordinal);
        Assert.DoesNotMatch(@"cora|\d{4}", refusal + note);
    }

    [Theory]
    [InlineData("1995-10", "1999-09", "under seven months apart: 1 woman, on line 2.")]
    [InlineData("2000-11", "1982-11", "12th birthday: 1 woman, on line 6.")]
    public void An_unlikely_history_is_kept_with_a_warning(string old, string odd, string warning)
    {
        var country = One(File("h.csv", Long.Swap(old, odd)));
        Assert.EndsWith(warning, Assert.Single(country.Notes).Message, StringComparison.Ordinal);
        Assert.Equal(
            6.5,
            country.Schedules.Where(s => s is { Quantity: Quantity.Births, Order: null }).Sum(s => s.Values.Sum())
        );
    }

    [Theory]
    [InlineData("2000-11", "2000-13")]
    [InlineData("2000-11", "05/11/2000")]
    [InlineData("2000-11", "1211")]
    [InlineData("1971-01", "")]
    [InlineData("0.5", "-1")]
    [InlineData("cora", "")]
    public void A_cell_that_cannot_be_read_is_named_by_line_and_never_shown(string old, string wrong)
    {
        var problem = Problem(File("h.csv", Long.Swap(old, wrong)));
        Assert.Equal(6, problem.Line);
        Assert.DoesNotMatch(@"cora|\d{4}", problem.Message);
    }

    [Fact]
    public void A_cut_off_file_and_a_wrong_mapping_are_refused()
    {
        Assert.Contains("line 6", Refusal(File("h.csv", Long.UpTo("A,cora,1971"))), StringComparison.Ordinal);
        Assert.Contains(
            "no column is named 'seen'",
            Problem(File("h.csv", Wide.Swap("seen", "when")) with { Country = "A", Histories = Mapping }).Message,
            StringComparison.Ordinal
        );
        Assert.Contains(
            "'missing'",
            Problem(File("h.csv", Wide) with { Country = "A", Histories = Mapping with { Missing = [] } }).Message,
            StringComparison.Ordinal
        );
    }

    private static string Counts(CountryObservations country) =>
        string.Join(
            '\n',
            [
                country.Numbers(),
                .. country.LifeCourse.Events.Select(events =>
                    $"{events.Event} {events.Quantity} "
                    + string.Join(' ', events.Values.Select(value => value.ToString(CultureInfo.InvariantCulture)))
                ),
                .. country.LifeCourse.Durations.SelectMany(year => year.Counts.Cells).Select(cell => cell.ToString()),
            ]
        );
}
