using FertilityPipeline.Sources.Files;
using FertilityPipeline.Sources.Layouts.Breakdowns;
using FertilityPipeline.Sources.Tables;

namespace FertilityPipeline.Sources.Layouts.Events;

/// <summary>
/// The Human Mortality Database's period life tables, deaths, exposures and death rates, by single year and age.
/// </summary>
internal sealed class HmdLayout : ILayout
{
    private static readonly (string Column, string InTitle, string InName, Sex Sex)[] Sexes =
    [
        ("female", "females", "fltper", Sex.Female),
        ("male", "males", "mltper", Sex.Male),
        ("total", "total", "bltper", Sex.Total),
    ];

    public Recognition? Recognise(Table table)
    {
        var header = table.Head.Find(line =>
            line.Has("year") && line.Has("age") && (IsLifeTable(line) || Sexes.All(sex => line.Has(sex.Column)))
        );
        if (header is null)
        {
            return null;
        }

        var title = table.TitleAbove(header);
        var description = $"{title} {table.File.ShortName}";
        if (!IsLifeTable(header) && !Says(description, "1x1", "Last modified"))
        {
            return null;
        }

        if (
            Says(description, "cohort", "ltcoh", "cMx_", "cExposures", "5x1", "5x5", "1x5", "1x10", "lexis")
            || header.Has("cohort")
        )
        {
            return new Unusable(
                "an HMD file by cohort, Lexis triangle or group of ages or years; "
                    + "the period 1x1 files are the ones read",
                IsOtherShape: true
            );
        }

        if (ContentOf(header, description) is not var (kind, quantity))
        {
            return new Unusable(
                "an HMD table other than life tables, deaths, exposures or death rates",
                IsOtherShape: true
            );
        }

        var records = new RecordTable(
            header,
            header.IndexOf("popname") ?? header.IndexOf("country"),
            CountryOf(table.File, title)
        );
        if (records.LacksCountry)
        {
            return records.Fault(
                "this HMD file names no country. "
                    + "Restore its name (such as SWE.fltper_1x1.txt), or give its country in a pipeline file."
            );
        }

        var columns = IsLifeTable(header)
            ? LifeTableColumns(header, title, description)
            : Array.ConvertAll(Sexes, sex => new EventColumn(header.IndexOf(sex.Column)!.Value, quantity, sex.Sex));
        return new Readable(
            $"HMD {kind}",
            header,
            new EventTable(records, ObservedEvents.Death, columns, EndsOpen: header.IsSpaced).Read
        )
        {
            Columns = ColumnUse.None(header),
        };
    }

    private static bool Says(string text, params string[] words) =>
        words.Any(word => text.Contains(word, StringComparison.OrdinalIgnoreCase));

    private static bool IsLifeTable(HeadLine line) => line.Has("mx") && line.Has("ax") && line.Has("lx");

    private static (string Kind, EventQuantity Quantity)? ContentOf(HeadLine header, string description) =>
        description switch
        {
            _ when IsLifeTable(header) => ("life tables", EventQuantity.Intensity),
            _ when Says(description, "Death rates", "Mx_1x1") => ("death rates", EventQuantity.Intensity),
            _ when Says(description, "Deaths") => ("deaths", EventQuantity.Events),
            _ when Says(description, "Exposure") => ("exposures", EventQuantity.AtRisk),
            _ => null,
        };

    private static EventColumn[] LifeTableColumns(HeadLine header, string title, string description)
    {
        // "Total Population" may stand before the kind of table, and the sex stands after it.
        var titleEnd = title[(title.IndexOf("1x1", StringComparison.Ordinal) + 1)..];
        var stated = Sexes
            .Where(one => Says(description, one.InName))
            .Concat(Sexes.Where(one => Says(titleEnd, one.InTitle)));
        Sex? sex = header.Has("sex") ? null : stated.FirstOrDefault().Sex;
        return
        [
            new(header.IndexOf("mx")!.Value, EventQuantity.Intensity, sex),
            new(header.IndexOf("ax")!.Value, EventQuantity.Lived, sex),
        ];
    }

    /// <summary>
    /// From SWE.fltper_1x1.txt, the pipeline file, SWE/STATS/fltper_1x1.txt or, failing those, the name that starts the
    /// title.
    /// </summary>
    private static string? CountryOf(InputFile file, string title)
    {
        static bool IsCode(string text) =>
            text.Length is >= 3 and <= 10 && text.All(letter => char.IsAsciiLetterUpper(letter) || letter == '_');

        var inName = file.ShortName.Split('.') is [var code, _, _, ..] && IsCode(code) ? code : null;
        var inPath = file.Path.Split('/', '\\') is [.., var folder, "STATS", _] && IsCode(folder) ? folder : null;
        var inTitle =
            title.Split(',') is [{ Length: > 0 and <= InputLimits.CountryLength } name, _, ..]
            && !name.Any(char.IsControl)
                ? name.Trim(' ', '"')
                : null;
        return inName ?? file.Country ?? inPath ?? inTitle;
    }
}
