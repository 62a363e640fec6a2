using System.Text.RegularExpressions;
using FertilityPipeline.Demography.Figures;
using FertilityPipeline.Engine.Configuration;
using FertilityPipeline.Tests.Sources;
using MathNet.Numerics.Distributions;
using static FertilityPipeline.Tests.Slips.GoodFiles;

namespace FertilityPipeline.Tests.Slips;

/// <summary>A part of the births or of the women is never taken for the whole.</summary>
public sealed class PartForWholeTests
{
    public static TheoryData<string> Layouts =>
        ["counts by parity", "groups and a population", "first marriages", "deaths", "durations", "wide by parity"];

    [Theory]
    [InlineData("counts by parity")]
    [InlineData("wide by parity")]
    public void A_blank_parity_leaves_its_year_without_a_TFR_and_no_other(string layout)
    {
        var files = ByLayout[layout];
        var spoilt =
            layout == "wide by parity"
                ? files[1].Changed(row => row is ["2003", "30", ..], 2, _ => "")
                : files[0].Changed(row => row is [_, "2003", "30", "0", ..], 5, _ => "");
        var outcome = Outcome.Of([.. files[..^1], spoilt]);

        Assert.False(outcome.Has("tfr"));
        Assert.Equal(Tfr(2004), outcome["tfr", 2004].Value!.Value, 1e-12);
        Assert.Contains("age 30, parity 0", outcome.Warning("missing_values"), StringComparison.Ordinal);
    }

    [Theory]
    [MemberData(nameof(Layouts))]
    public void Of_a_breakdown_that_we_do_not_know_the_total_is_read(string layout)
    {
        var (file, others) = (ByLayout[layout][0], ByLayout[layout][1..]);
        var part = file.Scaled(file.Columns[file.Labels], 0.5);
        var brokenDown = part.With("Haushaltstyp", "allein")
            .And(file.With("Haushaltstyp", "Insgesamt"))
            .And(part.With("Haushaltstyp", "Paar"));

        Assert.Equal(Outcome.Of([file, .. others]).Figures, Outcome.Of([brokenDown, .. others]).Figures);
        Assert.Matches(
            "(?i)broken down by 'Haushaltstyp'",
            Outcome.Of([brokenDown.Without(row => row.Contains("Insgesamt")), .. others]).Refusal
        );
    }

    [Theory]
    [MemberData(nameof(Layouts))]
    public void A_table_of_one_part_is_refused_until_that_part_is_asked_for(string layout)
    {
        var (file, others) = (ByLayout[layout][0], ByLayout[layout][1..]);
        var filtered = file.With("marital status", "never married");
        var advice = Regex.Match(Outcome.Of([filtered, .. others]).Refusal!, "'(where: .*})'").Groups[1].Value;
        var whole = Outcome.Of([file, .. others]).Figures;

        Assert.All([advice, "ignore: marital status"], keys =>
            Assert.Equal(
                whole,
                Outcome
                    .Of([filtered with { Keys = file.Keys is null ? keys : $"{file.Keys}, {keys}" }, .. others])
                    .Figures
            )
        );
    }

    [Theory]
    [InlineData(null)]
    [InlineData("columns: {age: age}")]
    public void A_country_or_a_year_that_has_only_parts_is_never_lost_unsaid(string? keys)
    {
        Sheet Of(string country, string label) =>
            Totals.Changed(_ => true, 0, _ => country).With("marital status", label);
        var mixed = Of("B", "All").Changed(row => row[1] == "2003", 3, _ => "married");
        var reading = Samples.Read(
            (Of("A", "Total").And(mixed).And(Of("C", "unmarried")) with { Keys = keys }).AsSource()
        );

        Assert.Equal(
            [("A", 8), ("B", 7)],
            reading.Countries.Select(country => (country.Country, country.FertilityYears.Count()))
        );
        Assert.Contains(reading.Countries[1].Notes, note => note is { Year: 2003, Severity: Severity.Warning });
        Assert.Equal("C", Assert.Single(reading.Failed).Country);
    }

    [Theory]
    [InlineData("group", "Unmarried", false)]
    [InlineData("sex", "Male", false)]
    [InlineData("Education of mother", "3", false)]
    [InlineData("sex", "F", true)]
    [InlineData("education", "Total", true)]
    [InlineData("iso3", "NOR", true)]
    [InlineData("note on education", "see the yearbook", true)]
    [InlineData("Source", "Statistics Norland", true)]
    public void A_column_with_one_label_is_a_part_or_a_note(string column, string label, bool isRead)
    {
        var outcome = Outcome.Of(Totals.With(column, label));

        Assert.Equal(isRead, outcome.Refusal is null);
        Assert.Equal(isRead, outcome.Has("tfr"));
    }

    [Fact]
    public void Of_rates_by_sex_the_womens_are_read()
    {
        var rates = ByLayout["rates"][0];

        Assert.Equal(
            Tfr(2003),
            Outcome
                .Of(rates.With("sex", "women").And(rates.Scaled("rate", 0.9).With("sex", "men")))["tfr"]
                .Value!.Value,
            1e-4
        );
    }

    [Theory]
    [InlineData("sex,age,c_birth,geo\\time\t2003\nT,Y{age},NAT,A\t1\nT,Y{age},TOTAL,A\t7\n")]
    [InlineData("TIME,GEO,AGE,C_BIRTH,Value\n2003,A,{age} years,Reporting country,1\n2003,A,{age} years,Total,7\n")]
    [InlineData(
        "STRUCTURE,STRUCTURE_ID,STRUCTURE_NAME,age,Age class,c_birth,Country of birth,geo,Geopolitical "
            + "entity,TIME_PERIOD,Time,OBS_VALUE\nx,x,x,Y{age},,NAT,Here,A,A,2003,,1\n"
            + "x,x,x,Y{age},,TOTAL,Anywhere,A,A,2003,,7\n"
    )]
    [InlineData(
        "Time frequency;Annual\nC_BIRTH;Reporting country\nAge class;Y{age}\n\nGEO/TIME;2003\nA;1\n\n"
            + "Time frequency;Annual\nC_BIRTH;Total\nAge class;Y{age}\n\nGEO/TIME;2003\nA;7\n\n"
    )]
    public void Every_form_of_Eurostat_gives_the_total_of_another_dimension_or_names_it(string form)
    {
        var header = form.EndsWith("\n\n", StringComparison.Ordinal) ? "" : form[..(form.IndexOf('\n') + 1)];
        var text =
            header
            + string.Concat(
                Enumerable.Range(15, 35).Select(age => form[header.Length..].Swap("{age}", Invariant($"{age}")))
            );
        Outcome Of(string content) => Outcome.Of([Samples.File("demo_fagec.csv", content)]);

        Assert.Equal(35 * 7, Of(text)["births"].Value);
        Assert.Contains(
            "broken down by 'c_birth'",
            Of(text.Replace("TOTAL", "FOR").Replace("Total", "Abroad")).Refusal,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void Eurostats_parts_are_added_up_when_the_advice_is_followed()
    {
        var parts = EurostatBirths.Without(row => row[3] == "LBIRTH");
        var advice = Regex.Match(Outcome.Of(parts).Refusal!, "'(where: .*})'").Groups[1].Value;

        Assert.Equal(
            Enumerable.Range(15, 35).Sum(age => Births(2003, age)),
            Outcome.Of(parts with { Keys = advice })["births"].Value
        );
    }

    [Fact]
    public void Eurostats_births_of_boys_and_girls_are_added_up_when_both_are_asked_for()
    {
        var girls = EurostatBirths.With("sex", "F") with { Keys = "where: {sex: [F, M]}" };

        Assert.Equal(
            2 * Enumerable.Range(15, 35).Sum(age => Births(2003, age)),
            Outcome.Of(girls.And(EurostatBirths.With("sex", "M")))["births"].Value
        );
        Assert.True(Outcome.Of(girls)["births"].Flags.HasFlag(Flag.MissingData));
    }

    [Fact]
    public void Eurostats_second_order_is_never_the_open_one()
    {
        var first = EurostatBirths.With("ord_brth", "1");
        Outcome With(string order) => Outcome.Of(first.And(EurostatBirths.With("ord_brth", order)), EurostatWomen);

        Assert.True(With("GE2").Has("tfr"));
        Assert.False(With("2").Has("tfr"));
    }

    [Theory]
    [InlineData("Sex of child", "Female", false)]
    [InlineData("child_sex", "F", false)]
    [InlineData("Country of birth of mother", "Finland", false)]
    [InlineData("Parent", "Father", false)]
    [InlineData("marital status", "All married women", false)]
    [InlineData("marital status", "All marital statuses", true)]
    [InlineData("education", "All levels", true)]
    [InlineData("nationality", "Total population", true)]
    public void A_column_with_one_label_is_read_only_if_that_is_the_whole(string column, string label, bool isWhole) =>
        Assert.Equal(isWhole, Outcome.Of(Totals.With(column, label)).Refusal is null);

    [Theory]
    [InlineData(15, 30, true)]
    [InlineData(25, 49, true)]
    [InlineData(18, 44, false)]
    public void First_marriages_of_some_ages_are_flagged(int first, int last, bool isFlagged) =>
        Assert.Equal(
            isFlagged,
            Outcome
                .Of(Marriages.Without(row => Values.Integer(row[2]) < first || Values.Integer(row[2]) > last))["tfmr"]
                .Flags.HasFlag(Flag.Implausible)
        );

    [Fact]
    public void A_survey_is_flagged_if_its_childless_weigh_next_to_nothing_or_if_it_is_tiny()
    {
        var unweighed = Outcome.Of(Histories.Scaled("weight", 0.05, row => row[1] == "childless"));
        var tiny = Outcome.Of(Histories with { Rows = Histories.Rows[..150] });

        Assert.True(unweighed["tfr_36_months", LastYear].Flags.HasFlag(Flag.Implausible));
        Assert.True(tiny["tfr_36_months", LastYear].Flags.HasFlag(Flag.SparseData));
        Assert.True(tiny["tfr"].Flags.HasFlag(Flag.SparseData));
    }

    [Fact]
    public void A_merged_country_has_no_figures_in_a_year_that_a_member_lacks()
    {
        var outcome = Outcome.Of(Regions.Without(row => row is ["North", "2003", ..]));

        Assert.False(outcome.Has("tfr") || outcome.Has("births"));
        Assert.Equal(Tfr(2004), outcome["tfr", 2004].Value!.Value, 1e-4);
        Assert.Contains("'north' lacks births", outcome.Warning("merged_labels"), StringComparison.Ordinal);
        Assert.Equal(Flag.MissingData, Outcome.Of(Regions.Without(row => row[0] == "North"))["tfr"].Flags);
    }

    [Fact]
    public void A_region_that_is_renamed_and_empty_cells_that_are_left_out_are_no_absent_members()
    {
        var renamed = Regions.Changed(
            row => row[0] == "North" && string.CompareOrdinal(row[1], "2003") >= 0,
            0,
            _ => "Nord"
        ) with
        {
            Keys = "columns: {country: region}, labels: {country: {North: A, Nord: A, South: A}}",
        };
        var sparse = Sheet.Of(
            "sparse.csv",
            "region,year,age,births",
            3,
            Regions
                .Rows.Where(row => row[0] == "South" || Values.Number(row[3]) >= 5)
                .Select(row => string.Join(',', row[..4]))
        ) with
        {
            Keys = Regions.Keys,
        };

        Assert.Equal(Outcome.Of(Regions).Figures, Outcome.Of(renamed).Figures);
        Assert.Equal(Flag.None, Outcome.Of(sparse)["births"].Flags);
    }

    [Fact]
    public void Mens_rates_are_skipped_in_HFC_and_flagged_elsewhere()
    {
        // A gamma curve with a mean of 32 and a spread of 7.
        static double OfMen(int age) => 2 * Gamma.PDF(shape: 6, rate: 1 / 2.85, age - 14.5);
        var ages = Enumerable.Range(15, 45).ToList();
        var hfc = Sheet.Of(
            "renamed.txt",
            "Country,Year1,Year2,Age,AgeInt,AgeDef,Collection,RefCode,ASFR",
            8,
            ages.Select(age => Invariant($"AAA,2003,2003,{age},1,ACY,RE,AAA_20,{OfMen(age):F5}"))
        );
        var own = Sheet.Of(
            "men.csv",
            "country,year,age,rate",
            3,
            ages.Select(age => Invariant($"A,2003,{age},{OfMen(age):F5}"))
        );

        Assert.Equal(Tfr(2003), Outcome.Of(ByLayout["HFC"][0], hfc)["tfr"].Value!.Value, 1e-4);
        Assert.Equal(Flag.Implausible, Outcome.Of(own)["tfr"].Flags);
    }

    [Fact]
    public void A_sample_of_mothers_or_of_the_ever_married_is_flagged_with_the_cause()
    {
        var mothers = Outcome.Of(Histories.Without(row => row[1] == "childless"));
        var married = Outcome.Of(Histories.With("first_union", "2007-01"));

        Assert.Equal(Flag.None, Outcome.Of(Histories)["tfr_36_months", LastYear].Flags);
        Assert.All([mothers, married], outcome =>
            Assert.All(outcome.Figures.Values.Where(figure => figure.Value is not null), figure =>
                Assert.True(figure.Flags.HasFlag(Flag.Implausible))
            )
        );
        Assert.Contains("no woman is childless", mothers.Warning("selected_sample"), StringComparison.Ordinal);
        Assert.Contains("ever-married", married.Warning("selected_sample"), StringComparison.Ordinal);
    }
}
