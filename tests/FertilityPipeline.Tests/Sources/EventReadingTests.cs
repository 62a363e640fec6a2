using FertilityPipeline.Demography;
using FertilityPipeline.Sources;
using static FertilityPipeline.Tests.Sources.Samples;

namespace FertilityPipeline.Tests.Sources;

public class EventReadingTests
{
    private const string Durations =
        "country,year,age,parity,duration,births,women\nA,2000,25,0,,10,100\n"
        + "A,2000,25,1,1,5,50\nA,2000,25,2+,3+,1,20\n";

    private static readonly string Marriages = Csv(
        "event,events,exposure,At risk",
        _ => "First marriage,10,1000,500",
        2000,
        2001
    );

    [Fact]
    public void HMDs_files_are_read_as_downloaded()
    {
        var reading = Read(new Source(Repository.Shared("data/hmd")));
        Assert.Equal(["GBRTENW", "SWE"], reading.Countries.Select(country => country.Country));
        var england = reading
            .Countries[0]
            .LifeCourse.Events.Where(events => events.Year == 1841)
            .ToDictionary(events => (events.Sex, events.Quantity), events => events.Values);
        Assert.Equal(
            (0.13607, 0.31),
            (england[(Sex.Female, EventQuantity.Intensity)][0], england[(Sex.Female, EventQuantity.Lived)][0])
        );
        Assert.Equal(
            (41525, 245435.36),
            (england[(Sex.Male, EventQuantity.Events)][0], england[(Sex.Male, EventQuantity.AtRisk)][0])
        );
        Assert.Equal(8, england.Count);
        Assert.All(england.Values, values => Assert.Equal(111, values.Length));
    }

    [Fact]
    public void A_life_table_that_is_cut_off_fails_its_country()
    {
        var lines = System.IO.File.ReadLines(Repository.Shared("data/hmd/SWE.fltper_1x1.txt")).Take(100);
        Assert.Contains(
            "cut off",
            Problem(File("SWE.fltper_1x1.txt", string.Join('\n', lines))).Message,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void Later_counts_replace_intensities_and_two_counts_in_one_source_must_agree()
    {
        var (rates, counts) = (Csv("event,intensity", _ => "death,0.1"), Csv("deaths,exposure", _ => "10,1000"));
        Assert.DoesNotContain(One(File("a.csv", rates), File("b.csv", counts)).LifeCourse.Events, events =>
            events.Quantity == EventQuantity.Intensity
        );
        Assert.Contains(One(File("b.csv", counts), File("a.csv", rates)).LifeCourse.Events, events =>
            events.Quantity == EventQuantity.Intensity
        );

        using var folder = new TempFolder();
        folder.Write("a.csv", counts);
        folder.Write("b.csv", counts.Swap("25,10,", "25,12,"));
        Assert.Contains("differ from those in", Problem(new Source(folder.Root)).Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("A,2000,25,First marriage,10,", "A,2000,25,First marriage,-1,", "negative number")]
    [InlineData("A,2000,25,", "A,2000,26,", "duplicate")]
    [InlineData("A,2000,25,", "A,2000,25-29,", "single years")]
    [InlineData("A,2001,49,First marriage,10,1000,500\n", "", "no row for age 49")]
    [InlineData("A,2000,25,First marriage", "A,2000,25,=1+1", "cannot name an event")]
    public void A_bad_row_of_events_fails_its_country(string old, string wrong, string cause) =>
        Assert.Contains(cause, Problem(File("m.csv", Marriages.Swap(old, wrong))).Message, StringComparison.Ordinal);

    [Fact]
    public void A_missing_value_leaves_its_year_out()
    {
        var country = One(File("m.csv", Marriages.Swap("A,2000,25,First marriage,10,", "A,2000,25,First marriage,.,")));
        Assert.Equal([2001], country.LifeCourse.Years);
        Assert.Contains(country.LifeCourse.Events, events => events.Quantity == EventQuantity.AtRisk);
        Assert.Equal((2000, "missing_values"), (country.Notes.Single().Year, country.Notes.Single().Check));
    }

    [Fact]
    public void Counts_by_duration_keep_their_open_parity_and_duration()
    {
        var counts = One(File("d.csv", Durations)).LifeCourse.Durations.Single().Counts;
        Assert.Equal((new Parity(2), 3), (counts.OpenParity, counts.OpenDuration));
        Assert.Equal(new DurationCell(25, new Parity(1), 1, 50, 5), counts.Cells[1]);
        Assert.Equal(3, Problem(File("d.csv", Durations.Swap("5,50", "51,50"))).Line);
        Assert.Contains(
            "no column is named women",
            Refusal(File("d.csv", Durations.Swap("women", "exposure"))),
            StringComparison.Ordinal
        );
    }
}
