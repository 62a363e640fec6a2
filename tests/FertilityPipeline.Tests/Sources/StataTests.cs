using System.Text;
using FertilityPipeline.Sources;
using FertilityPipeline.Sources.Files;
using FertilityPipeline.Sources.Tables;
using static FertilityPipeline.Tests.Sources.Samples;

namespace FertilityPipeline.Tests.Sources;

public class StataTests
{
    /// <summary>
    /// The cells are those that the files' packages expect in their own tests, and Stata's manual lists.
    /// </summary>
    [Theory]
    [InlineData("auto8.dta", 2, "AMC Concord|4099|22|3|2.5|11|2930|186|40|121|3.58|Domestic|")]
    [InlineData("auto8.dta", 4, "AMC Spirit|3799|22||3|12|2640|168|35|121|3.08|Domestic|")]
    [InlineData("auto8.dta", 75, "Volvo 260|11995|17|5|2.5|14|3170|193|37|163|2.98|Foreign|")]
    [InlineData("stata4_117.dta", 2, "one|ten|one|one|one")]
    [InlineData("stata4_117.dta", 5, "four|seven|4|four|four")]
    [InlineData("stata14_118.dta", 2, "Cat|Bogota|Bogotá|1|1|option b Ünicode|1")]
    [InlineData("stata14_118.dta", 3, "Dog|Boston|Uzunköprü||||")]
    public void Real_files_give_their_cells(string file, int line, string cells) =>
        Assert.Equal(cells, string.Join('|', RowsOf(file).Single(row => row.Line == line).Cells));

    [Theory]
    [InlineData(114)]
    [InlineData(118)]
    public void Any_layout_is_read_from_it(int release)
    {
        var csv = ParityCsv("A");
        Assert.Equal(One(File("a.csv", csv)).Numbers(), One(File("a.dta", Dta.Of(csv, release))).Numbers());
    }

    [Theory]
    [InlineData(114, 4)]
    [InlineData(114, 6)]
    [InlineData(118, 70)]
    [InlineData(118, 84)]
    public void A_header_that_claims_more_than_the_file_holds_is_refused(int release, int place)
    {
        var bytes = Dta.Of(ParityCsv("A"), release);
        (bytes[place], bytes[place + 1]) = (0xFF, 0x7F);
        Assert.Contains("damaged or cut off", Refusal(File("a.dta", bytes)));
    }

    [Theory]
    [InlineData("a.sav", "$FL2@(#) SPSS\0", "haven::read_sav")]
    [InlineData("a.rds", "X\n\0\0\0\u0003", "readRDS")]
    [InlineData("a.RData", "RDX3\nX\n\0", "load(")]
    [InlineData("a.xls", "\u00D0\u00CF\u0011\u00E0", "save it as a plain xlsx")]
    [InlineData("a.dta", "<stata_dta><header><release>119</release>", "saveold")]
    public void A_format_that_is_not_read_gets_one_line_of_advice(string name, string start, string advice)
    {
        var refusal = Refusal(File(name, Encoding.Latin1.GetBytes(start)));
        Assert.Contains(advice, refusal);
        Assert.DoesNotContain("fertility init", refusal);
    }

    [Fact]
    public void So_does_an_OpenDocument_spreadsheet()
    {
        var parts = new Dictionary<string, string>
        {
            ["mimetype"] = "application/vnd.oasis.opendocument.spreadsheet",
            ["content.xml"] = "<a/>",
        };
        Assert.Contains("save it as xlsx or CSV", Refusal(File("a.ods", Xlsx.Pack(parts))));
    }

    private static List<KeptRow> RowsOf(string file)
    {
        using var listing = SourceListing.Of([new Source(Repository.Shared($"data/dhs/stata-formats/{file}"))]);
        return Containers.Read(listing.Files[0], (tables, _) => tables[0].Top(100));
    }
}
