using System.Text;
using FertilityPipeline.Sources.Files;

namespace FertilityPipeline.Sources.Tables;

/// <summary>
/// The kinds of file that are recognised and not read, so that a message can say how to convert them.
/// </summary>
internal sealed class ForeignFile : IContainer
{
    private const string FromR = "in R, write the table with write.csv(x, 'FILE.csv')";

    public IReadOnlyList<Table>? TablesIn(InputFile file, byte[] start)
    {
        var opening = Encoding.Latin1.GetString(start);
        bool Starts(params string[] signs) => signs.Any(sign => opening.StartsWith(sign, StringComparison.Ordinal));
        bool Has(string sign) => opening.Contains(sign, StringComparison.Ordinal);
        var isZip = start is [0x50, 0x4B, 3, 4, ..];
        var kind = start switch
        {
            _ when isZip && (Has("opendocument.spreadsheet") || file.Extension == ".ods") =>
                "an OpenDocument spreadsheet; save it as xlsx or CSV",
            _ when isZip => "a document other than an xlsx workbook, or a zip within a zip",
            [0xD0, 0xCF, 0x11, 0xE0, ..] =>
                "an xls workbook, one with a password, or another Office document; save it as a plain xlsx",
            _ when Starts("$FL2", "$FL3") =>
                "an SPSS file; save it as Stata or CSV, in R with haven::write_dta(haven::read_sav('FILE'), "
                    + "'FILE.dta')",
            _ when file.Extension == ".sas7bdat" =>
                "a SAS file; save it as Stata or CSV, in R with write.csv(haven::read_sas('FILE'), 'FILE.csv')",
            _ when Starts("RDX2\n", "RDX3\n", "RDA2\n", "RDA3\n") || file.Extension is ".rdata" or ".rda" =>
                $"R data; after load('FILE') {FromR}",
            _ when Starts("X\n\0\0\0") || file.Extension == ".rds" => $"R data; after x <- readRDS('FILE') {FromR}",
            _ => null,
        };
        return kind is null ? null : [new StoredTable(file, []) { Obstacle = kind }];
    }
}
