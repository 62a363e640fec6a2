using FertilityPipeline.Sources.Files;
using FertilityPipeline.Sources.Layouts.Breakdowns;
using FertilityPipeline.Sources.Layouts.Cubes;
using FertilityPipeline.Sources.Layouts.Dhs;
using FertilityPipeline.Sources.Layouts.Durations;
using FertilityPipeline.Sources.Layouts.Eurostat;
using FertilityPipeline.Sources.Layouts.Events;
using FertilityPipeline.Sources.Layouts.Hfd;
using FertilityPipeline.Sources.Layouts.Histories;
using FertilityPipeline.Sources.Layouts.Mapped;
using FertilityPipeline.Sources.Tables;

namespace FertilityPipeline.Sources.Layouts;

internal static class KnownLayouts
{
    public const string Advice =
        "Give files of HFD, HFC, Eurostat, the UN or DHS, a PC-Axis or JSON-stat table of births or women, "
        + "or a table with the columns country,year,age,parity,births,exposure. "
        + "For any other table, 'fertility init FILE' drafts a mapping.";

    /// <summary>The first that recognises a file has it.</summary>
    private static readonly ILayout[] All =
    [
        new CubeLayout(),
        new DhsLayout(),
        new WppLayout(),
        new WonderLayout(),
        new MappedLayout(when: mapping => mapping.PlacesCells),
        new EurostatLayout(),
        new HfcLayout(),
        new HistoryLayout(),
        new HmdLayout(),
        new EventLayout(),
        new DurationLayout(),
        new CensusLayout(),
        new StffLayout(),
        new MonthlyLayout(),
        // The layouts above take 'where' and 'ignore' as they are, and HFD's take marks for missing values and other
        // codes.
        new MappedLayout(when: mapping => mapping.DescribesCells),
        new HfdLayout(),
        new MappedLayout(when: mapping => mapping.DescribesLayout),
        new OwnLayout(),
    ];

    /// <summary>Such files may quote or repeat a table without being meant as data.</summary>
    private static readonly string[] NeverData =
    [
        ".md",
        ".rst",
        ".rmd",
        ".qmd",
        ".r",
        ".py",
        ".do",
        ".sh",
        ".log",
        ".yaml",
        ".yml",
        ".json",
        ".bak",
        ".orig",
    ];

    public static Recognition Recognise(Table table)
    {
        var file = table.File;
        if (
            !file.IsNamed
            && table is not CubeTable { File.Extension: ".json" }
            && (NeverData.Contains(file.Extension) || file.Path.EndsWith('~'))
        )
        {
            return new Unusable("a document, script or backup");
        }

        if (IsWebPage(table.Head))
        {
            return WebPage(table);
        }

        var recognised = All.Select(layout => layout.Recognise(table)).FirstOrDefault(found => found is not null);
        if (recognised is Readable { ReadsGroups: false } known && file.Mapping.GroupColumn is { } groups)
        {
            return GroupedRows.Of(table, known, groups);
        }

        return recognised is Readable { Columns: { } use } readable
            ? ChosenRows.Of(table, readable, use)
            : recognised ?? Unrecognised(table);
    }

    /// <summary>A title may start with "&lt;15", so a tag is asked for.</summary>
    private static bool IsWebPage(List<HeadLine> head) =>
        head is [{ Text: ['<', '!' or '?' or (>= 'a' and <= 'z') or (>= 'A' and <= 'Z'), ..] }, ..]
        || head.Exists(line =>
            line.Text.StartsWith("<html", StringComparison.OrdinalIgnoreCase)
            || line.Text.StartsWith("<!doctype html", StringComparison.OrdinalIgnoreCase)
        );

    private static Recognition WebPage(Table table)
    {
        const string Fault =
            "this is a web page (HTML), not data: often a login or error page saved under the file's name. "
            + "Log in and download the file again.";
        var isMeantAsData = table.File.IsNamed || table.File.Extension is ".txt" or ".csv" or ".tsv" or ".zip";
        return isMeantAsData
            ? new Faulty(table.Head[0].Number, Fault, HfdFileName.Parse(table.File.ShortName)?.Country)
            : new Unusable("a web page");
    }

    /// <summary>Under a data file's name this is a failed download, and to skip it would silently lose data.</summary>
    private static Recognition Unrecognised(Table table)
    {
        var file = table.File;
        var what = table.IsEmpty ? "an empty file" : table.Obstacle;
        if (file.Extension is ".txt" or ".csv" or ".tsv" && HfdFileName.Parse(file.ShortName) is { IsRead: true } name)
        {
            return new Faulty(
                1,
                $"this is {what ?? "a file without HFD's header (Year, Age and the value columns)"}, "
                    + "though named like HFD's data. Download it again.",
                name.Country
            );
        }

        if (what is null)
        {
            return new Unusable("no header of a known layout") { MayBeMapped = true };
        }

        var isBroken =
            file.Extension is ".csv" or ".tsv" || (file.Extension == ".zip" && file.Start(2) is not [0x50, 0x4B]);
        return isBroken
            ? new Faulty(1, $"this is {what}, though named like data. Download or save it again, or remove it.", null)
            : new Unusable(what);
    }
}
