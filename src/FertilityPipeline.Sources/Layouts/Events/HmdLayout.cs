using FertilityPipeline.Sources.Files;
using FertilityPipeline.Sources.Tables;

namespace FertilityPipeline.Sources.Layouts.Events;

/// <summary>The Human Mortality Database's period life tables, deaths, exposures and death rates, by single year and age.</summary>
internal sealed class HmdLayout : ILayout
{
    private static readonly (string Column, string InTitle, string InName, Sex Sex)[] Sexes =
        [("female", "females", "fltper", Sex.Female), ("male", "males", "mltper", Sex.Male), ("total", "total", "bltper", Sex.Total)];

    public Recognition? Recognise(InputFile file, FileHead head)
    {
        var header = head.Lines.FirstOrDefault(line => line.Has("year") && line.Has("age") && (IsLifeTable(line) || Sexes.All(sex => line.Has(sex.Column))));
        if (header is null)
        {
            return null;
        }

        var title = string.Join(' ', head.Lines.Where(line => line.Number < header.Number).Select(line => line.Text));
        bool Says(params string[] words) => words.Any(word => $"{title} {file.ShortName}".Contains(word, StringComparison.OrdinalIgnoreCase));
        if (!IsLifeTable(header) && !Says("1x1", "Last modified"))
        {
            return null;
        }

        if (Says("cohort", "ltcoh", "cMx_", "cExposures", "5x1", "5x5", "1x5", "1x10", "lexis") || header.Has("cohort"))
        {
            return new Unusable("an HMD file by cohort, Lexis triangle or group of ages or years; the period 1x1 files are the ones read", IsOtherShape: true);
        }

        (string Kind, EventQuantity Quantity)? content = IsLifeTable(header) ? ("life tables", EventQuantity.Intensity)
            : Says("Death rates", "Mx_1x1") ? ("death rates", EventQuantity.Intensity)
            : Says("Deaths") ? ("deaths", EventQuantity.Events)
            : Says("Exposure") ? ("exposures", EventQuantity.AtRisk)
            : null;
        if (content is not var (kind, quantity))
        {
            return new Unusable("an HMD table other than life tables, deaths, exposures or death rates", IsOtherShape: true);
        }

        var table = new RecordTable(header, header.IndexOf("popname") ?? header.IndexOf("country"), CountryOf(file, title));
        if (table is { CountryColumn: null, Country: null })
        {
            return new Faulty(header.Number, "this HMD file names no country. Restore its name (such as SWE.fltper_1x1.txt), or give its country in a pipeline file.", null);
        }

        EventColumn[] columns = [.. Sexes.Where(sex => header.Has(sex.Column)).Select(sex => new EventColumn(header.IndexOf(sex.Column)!.Value, quantity, sex.Sex))];
        if (IsLifeTable(header))
        {
            // "Total Population" may stand before the kind of table, and the sex stands after it.
            var end = title[(title.IndexOf("1x1", StringComparison.Ordinal) + 1)..];
            Sex? sex = header.Has("sex") ? null : Array.Find(Sexes, one => Says(one.InName)) is { Column: not null } named ? named.Sex
                : Array.Find(Sexes, one => end.Contains(one.InTitle, StringComparison.OrdinalIgnoreCase)).Sex;
            columns = [new(header.IndexOf("mx")!.Value, quantity, sex), new(header.IndexOf("ax")!.Value, EventQuantity.Lived, sex)];
        }

        return new Readable($"HMD {kind}", header, new EventTable(table, ObservedEvents.Death, columns, EndsOpen: header.Delimiter is null).Read);
    }

    private static bool IsLifeTable(HeadLine line) => line.Has("mx") && line.Has("ax") && line.Has("lx");

    /// <summary>From SWE.fltper_1x1.txt, the pipeline file, SWE/STATS/fltper_1x1.txt or, failing those, the name that starts the title.</summary>
    private static string? CountryOf(InputFile file, string title)
    {
        static bool IsCode(string text) => text.Length is >= 3 and <= 10 && text.All(letter => char.IsAsciiLetterUpper(letter) || letter == '_');
        return file.ShortName.Split('.') is [var code, _, _, ..] && IsCode(code) ? code
            : file.Country ?? (file.Path.Split('/', '\\') is [.., var folder, "STATS", _] && IsCode(folder) ? folder
            : title.Split(',') is [{ Length: > 0 and <= InputLimits.CountryLength } name, _, ..] && !name.Any(char.IsControl) ? name.Trim(' ', '"')
            : null);
    }
}
