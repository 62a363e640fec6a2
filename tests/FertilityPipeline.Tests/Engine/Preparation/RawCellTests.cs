using FertilityPipeline.Demography;
using FertilityPipeline.Demography.Figures;

namespace FertilityPipeline.Tests.Engine.Preparation;

/// <summary>Totals, groups, blanks and overlaps among the cells that readers hand over.</summary>
public class RawCellTests
{
    private static readonly Band[] Singles = [.. Enumerable.Range(15, 35).Select(Band.Of)];

    [Fact]
    public void Totals_and_groups_beside_their_single_years_are_counted_once()
    {
        var observations = new Agency()
            .Add(Measure.Births, 2000, [Band.All, new(15, 49), .. Agency.FiveYearGroups, .. Singles], age =>
                age is >= 15 and <= 49 ? 5 : 0
            )
            .Read();

        Assert.Equal(175, Assert.Single(observations.Schedules).Values.Sum());
        Assert.Empty(observations.Tables);
        Assert.Empty(observations.Notes);
    }

    [Fact]
    public void A_group_gives_the_ages_that_its_single_years_lack()
    {
        var year = new Agency().Add(Measure.Births, 2000, [.. Singles[2..], new(15, 19)], _ => 5).OnlyYear();

        Assert.Equal(10, year.All.Births![Ages.IndexOf(15)] + year.All.Births[Ages.IndexOf(16)], 1e-9);
        Assert.Equal(5, year.All.Births[Ages.IndexOf(17)]);
    }

    [Fact]
    public void The_finest_orders_that_end_in_an_open_one_are_taken()
    {
        var agency = new Agency();
        foreach (
            var (order, births) in new[]
            {
                (Band.Of(1), 5.0),
                (Band.Of(2), 4),
                (Band.From(3), 3),
                (Band.Of(3), 2),
                (Band.From(4), 1),
                (Band.Of(4), 0.5),
                (Band.From(5), double.NaN),
            }
        )
        {
            agency.Add(Measure.Births, 2000, Singles, _ => births, order);
        }

        var year = agency.OnlyYear();

        Assert.Equal([175, 140, 70, 35], year.ByOrder.Select(order => order.TotalBirths!.Value));
        Assert.Equal(420, year.All.TotalBirths);
    }

    [Theory]
    [InlineData(170, true)]
    [InlineData(175, false)]
    public void A_blank_is_zero_only_where_the_total_leaves_no_room(double total, bool isKept)
    {
        var observations = new Agency()
            .Add(Measure.Births, 2000, Singles, age => age == 48 ? double.NaN : 5)
            .Add(Measure.Births, 2000, Band.All, total)
            .Read();

        Assert.Equal(isKept, observations.Schedules.Count == 1);
        Assert.Equal(
            !isKept,
            observations.Notes.Any(note =>
                note.Check == "missing_values" && note.Message.Contains("age 48", StringComparison.Ordinal)
            )
        );
    }

    [Fact]
    public void A_year_that_lacks_the_row_of_a_fertile_group_is_left_out()
    {
        var observations = new Agency()
            .Add(Measure.Births, 2000, Agency.FiveYearGroups, age => 1e4 * Agency.Rate(age))
            .Add(Measure.Births, 2001, Agency.FiveYearGroups.Take(4), age => 1e4 * Agency.Rate(age))
            .Read();

        Assert.Equal([2000], observations.FertilityYears);
        Assert.Contains(observations.Notes, note => note is { Year: 2001, Check: "missing_values" });
    }

    [Fact]
    public void Ages_that_miss_the_sources_total_are_flagged()
    {
        var (country, notes) = new Agency()
            .Add(Measure.Births, 2000, Singles, _ => 5)
            .Add(Measure.Births, 2000, Band.All, 200)
            .Prepare();

        Assert.Equal(Flag.MissingData, country.Years[0].AllFlags);
        Assert.Contains(notes, note => note is { Check: "ages_against_total", Severity: Severity.Warning });
    }

    [Theory]
    [InlineData(20, 24, "duplicate cell")]
    [InlineData(48, 52, "overlap")]
    public void Cells_that_would_count_births_twice_are_an_error(int first, int last, string cause)
    {
        var agency = new Agency().Add(Measure.Births, 2000, [.. Agency.FiveYearGroups, new(first, last)], _ => 1);
        agency.Read();

        Assert.Equal(8, agency.Problems[0].Line);
        Assert.Contains(cause, agency.Problems[0].Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(0, 175)]
    [InlineData(1, 70)]
    public void Squares_win_within_a_source_and_a_later_source_wins_in_any_shape(int rank, double births)
    {
        var year = new Agency()
            .Add(Measure.Births, 2000, Singles, _ => 5)
            .NextFile(rank)
            .Add(Measure.Births, 2000, Singles, _ => 2, shape: Shape.AgeReached)
            .OnlyYear();

        Assert.Equal(births, year.All.TotalBirths!.Value, 1e-9);
    }

    [Theory]
    [InlineData(0, 1000)]
    [InlineData(1, 2000)]
    public void A_population_replaces_an_exposure_only_from_a_later_source(int rank, double exposure)
    {
        var year = new Agency()
            .Add(Measure.Births, 2000, Singles, _ => 5)
            .Add(Measure.Exposure, 2000, Singles, _ => 1000)
            .NextFile(rank)
            .Add(Measure.Population, 2000, Singles, _ => 2000)
            .Add(Measure.Population, 2001, Singles, _ => 2000)
            .OnlyYear();

        Assert.Equal(exposure, year.All.Exposure![Ages.IndexOf(30)]);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    public void Two_populations_of_a_date_are_an_error_within_a_source_and_a_note_across(int rank)
    {
        var agency = new Agency()
            .Add(Measure.Population, 2000, Singles, _ => 1000)
            .NextFile(rank)
            .Add(Measure.Population, 2000, Singles, age => age == 30 ? 1010 : 1000);
        var notes = agency.Read().Notes;

        Assert.Contains(
            "age 30",
            rank == 0 ? Assert.Single(agency.Problems).Message : Assert.Single(notes).Message,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void A_sources_rates_stay_beside_its_births_where_there_are_no_women()
    {
        var year = new Agency()
            .Add(Measure.Births, 2000, Singles, _ => 5)
            .NextFile(0)
            .Add(Measure.Rate, 2000, Singles, _ => 0.05)
            .OnlyYear();

        Assert.Equal(175, year.All.TotalBirths);
        Assert.Equal(1.75, year.All.Tfr!.Value, 1e-12);
    }

    [Fact]
    public void A_sources_flags_go_on_the_years_that_use_its_figures()
    {
        var agency = new Agency().Add(Measure.Births, 2003, Singles, _ => 4);
        agency.Raw.Mark(Measure.Births, 2003, Marks.Estimated);
        agency.NextFile(1);
        foreach (var year in Enumerable.Range(2000, 5))
        {
            agency.Add(Measure.Births, year, Singles, _ => 5).Add(Measure.Population, year, Singles, _ => 100);
        }

        agency.Raw.Mark(Measure.Births, 2000, Marks.Break);
        agency.Raw.Mark(Measure.Population, 2002, Marks.Provisional);

        Assert.Equal(
            [Flag.Break, Flag.Provisional, Flag.Provisional, Flag.None, Flag.None],
            agency.Prepare().Country.Years.Select(year => year.AllFlags & ~Flag.ExposureFromPopulation)
        );
    }
}
