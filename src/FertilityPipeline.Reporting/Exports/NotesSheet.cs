using FertilityPipeline.Demography.Figures;
using FertilityPipeline.Engine.Configuration;
using FertilityPipeline.Engine.Populations;
using FertilityPipeline.Engine.Tables;

namespace FertilityPipeline.Reporting;

/// <summary>What a workbook says about itself, so that it can be passed on alone.</summary>
internal static class NotesSheet
{
    public static IEnumerable<(string[] Headings, List<string?[]> Rows)> Sections(
        ReleaseManifest release,
        IReadOnlyList<Sheet> sheets,
        UsedTerms terms
    )
    {
        var notes = ReleaseNotes.Of(release);
        var columns = sheets
            .Select(sheet => sheet.Table)
            .Distinct()
            .SelectMany(table =>
                table.Columns.Select(column => (column.Name, Note: ColumnNotes.For(table, column.Name)))
            )
            .Distinct();
        return
        [
            (
                ["Release"],
                [
                    ["id", notes.Id],
                    ["kind", notes.Kind],
                    ["created", notes.Created],
                    ["program", notes.Program],
                    .. (notes.Compares ?? []).Zip(["from", "to"], (id, end) => new[] { end, id }),
                ]
            ),
            (
                ["Source", "Licence", "Publisher", "Address"],
                [
                    .. notes.Sources.Select(source =>
                        new[] { source.Title, source.Licence, source.Publisher, source.Url }
                    ),
                ]
            ),
            (
                ["Country", "Kind", "Name", "Parent"],
                [
                    .. PopulationList
                        .Of(release)
                        .Entries.Select(each => new[] { each.Code, each.Kind, each.Name, each.Parent }),
                ]
            ),
            (
                ["Sheet", "Rows", "Table"],
                [.. sheets.Select(sheet => new[] { sheet.Name, Values.Text(sheet.Rows), sheet.Table.Name })]
            ),
            (
                ["Column", "Unit", "Meaning", "Citation"],
                [
                    .. columns.Select(column =>
                        new[] { column.Name, column.Note?.Unit, column.Note?.Description, column.Note?.Citation }
                    ),
                ]
            ),
            (
                ["Indicator", "Unit", "Definition", "Citation"],
                [
                    .. terms.Indicators.Select(term =>
                        new[]
                        {
                            term.Table == PeriodTable.Schema.Name ? term.Name : $"{term.Name} ({term.Table})",
                            term.Unit,
                            term.Definition,
                            term.Citation,
                        }
                    ),
                ]
            ),
            (["Flag", "", "Meaning"], [.. FlagText.Meanings.Select(flag => new[] { flag.Key, null, flag.Value })]),
            (["Setting", "Value"], [.. notes.Settings.Select(setting => new[] { setting.Key, setting.Value })]),
            (
                ["Input file", "Kind", "SHA-256"],
                [.. release.Files.Select(file => new[] { Credit.NameOf(file), file.Kind, file.Sha256 })]
            ),
        ];
    }
}
