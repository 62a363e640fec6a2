using FertilityPipeline.Sources;
using static FertilityPipeline.Tests.Sources.Samples;

namespace FertilityPipeline.Tests.Sources;

/// <summary>
/// A number means the same in every layout. Each has a column of 987s, with the number on trial at age 25.
/// </summary>
public class GateTests
{
    private static readonly Dictionary<string, Layout> Layouts = new()
    {
        ["births"] = new("country|year|age|births", "A|2000|{age}|{value}", country => country.At(Quantity.Births, 25)),
        ["deaths"] = new("country|year|age|deaths|exposure", "A|2000|{age}|{value}|5000", Events),
        ["marriages"] = new("country|year|age|first_marriages|exposure", "A|2000|{age}|{value}|5000", Events),
        ["HMD"] = new("Deaths (period 1x1)\nPopName|Year|Age|Female|Male|Total", "A|2000|{age}|{value}|1|2", Events),
        ["census"] = new(
            "country|date|age|parity|women",
            "A|2000-03-09|{age}|0|{value}\nA|2000-03-09|{age}|1+|5",
            country => country.Cell(Measure.Census, 2000, Band.Of(25), Band.Of(1))
        ),
        ["durations"] = new(
            "country|year|age|parity|duration|births|women",
            "A|2000|{age}|0||1|{value}\nA|2000|{age}|1|1|1|5",
            country =>
                country
                    .LifeCourse.Durations[0]
                    .Counts.Cells.Single(cell => cell is { Age: 25, Parity.Children: 0 })
                    .Women
        ),
    };

    public static TheoryData<string> Names => [.. Layouts.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void Thousands_are_read_where_they_are_beyond_doubt(string name)
    {
        Assert.Equal(1234, Value(name, Sample(name, ",", "\"1,234\"")));
        Assert.Equal(1234, Value(name, Sample(name, ";", "1 234")));
        Assert.Equal(1234.5, Value(name, Sample(name, ";", "1.234,5")));
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void A_point_among_whole_numbers_is_ambiguous_until_the_advice_is_followed(string name)
    {
        var file = Sample(name, ",", "1.234");
        Assert.Matches("'1.234' is ambiguous.*decimal: comma", Problem(file).Message);
        Assert.Equal(1234, Value(name, file.Mapped("decimal: comma")));
        Assert.Equal(1.234, Value(name, file.Mapped("decimal: point")));
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void A_stored_number_is_never_ambiguous(string name) =>
        Assert.Equal(
            1.234,
            Value(name, File("a.xlsx", Xlsx.Of(new Sheet("S", Xlsx.RowsOf(Text(name, ",", "1.234"))))))
        );

    [Theory]
    [MemberData(nameof(Names))]
    public void Text_is_no_number_and_neither_is_a_negative_count(string name)
    {
        Assert.Matches("'x' in column .* is not a number.*'zero'", Problem(Sample(name, ",", "x")).Message);
        Assert.StartsWith("negative", Problem(Sample(name, ",", "-1")).Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("births")]
    [InlineData("deaths")]
    [InlineData("HMD")]
    [InlineData("census")]
    public void The_sources_own_mark_for_zero_serves_a_known_layout(string name) =>
        Assert.Equal(0, Value(name, Sample(name, ",", "x").Mapped("zero: x")));

    [Fact]
    public void Ages_in_words_are_understood_in_a_table_of_events()
    {
        var plain = Csv("deaths,exposure", _ => "10,1000").Swap(",49,", ",49+,");
        var worded = plain.Swap(",25,", ",25 years,").Swap(",49+,", ",49 and over,");
        Assert.Equal(
            One(File("a.csv", plain)).LifeCourse.Events[0].Values,
            One(File("a.csv", worded)).LifeCourse.Events[0].Values
        );
    }

    [Theory]
    [InlineData(",", "1.234", "1", 2.234)]
    [InlineData(";", "1.234", "0,5", 1234.5)]
    [InlineData(";", "1 234", "1", 1235.0)]
    [InlineData(";", "1.234", "1", null)]
    public void Weights_pass_the_same_gate_and_are_never_shown(
        string delimiter,
        string first,
        string second,
        double? births
    )
    {
        var text =
            $"country|woman|born|observed_until|child_born|weight\nA|1|1975-01|2001-07|2000-06|{first}\n"
            + $"A|2|1975-01|2001-07|2000-06|{second}\n";
        var file = File("h.csv", text.Swap("|", delimiter));
        if (births is null)
        {
            Assert.StartsWith("the weight is ambiguous", Problem(file).Message, StringComparison.Ordinal);
        }
        else
        {
            Assert.Equal(births.Value, One(file).At(Quantity.Births, 25), 12);
        }
    }

    private static double Events(CountryObservations country) =>
        country
            .LifeCourse.Events.Single(events =>
                events is { Quantity: EventQuantity.Events, Sex: Sex.Any or Sex.Female }
            )
            .Values[25 - 15];

    private static double Value(string name, Source file) => Layouts[name].AtAge25(One(file));

    private static Source Sample(string name, string delimiter, string atAge25) =>
        File("a.csv", Text(name, delimiter, atAge25));

    private static string Text(string name, string delimiter, string atAge25)
    {
        var rows = Enumerable
            .Range(15, 35)
            .Select(age =>
                Layouts[name].Row.Swap("{age}", Invariant($"{age}")).Swap("{value}", age == 25 ? atAge25 : "987")
            );
        return string.Join('\n', rows.Prepend(Layouts[name].Header)).Swap("|", delimiter) + "\n";
    }

    private sealed record Layout(string Header, string Row, Func<CountryObservations, double> AtAge25);
}
