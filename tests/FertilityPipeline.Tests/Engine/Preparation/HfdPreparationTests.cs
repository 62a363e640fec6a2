using System.Globalization;
using FertilityPipeline.Demography;
using FertilityPipeline.Demography.Figures;
using FertilityPipeline.Demography.Preparation;
using FertilityPipeline.Engine.Configuration;
using FertilityPipeline.Sources;

namespace FertilityPipeline.Tests.Engine.Preparation;

/// <summary>Preparation against HFD's own figures. docs/preparation.md quotes what these log.</summary>
public class HfdPreparationTests
{
    private static readonly Band[] Groups = [Band.UpTo(14), .. Agency.FiveYearGroups, Band.From(50)];

    private static readonly Lazy<IReadOnlyList<CountryObservations>> All = new(() =>
        SourceReader.Read([new Source(Hfd2014.Input)], new SourceFilter()).Countries
    );

    private static string UsaBirths => Repository.Shared("data/hfd-other/USAbirthsRRbo.txt");

    private static string Exposures => Path.Combine(Hfd2014.Input, "exposRR.txt");

    [Fact]
    public void Rebuilt_parity_shares_of_the_USA_are_those_of_HFDs_tables()
    {
        var usa = Prepare(Usa());
        var gaps =
            from cells in UsaTable()
            let age = int.Parse(cells[1].TrimEnd('-', '+'), CultureInfo.InvariantCulture)
            from year in usa.Among([int.Parse(cells[0], CultureInfo.InvariantCulture)])
            from parity in Enumerable.Range(0, 5)
            where
                cells[2 + (7 * parity)] != "."
                && (age < 45 || !double.IsNaN(year.ByOrder[parity].Exposure![Ages.IndexOf(age)]))
            select (year.ByOrder[parity].Exposure![Ages.IndexOf(age)] / year.All.Exposure![Ages.IndexOf(age)])
                - Number(cells[2 + (7 * parity)]);

        Assert.Equal(Enumerable.Range(1963, 48), usa.ParityYears);
        Gaps.AtMost(0.005, "parity shares", gaps);
    }

    [Fact]
    public void Births_by_order_and_exposures_give_the_PF_of_HFDs_intensities()
    {
        using var folder = new TempFolder();

        // The intensities of the same release as the exposures: those in USApft.txt rest on a revised population.
        Fertility.Run(Hfd2014.Input, folder["hfd"], "--countries", "USA", "--indicators", "pf");
        Fertility.Run(Exposures, folder["ours"], UsaBirths, "--countries", "USA", "--indicators", "pf,tfr");
        var ours = Fertility.Table(folder["ours"], "period");

        Gaps.AtMost(0.002, "PF", Pf(Fertility.Table(folder["hfd"], "period")), Pf(ours));
        Assert.All(ours, row => Assert.Equal(row.Indicator == "pf", row.Flags.Contains("parity_rebuilt")));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(5)]
    public void With_a_census_ten_years_of_births_give_PF(int width)
    {
        using var folder = new TempFolder();
        var exposures = Prepare(All.Value.Single(country => country.Country == "USA")).Among([2001]).Single().ByOrder;
        folder.Write(
            "census.csv",
            "country,date,age,parity,women\n"
                + string.Concat(
                    from ages in Enumerable.Range(15, 35).Chunk(width)
                    from parity in Enumerable.Range(0, 5)
                    select Invariant(
                        $"USA,2001-07-01,{new Band(ages[0], ages[^1])},{parity},"
                            + $"{ages.Sum(age => exposures[parity].Exposure![Ages.IndexOf(age)]):0}\n"
                    )
                )
        );
        string[] options = ["--countries", "USA", "--years", "2001-2010", "--indicators", "pf"];
        Fertility.Run(Hfd2014.Input, folder["hfd"], options);
        Fertility.Run(Exposures, folder["ours"], [UsaBirths, folder["census.csv"], .. options]);

        Gaps.AtMost(
            width == 1 ? 0.002 : 0.005,
            "PF",
            Pf(Fertility.Table(folder["hfd"], "period")),
            Pf(Fertility.Table(folder["ours"], "period"))
        );
        Assert.Contains(
            "Add a census",
            Fertility.Call(["check", Exposures, UsaBirths, .. options]).Out,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void Only_years_after_the_supplied_ones_are_rebuilt_and_they_join_on()
    {
        var (hfd, usa) = (All.Value.Single(country => country.Country == "USA"), Usa());
        var supplied = hfd.Schedules.Where(schedule =>
            schedule.Order is not null && schedule.Year is >= 1980 and <= 1999
        );
        var (mixed, whole) = (
            Prepare(usa with { Schedules = [.. usa.Schedules, .. supplied] }),
            Prepare(hfd with { Schedules = [.. hfd.Schedules.Where(schedule => schedule.Year >= 1980)] })
        );

        Assert.Equal(Enumerable.Range(1980, 31), mixed.ParityYears);
        Assert.Equal(
            Enumerable.Range(2000, 11),
            mixed.Years.Where(year => year.ParityFlags.HasFlag(Flag.ParityRebuilt)).Select(year => year.Year)
        );
        Gaps.AtMost(
            0.002,
            "PF",
            Adjusted(whole).Values.Select(year => year.Pf),
            Adjusted(mixed).Values.Select(year => year.Pf)
        );
    }

    [Fact]
    public void A_census_after_a_gap_starts_a_new_stretch_and_its_open_parity_pools_the_orders()
    {
        var (hfd, usa) = (All.Value.Single(country => country.Country == "USA"), Usa());
        var women = Prepare(hfd).Among([2001]).Single().ByOrder;
        RawCell[] cells =
        [
            .. from parity in Enumerable.Range(0, 3)
            from age in Enumerable.Range(15, 35)
            select new RawCell(
                Band.Of(age),
                Band.Of(parity + 1),
                women[parity..(parity == 2 ? ^0 : parity + 1)].Sum(order => order.Exposure![Ages.IndexOf(age)])
            ),
        ];
        var country = Prepare(
            usa with
            {
                Schedules =
                [
                    .. usa.Schedules.Where(schedule => schedule.Year != 1995),
                    .. hfd.Schedules.Where(schedule =>
                        schedule.Order is not null && schedule.Year is >= 1990 and <= 1994
                    ),
                ],
                Tables = [new RawTable(Measure.Census, Shape.Square, 2001, cells) { Date = new DateOnly(2001, 7, 1) }],
            }
        );

        Assert.Equal([.. Enumerable.Range(1990, 5), .. Enumerable.Range(2001, 10)], country.ParityYears);
        Assert.Equal(3, country.OrderCount);
    }

    [Fact]
    public void Later_years_do_not_reach_the_rebuilt_parities()
    {
        var usa = Usa();
        var (cut, whole) = (
            Prepare(usa with { Schedules = [.. usa.Schedules.Where(schedule => schedule.Year <= 1980)] }),
            Prepare(usa)
        );

        Assert.Equal(
            whole.Among([1980]).Single().ByOrder.SelectMany(order => order.Exposure!),
            cut.Years[^1].ByOrder.SelectMany(order => order.Exposure!)
        );
    }

    [Fact]
    public void Rates_by_order_alone_give_the_same_PF_as_counts()
    {
        var counted = Prepare(Usa());
        var rates =
            from year in counted.Years
            from order in counted.Orders
            where year[order].Rates is not null
            select new ObservedSchedule(Quantity.Rate, year.Year, order, year[order].Rates!.Values.ToArray());

        Gaps.AtMost(
            0.001,
            "PF",
            Adjusted(counted).Values.Select(year => year.Pf),
            Adjusted(Prepare(new("USA", [.. rates], []))).Values.Select(year => year.Pf)
        );
    }

    [Fact]
    public void Five_year_groups_split_again_give_the_TFR_and_the_mean_age()
    {
        var pairs = All
            .Value.SelectMany(country =>
                Prepare(country)
                    .RatesByYear(null)
                    .Zip(Prepare(Grouped(country, byOrder: false)).RatesByYear(null), (x, y) =>
                        (Single: x.Value, Split: y.Value)
                    )
            )
            .ToList();

        Assert.InRange(Share("TFR", 0.005, pairs.Select(pair => pair.Split.Total - pair.Single.Total)), 0.82, 1);
        Assert.InRange(
            Share("mean age", 0.05, pairs.Select(pair => pair.Split.MeanAge!.Value - pair.Single.MeanAge!.Value)),
            0.97,
            1
        );
    }

    [Fact]
    public void Five_year_groups_by_order_give_gamma_and_PF()
    {
        // Births by order are intensities times parity exposures. The USA's have their own, and its parities are
        // rebuilt from the split births.
        var known = All
            .Value.Select(Prepare)
            .Where(country => country.ParityYears.Count >= 10)
            .Select(country => new CountryObservations(
                country.Code,
                [
                    .. from year in country.Among(country.ParityYears)
                    from order in country.OrdersAndAll
                    from quantity in new[] { Quantity.Births, Quantity.Exposure }
                    where order is not null || quantity == Quantity.Exposure
                    select new ObservedSchedule(
                        quantity,
                        year.Year,
                        order,
                        quantity == Quantity.Births ? year[order].Births! : year[order].Exposure!
                    ),
                ],
                []
            ));
        foreach (var (name, countries) in new[] { ("known parities", known), ("rebuilt parities", [Usa()]) })
        {
            var pairs = countries
                .SelectMany(country =>
                    Adjusted(Prepare(country)).Values.Zip(Adjusted(Prepare(Grouped(country, byOrder: true))).Values)
                )
                .ToList();
            Assert.InRange(
                Share(
                    $"{name}, gamma of first births",
                    0.01,
                    pairs.Select(pair => pair.Second.Gamma - pair.First.Gamma)
                ),
                0.95,
                1
            );
            Assert.InRange(Share($"{name}, PF", 0.01, pairs.Select(pair => pair.Second.Pf - pair.First.Pf)), 0.95, 1);
        }
    }

    [Fact]
    public void HFDs_input_needs_no_step_and_raises_only_the_two_jumps_that_it_has()
    {
        string[] checks =
        [
            "exposure_jump",
            "implausible_rate",
            "likely_break",
            "impossible_parity",
            "parity_rebuilt",
            "missing_input",
        ];
        var alarms = All.Value.SelectMany(country =>
            FertilityAnalysis
                .Prepare(country, Settings.Default.Options)
                .Notes.Where(note => checks.Contains(note.Check))
                .Select(note => Invariant($"{country.Country} {note.Year} {note.Check}"))
        );

        Assert.Equal(["DEUTE 1990 exposure_jump", "LTU 1981 likely_break"], alarms);
    }

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    private static IEnumerable<string[]> UsaTable() =>
        File.ReadLines(Repository.Shared("data/hfd-other/USApft.txt"))
            .Select(line => line.Split(' ', StringSplitOptions.RemoveEmptyEntries))
            .Where(cells => cells.Length == 37 && char.IsDigit(cells[0][0]));

    private static IEnumerable<double> Pf(List<Row> rows) =>
        rows.Where(row => row is { Indicator: "pf", Order: "all" }).Select(row => row.Value!.Value);

    private static CountryObservations Usa() =>
        SourceReader
            .Read(
                [new Source(Exposures), new Source(UsaBirths)],
                new SourceFilter(new HashSet<string> { "USA" }, ToYear: 2010)
            )
            .Countries[0];

    private static CountryData Prepare(CountryObservations observations) =>
        FertilityAnalysis.Prepare(observations, Settings.Default.Options).Country;

    private static CountryObservations Grouped(CountryObservations country, bool byOrder) =>
        country with
        {
            Schedules =
            [
                .. country.Schedules.Where(schedule =>
                    schedule.Quantity == Quantity.Exposure && (byOrder || schedule.Order is null)
                ),
            ],
            Tables =
            [
                .. country
                    .Schedules.Where(schedule =>
                        schedule.Quantity == Quantity.Births && schedule.Order is not null == byOrder
                    )
                    .GroupBy(schedule => schedule.Year)
                    .Select(year => new RawTable(
                        Measure.Births,
                        Shape.Square,
                        year.Key,
                        [
                            .. year.SelectMany(schedule =>
                                Groups.Select(ages => new RawCell(
                                    ages,
                                    byOrder ? Band.Of(schedule.Order!.Value.Number) : Band.All,
                                    ages.FertileAges.Sum(age => schedule.Values[Ages.IndexOf(age)])
                                ))
                            ),
                        ]
                    )),
            ],
        };

    private static Dictionary<int, (double Gamma, double Pf)> Adjusted(CountryData country)
    {
        return new FertilityAnalysis(country, new AnalysisOptions())
            .Among(country.ParityYears)
            .ToDictionary(
                year => year.Data.Year,
                year => (year.ChangeOf(0)?.Pace.Gamma ?? double.NaN, year.Pf(null).Value ?? double.NaN)
            );
    }

    private static double Share(string what, double tolerance, IEnumerable<double> gaps)
    {
        var sizes = gaps.Select(gap => double.IsNaN(gap) ? double.PositiveInfinity : Math.Abs(gap)).Order().ToList();
        var share = sizes.Count(size => size <= tolerance) / (double)sizes.Count;
        TestContext.Current.TestOutputHelper!.WriteLine(
            Invariant(
                $"{what}: {share:P1} of {sizes.Count} within {tolerance}; median {sizes[sizes.Count / 2]:G2}, "
                    + $"95% within {sizes[sizes.Count * 95 / 100]:G2}, largest {sizes[^1]:G2}"
            )
        );
        return share;
    }
}
