using System.Text.RegularExpressions;
using FertilityPipeline.Sources.Tables;

namespace FertilityPipeline.Sources.Layouts.Dhs;

/// <summary>
/// A DHS women's file (the individual recode), or any extract of it that has the dates and the weight.
/// </summary>
internal sealed partial class DhsLayout : ILayout
{
    private const string Advice = "give the women's file, which has IR in its name";

    public Recognition? Recognise(Table table)
    {
        if (table.File.Histories is not null || table.Head.Find(IsHeader) is not { } header)
        {
            return null;
        }

        int[] births =
        [
            .. header.Names.Index().Where(name => BirthDate().IsMatch(name.Item)).Select(name => name.Index),
        ];
        var otherFile = header switch
        {
            _ when header.Has("hv005") => "a DHS file of households, which has no birth histories",
            _ when header.Has("mv008") && header.Has("v008") => "a DHS file of couples, which lacks the single women",
            _ when header.Has("mv008") => "a DHS file of men, which has no birth histories",
            _ when header.Has("b3") => "a DHS file of births or children, which lacks the childless women",
            _ => null,
        };
        if (otherFile is not null)
        {
            return new Unusable($"{otherFile}; {Advice}");
        }

        var lack = header switch
        {
            _ when births.Length == 0 => "the births' dates b3_01, b3_02 and so on",
            _ when !header.Has("v005") => "the weight v005, without which its rates are not the country's",
            _ => null,
        };
        if (lack is not null)
        {
            return new Faulty(
                header.Number,
                $"this DHS file lacks {lack}. Extract it again with that.",
                table.File.Country
            );
        }

        if (!header.Has("v000") && table.File.Country is null)
        {
            return new Faulty(
                header.Number,
                "this DHS file has no v000 to name its country. Give the source a 'country' in a pipeline file.",
                null
            );
        }

        if (table.File.Mapping.GroupColumn is { } group && !header.Has(CellText.Name(group)))
        {
            return new Faulty(
                header.Number,
                $"no column is named {CellText.Quote(group)}. Correct 'group' in the pipeline file.",
                null
            );
        }

        if (table.File.Mapping is { PlacesCells: true } or { Where.Count: > 0 })
        {
            return new Faulty(
                header.Number,
                "a DHS file needs no mapping. Keep only 'country', 'labels' and the 'group' under 'columns'.",
                null
            );
        }

        return new Readable("DHS birth histories", header, (rows, cells) =>
            new DhsReader(header, births, cells).Read(rows)
        )
        {
            ReadsGroups = true,
            MostColumns = InputLimits.ColumnsOfSurvey,
        };
    }

    private static bool IsHeader(HeadLine line) =>
        (line.Has("v008") && line.Has("v011")) || (line.Has("mv008") && line.Has("mv011")) || line.Has("hv005");

    /// <summary>SPSS writes b3$01, which R turns into b3.01.</summary>
    [GeneratedRegex("^b3[_$. ][0-9]{1,2}$")]
    private static partial Regex BirthDate();
}
