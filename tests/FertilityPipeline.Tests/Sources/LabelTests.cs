using FertilityPipeline.Sources.Cells;

namespace FertilityPipeline.Tests.Sources;

public class LabelTests
{
    [Theory]
    [InlineData(
        "0-14",
        "<15|< 15|Under 15|Less than 15 years old|14 and under|≤14|14-|Y_LT15|unter 15 Jahre|15세 미만"
    )]
    [InlineData(
        "15-19",
        "15-19|15–19|15‐19|15 - 19 years old|15 to 19|From 15 to 19 years|Y15-19|15 bis unter 20|age_15_19|15-19*"
    )]
    [InlineData("50+", "50+|50 +|50 and over|50 years old or more|50 years or over|Y_GE50|≥50|>49|50-|50 und älter")]
    [InlineData("25", "25|25.0|Y25|25 years|Age 25")]
    [InlineData("all", "Total|TOTAL|All ages|Insgesamt")]
    [InlineData("unknown", "Unknown|UNK|Age unknown|Not Stated|NA")]
    [InlineData(null, "25.5|-25|30-|19-15|15 19|999|Oct-14|15-19-24|mean age|<0|")]
    public void Ages(string? meant, string labels) =>
        Assert.All(labels.Split('|'), label => Assert.Equal(meant, BandLabels.Age(label)?.ToString()));

    [Theory]
    [InlineData("1", "1|1st|First child|B1|1. Kind|Order 1")]
    [InlineData("5+", "5+|5th or higher|Fifth and over|GE5|B5p|5 or more")]
    [InlineData("3-4", "3-4|Third to fourth")]
    [InlineData(null, "0|21|twins|1.5")]
    public void Orders(string? meant, string labels) =>
        Assert.All(labels.Split('|'), label =>
            Assert.Equal(meant, BandLabels.Order(label, isParity: false)?.ToString())
        );

    [Fact]
    public void A_parity_is_at_risk_of_the_next_order() =>
        Assert.Equal(
            (Band.Of(1), Band.From(5)),
            (BandLabels.Order("0 children", true)!.Value, BandLabels.Order("4+", true)!.Value)
        );

    [Theory]
    [InlineData("2020 None Unstated", "2020|2020 Year|2020.0|X2020|2020*|2020 1)|2020¹|2020년")]
    [InlineData("2020 Provisional Unstated", "2020p|2020 (p)|2020 provisional")]
    [InlineData("2020 None Start", "2020-01-01|1 January 2020|01.01.2020")]
    [InlineData("2020 None End", "2020-12-31|31.12.2020")]
    [InlineData(null, "2020-2024|2020/21|2020Q1|2020-11|2020-03-15|20200|Change since 2020|0999")]
    public void Years(string? meant, string labels) =>
        Assert.All(labels.Split('|'), label =>
            Assert.Equal(
                meant,
                YearLabel.Read(label) is var (year, marks, moment) ? Invariant($"{year} {marks} {moment}") : null
            )
        );

    [Theory]
    [InlineData(1234567.5, "1,234,567.5|1.234.567,5|1 234 567,5|1\u00A0234\u00A0567.5|1'234'567.5|12,34,567.5")]
    [InlineData(null, "1,23|1 23|12 3456|1,234,56|1.234.5|0,123,456|1 234,567 8|1,234 567")]
    public void Thousands(double? meant, string texts) =>
        Assert.All(texts.Split('|'), text =>
            Assert.Equal(meant, GroupedNumber.TryParse(text, out var number) ? number.Value : null)
        );
}
