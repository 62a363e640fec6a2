using FertilityPipeline.Demography;
using static FertilityPipeline.Tests.Sources.Samples;

namespace FertilityPipeline.Tests.Sources;

public class DurationReadingTests
{
    /// <summary>Made up: 500 first births at 20, of which 10 are twins.</summary>
    private const string Counts = """
        country,year,age,parity,duration,births,women
        A,2000,20,0,,500,1000
        A,2000,20,1,0,10,500
        A,2000,21,0,,100,400
        A,2000,21,1,1,120,600
        A,2000,22,0,,0,0
        A,2000,22,2+,1,0,100

        """;

    [Fact]
    public void Twins_at_duration_0_add_births_and_no_women()
    {
        var indices = new DurationIndices(One(File("d.csv", Counts)).LifeCourse.Durations.Single().Counts);
        Assert.Equal(0.51 + 0.22, indices.Tfr, 12);
        Assert.Equal(0.5 + (0.5 * 0.25), indices.Padtfr.Births(new BirthOrder(1)), 12);
    }

    [Fact]
    public void Durations_in_completed_years_are_not_taken_for_twins()
    {
        var problem = Problem(File("d.csv", Counts.Swap("21,1,1,", "21,1,0,")));
        Assert.Equal(5, problem.Line);
        Assert.Contains("600 women, but 100", problem.Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("A,2000,21,0,,100,400", "A,2000,21,2,1,0,0", 21)]
    [InlineData("A,2000,22,0,", "A,2000,25,0,", 22)]
    public void An_age_without_its_childless_women_is_not_taken_for_one_without_first_births(
        string row,
        string instead,
        int age
    ) =>
        Assert.Contains(
            $"no row for parity 0 at age {age}",
            Problem(File("d.csv", Counts.Swap(row, instead))).Message,
            StringComparison.Ordinal
        );
}
