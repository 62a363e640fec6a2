using FertilityPipeline.Sources.Files;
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
        "Give files of HFD, HFC or Eurostat, or a table with the columns country,year,age,parity,births,exposure. For any other table, 'fertility init FILE' drafts a mapping.";

    /// <summary>The first that recognises a file has it.</summary>
    private static readonly ILayout[] All =
    [
        new MappedLayout(), new EurostatLayout(), new HfcLayout(), new HistoryLayout(), new HmdLayout(), new EventLayout(), new DurationLayout(), new CensusLayout(),
        new HfdLayout(), new OwnLayout(),
    ];

    /// <summary>Such files may quote or repeat a table without being meant as data.</summary>
    private static readonly string[] NeverData = [".md", ".rst", ".rmd", ".qmd", ".r", ".py", ".do", ".sh", ".log", ".yaml", ".yml", ".json", ".bak", ".orig"];

    public static Recognition Recognise(InputFile file, FileHead head)
    {
        if (!file.IsNamed && (NeverData.Contains(file.Extension) || file.Path.EndsWith('~')))
        {
            return new Unusable("a document, script or backup");
        }

        return (head.IsWebPage ? null : All.Select(format => format.Recognise(file, head)).FirstOrDefault(r => r is not null)) ?? Unrecognised(file, head);
    }

    /// <summary>Under a data file's name this is a failed download, and to skip it would silently lose data.</summary>
    private static Recognition Unrecognised(InputFile file, FileHead head)
    {
        var name = HfdFileName.Parse(file.ShortName);
        var isText = file.Extension is ".txt" or ".csv" or ".tsv";
        if (head.IsWebPage)
        {
            return isText || file.Extension == ".zip" || file.IsNamed
                ? new Faulty(head.Lines[0].Number, "this is a web page (HTML), not data: often a login or error page saved under the file's name. Log in and download the file again.", name?.Country)
                : new Unusable("a web page");
        }

        var what = head.IsEmpty ? "an empty file" : head.Obstacle;
        if (isText && name is { IsRead: true })
        {
            return new Faulty(1, $"this is {what ?? "a file without HFD's header (Year, Age and the value columns)"}, though named like HFD's data. Download it again.", name.Country);
        }

        return what is not null && file.Extension is ".csv" or ".tsv" or ".zip" && !(file.Extension == ".zip" && head.Start is [0x50, 0x4B, ..])
            ? new Faulty(1, $"this is {what}, though named like data. Download or save it again, or remove it.", null)
            : new Unusable(what ?? "no header of a known layout");
    }
}
