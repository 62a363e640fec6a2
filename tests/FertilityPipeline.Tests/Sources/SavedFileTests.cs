using System.Globalization;
using System.Text;
using FertilityPipeline.Sources;
using static FertilityPipeline.Tests.Sources.Samples;

namespace FertilityPipeline.Tests.Sources;

public class SavedFileTests
{
    private static readonly string Clean = ParityCsv("Île");

    private static readonly Dictionary<string, byte[]> Variants = new()
    {
        ["BOM"] = Utf8("\uFEFF" + Clean),
        ["UTF-16"] = Encoding.Unicode.GetBytes("\uFEFF" + Clean.Swap(",", "\t")),
        ["CR"] = Utf8(Clean.Swap("\n", "\r")),
        ["semicolons and decimal commas"] = Utf8("sep=;\n" + Clean.Swap(",", ";").Swap(".", ",")),
        ["quoted decimal commas"] = Utf8(Clean.Swap("1000.5", "\"1000,5\"")),
        ["quotes"] = Utf8("\"" + Clean.TrimEnd().Swap(",", "\",\"").Swap("\n", "\"\n\"") + "\""),
        ["Turkish capitals and spaces"] = Utf8(Clean.Swap(ParityHeader, " Country , YEAR,Age,PARİTY,BİRTHS,Exposure")),
        ["columns reversed"] = Utf8(
            string.Join('\n', Clean.Split('\n').Select(l => string.Join(',', Enumerable.Reverse(l.Split(',')))))
        ),
        ["title, units and footnote"] = Utf8(
            "Births by year, age, parity\n\n"
                + Clean.Swap(ParityHeader, ParityHeader + "\n,,years,,count,count")
                + "Source: made up\n"
        ),
        ["empty rows and columns"] = Utf8(Clean.Swap("\n", ",,\n,,,,,,,\n\n")),
        ["joined files"] = Utf8(Clean.Swap("Île,2001,15,0", ParityHeader + "\nÎle,2001,15,0")),
        ["exponents and whole floats"] = Utf8(Clean.Swap("1000.5", "1.0005E+03").Swap(",2000,", ",2000.0,")),
    };

    public static TheoryData<string> Names => [.. Variants.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void A_variant_gives_the_clean_files_result(string name) =>
        Assert.Equal(One(File("a.csv", Clean)).Everything(), One(File("a.csv", Variants[name])).Everything());

    [Theory]
    [InlineData("de-DE")]
    [InlineData("tr-TR")]
    public void The_locale_changes_no_number_and_no_note(string locale)
    {
        Source[] sources =
        [
            File("a.csv", Clean.Swap("1000.5", "999.25").ToUpperInvariant()),
            File("b.csv", Clean.ToUpperInvariant()),
        ];
        var (expected, before) = (One(sources).Everything(), CultureInfo.CurrentCulture);
        CultureInfo.CurrentCulture = new CultureInfo(locale);
        try
        {
            Assert.Equal(expected, One(sources).Everything());
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }
    }

    [Fact]
    public void UTF_16_without_a_byte_order_mark_is_read_once_the_source_names_it()
    {
        var file = File("a.csv", Encoding.BigEndianUnicode.GetBytes(Clean));
        Assert.Contains("'utf-16be'", Refusal(file));
        Assert.Equal(One(File("a.csv", Clean)).Everything(), One(file.Mapped("encoding: utf-16be")).Everything());
    }

    [Fact]
    public void Windows_1252_is_read_with_a_warning_for_the_names_that_it_touches()
    {
        var countries = Read(File("a.csv", Encoding.Latin1.GetBytes(ParityCsv("A", "Île")))).Countries;
        Assert.Empty(countries[0].Notes);
        Assert.Equal(("Île", "encoding"), (countries[1].Country, Assert.Single(countries[1].Notes).Check));
    }

    [Theory]
    [InlineData("\n")]
    [InlineData("\r")]
    [InlineData("\r\n")]
    [InlineData("\r\r\n")]
    public void Line_numbers_are_an_editors(string end)
    {
        var csv = "title\n\n" + Csv("births,note", age => age == 25 ? "-1,"
                : age == 16 ? "7,\"two\nlines\"\n"
                : "7,");
        Assert.Equal(16, Problem(File("a.csv", csv.Swap("\n", end))).Line);
        Assert.Equal(17, Problem(File("AAmi.txt", Hfd("m1px", age => age == 25 ? "-1" : "0.1").Swap("\n", end))).Line);
    }

    [Theory]
    [InlineData("\r")]
    [InlineData("\r\n")]
    [InlineData("\r\r\n")]
    public void A_line_end_counts_once_wherever_a_block_of_text_ends(string end)
    {
        var csv = ParityCsv("A", "B", "C", "D").Swap("D,2001,49,2,152", "D,2001,49,2,-1");
        Assert.All(Enumerable.Range(1, 40), shift =>
            Assert.Equal(842, Problem(File("a.csv", $"{new string('#', shift)}\n{csv}".Swap("\n", end))).Line)
        );
    }

    [Theory]
    [InlineData(";", "1.234", "7", null)]
    [InlineData(";", "1,234", "7", null)]
    [InlineData(";", "1.234", "7,5", 1234.0)]
    [InlineData(";", "1.234", "12345,5", null)]
    [InlineData(";", "1.234", "1.234.567", 1234.0)]
    [InlineData(";", "1 234", "7", 1234.0)]
    [InlineData(",", "\"1,234\"", "7", 1234.0)]
    [InlineData(",", "\"1,234\"", "7.5", 1234.0)]
    [InlineData(";", "1,234", "7,5", 1.234)]
    [InlineData("\t", "1.234", "0.123", 1.234)]
    [InlineData(",", "1.234", "7.5", 1.234)]
    [InlineData(",", "1.234", "7", null)]
    public void A_mark_that_could_part_thousands_is_never_guessed(
        string delimiter,
        string doubtful,
        string others,
        double? expected
    )
    {
        var file = File(
            "a.csv",
            Csv("births", age => age == 25 ? "X" : "Y").Swap(",", delimiter).Swap("X", doubtful).Swap("Y", others)
        );
        if (expected is null)
        {
            Assert.Matches("line 12: .* is ambiguous.*decimal: comma", Problem(file).ToString());
        }
        else
        {
            Assert.Equal(expected, One(file).At(Quantity.Births, 25));
        }
    }

    private static byte[] Utf8(string text) => Encoding.UTF8.GetBytes(text);
}
