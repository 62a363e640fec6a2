using FertilityPipeline.Sources.Files;

namespace FertilityPipeline.Sources.Tables;

/// <summary>The kinds of file that are recognised and not read, so that a message can say what they are.</summary>
internal sealed class ForeignFile : IContainer
{
    public IReadOnlyList<Table>? TablesIn(InputFile file, byte[] start)
    {
        var kind = start switch
        {
            [0x50, 0x4B, 3, 4, ..] => "a document other than an xlsx workbook, or a zip within a zip",
            [0xD0, 0xCF, 0x11, 0xE0, ..] =>
                "an xls workbook, one with a password, or another Office document; save it as a plain xlsx",
            _ => null,
        };
        return kind is null ? null : [new StoredTable(file, []) { Obstacle = kind }];
    }
}
