using Fastenshtein;
using FertilityPipeline.Sources.Cells;
using FertilityPipeline.Sources.Files;
using FertilityPipeline.Sources.Layouts.LongTables;
using FertilityPipeline.Sources.Layouts.Mapped;
using FertilityPipeline.Sources.Tables;

namespace FertilityPipeline.Sources.Layouts;

/// <summary>Our own CSV, with one row for each country, year, age and parity or order.</summary>
internal sealed class OwnLayout : ILayout
{
    private const string Layouts = "The columns are country, year, age, then parity or order if known, then any of births, exposure, rate, intensity and population. For other names, 'fertility init FILE' drafts a mapping.";

    private static readonly (string Name, Quantity Quantity)[] Values = [("births", Quantity.Births), ("rate", Quantity.Rate), ("exposure", Quantity.Exposure), ("intensity", Quantity.Intensity)];
    private static readonly string[] Known = ["country", "year", "age", "parity", "order", .. Values.Select(v => v.Name)];

    private static readonly Dictionary<string, IReadOnlyList<string>> Women = new() { ["sex"] = ["female", "females", "f", "women"] };

    public Recognition? Recognise(InputFile file, FileHead head)
    {
        // A title may name some of the columns too.
        var header = head.Lines.Where(l => l.Delimiter is not null || l.Names.All(Known.Contains)).MaxBy(l => Known.Count(l.Has));
        if (header is null || Known.Count(header.Has) < 2 || !(file.Extension is ".csv" or ".tsv" || IsFollowedByNumbers(header, head)))
        {
            return null;
        }

        if (header.Has("setting") && header.Has("flags"))
        {
            return new Unusable("a table that this program exported");
        }

        if (header.Has("year") && header.Has("age") && ValueKind.All.Any(kind => kind.Name.EndsWith("population", StringComparison.Ordinal) && header.Has(kind.Name)) && !header.Has("parity"))
        {
            return MappedLayout.Of(file with { IsNamed = true, Mapping = header.Has("sex") && !Values.Any(v => header.Has(v.Name)) ? file.Mapping with { Where = Women } : file.Mapping }, head);
        }

        var unknown = header.Names.Where(n => n.Length > 0 && !Known.Contains(n)).ToList();
        var misspelt = Known.Where(k => !header.Has(k)).SelectMany(k => unknown.Where(n => Resembles(n, k)).Select(n => (Written: n, Meant: k))).ToList();
        bool Means(string name) => header.Has(name) || misspelt.Any(m => m.Meant == name);
        var absent = !Means("year") ? "year" : !Means("age") ? "age" : !Values.Any(v => Means(v.Name)) ? "births, exposure, rate or intensity" : null;
        if (absent is not null && Known.Count(header.Has) < 4)
        {
            return HfdFileName.Parse(file.ShortName) is { IsRead: true } ? null : new Unusable($"a table with no column named {absent}");
        }

        var fault = absent is not null ? $"no column is named {absent}. {Layouts}"
            : misspelt.Count > 0 ? $"the column {CellText.Quote(misspelt[0].Written)} is unknown. Did you mean '{misspelt[0].Meant}'? Rename or remove it, or let 'fertility init FILE' draft a mapping."
            : Contradiction(header, file);
        return fault is null ? Table(header, file, head, unknown) : new Faulty(header.Number, fault, Means("country") ? null : file.Country);
    }

    private static Recognition Table(HeadLine header, InputFile file, FileHead head, List<string> unknown)
    {
        var (byParity, byOrder) = (header.Has("parity"), header.Has("order"));
        var present = Values.Where(v => header.Has(v.Name)).ToList();
        var columns = present.Select(v => byOrder && v.Quantity == Quantity.Exposure
            ? new ValueColumn(header.IndexOf(v.Name)!.Value, v.Name, v.Quantity, Order: 0, IsRepeated: true)
            : new ValueColumn(header.IndexOf(v.Name)!.Value, v.Name, v.Quantity, Order: null));
        var layout = new LongTable(header, header.IndexOf("year")!.Value, header.IndexOf("age")!.Value, [.. columns])
        {
            CountryColumn = header.IndexOf("country"),
            Country = file.Country,
            OrderColumn = header.IndexOf("parity") ?? header.IndexOf("order"),
            IsByParity = byParity,
        };
        var kind = $"CSV of {string.Join(" and ", present.Select(v => v.Name))}{(byParity ? " by parity" : byOrder ? " by order" : "")}";
        if (file.Mapping.AgeIsReached && MappedLayout.Of(file with { IsNamed = true }, head) is { } mapped)
        {
            return mapped;
        }

        return new Readable(kind, header, (stream, encoding, cells) =>
        {
            layout.Read(stream, encoding, cells);
            foreach (var country in cells.Kept)
            {
                country.ParitiesCoverAllWomen = byParity;
                if (unknown.Count > 0)
                {
                    country.Notes.Add(new QualityNote(null, "columns_ignored", Severity.Info, $"Not read from {file.ShortName}: {string.Join(", ", unknown.Order(StringComparer.Ordinal).Take(10).Select(n => CellText.Quote(n)))}."));
                }
            }
        });
    }

    private static string? Contradiction(HeadLine header, InputFile file)
    {
        if (Known.FirstOrDefault(k => header.Names.Count(n => n == k) > 1) is { } twice)
        {
            return $"two columns are named {twice}. Remove one.";
        }

        return (header.Has("parity"), header.Has("order")) switch
        {
            (true, true) => "there is both a parity and an order column. Keep parity if exposure counts the women of that parity, and order if it counts all women.",
            (true, _) when header.Has("rate") => "a rate by parity is ambiguous. Name it intensity if it divides by the women of that parity; if it divides by all women, give it by order.",
            (false, false) when header.Has("intensity") => "intensities need a parity column. Add it, or name the column rate if it divides by all women.",
            _ when !header.Has("country") && file.Country is null => "no column is named country. Add one, or give the file's country in a pipeline file.",
            _ => null,
        };
    }

    /// <summary>Tells a table from notes that describe one.</summary>
    private static bool IsFollowedByNumbers(HeadLine header, FileHead head) =>
        head.Lines.Where(l => l.Number > header.Number).Take(3).Any(l => l.Names.Count(n => PrintedNumber.TryParse(n, out _)) >= 2);

    /// <summary>A slip of the keys, or a longer name such as birth_order. Short words are too alike to allow two edits.</summary>
    private static bool Resembles(string written, string known) =>
        written.Length <= 2 * known.Length + 6 && (written.Order().SequenceEqual(known.Order())
            || (written[0] == known[0] && Levenshtein.Distance(written, known) <= (known.Length > 4 ? 2 : 1))
            || (known.Length > 4 && (Levenshtein.Distance(written, known) == 1 || written.Split('_', ' ', '.') is ["birth", "order"] && known == "order")));
}
