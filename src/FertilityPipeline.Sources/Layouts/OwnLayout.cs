using Fastenshtein;
using FertilityPipeline.Sources.Cells;
using FertilityPipeline.Sources.Files;
using FertilityPipeline.Sources.Layouts.Breakdowns;
using FertilityPipeline.Sources.Layouts.LongTables;
using FertilityPipeline.Sources.Layouts.Mapped;
using FertilityPipeline.Sources.Tables;

namespace FertilityPipeline.Sources.Layouts;

/// <summary>Our own table, with one row for each country, year, age and parity or order.</summary>
internal sealed class OwnLayout : ILayout
{
    private const string OurColumns =
        "The columns are country, year, age, then parity or order if known, then any of births, exposure, "
        + "rate, intensity and population. For other names, 'fertility init FILE' drafts a mapping.";

    private static readonly (string Name, Quantity Quantity)[] Values =
    [
        ("births", Quantity.Births),
        ("rate", Quantity.Rate),
        ("exposure", Quantity.Exposure),
        ("intensity", Quantity.Intensity),
    ];
    private static readonly string[] Known =
    [
        "country",
        "year",
        "age",
        "parity",
        "order",
        .. Values.Select(v => v.Name),
    ];

    public Recognition? Recognise(Table table)
    {
        // A title may name some of the columns too.
        var file = table.File;
        var header = table
            .Head.Where(line => !line.IsSpaced || line.Names.All(name => name == "" || Known.Contains(name)))
            .MaxBy(line => Known.Count(line.Has));
        if (
            header is null
            || Known.Count(header.Has) < 2
            || !(file.Extension is ".csv" or ".tsv" || IsFollowedByNumbers(header, table))
        )
        {
            return null;
        }

        if (header.Has("setting") && header.Has("flags"))
        {
            return new Unusable("a table that this program exported");
        }

        if (IsOfPopulation(header))
        {
            return MappedLayout.Of(table, file with { IsNamed = true });
        }

        var unknown = header.Names.Where(name => name.Length > 0 && !Known.Contains(name)).ToList();
        var misspelt = (
            from meant in Known
            where !header.Has(meant)
            from written in unknown
            where Resembles(written, meant)
            select (Written: written, Meant: meant)
        ).ToList();
        bool Means(string name) => header.Has(name) || misspelt.Exists(slip => slip.Meant == name);
        Faulty Fault(string message) => new(header.Number, message, Means("country") ? null : file.Country);

        if (AbsentColumn(Means) is { } absent)
        {
            var isNearlyOurs = Known.Count(header.Has) >= 4;
            if (isNearlyOurs)
            {
                return Fault($"no column is named {absent}. {OurColumns}");
            }

            return HfdFileName.Parse(file.ShortName) is { IsRead: true }
                ? null
                : new Unusable($"a table with no column named {absent}") { MayBeMapped = true };
        }

        if (misspelt is [var first, ..])
        {
            return Fault(
                $"the column {CellText.Quote(first.Written)} is unknown. Did you mean '{first.Meant}'? "
                    + "Rename or remove it, or let 'fertility init FILE' draft a mapping."
            );
        }

        if (Contradiction(header, file) is { } contradiction)
        {
            return Fault(contradiction);
        }

        var byAgeReached =
            file.Mapping.AgeIsReached == true ? MappedLayout.Of(table, file with { IsNamed = true }) : null;
        return byAgeReached ?? ByCompletedAge(header, file, unknown);
    }

    private static bool IsOfPopulation(HeadLine header) =>
        header.Has("year")
        && header.Has("age")
        && !header.Has("parity")
        && ValueKind.All.Any(kind =>
            kind.Measure is Measure.Population or Measure.MidYearPopulation && header.Has(kind.Name)
        );

    private static string? AbsentColumn(Func<string, bool> has)
    {
        string[] labels = ["year", "age"];
        return labels.FirstOrDefault(name => !has(name))
            ?? (Values.Any(value => has(value.Name)) ? null : "births, exposure, rate or intensity");
    }

    private static Readable ByCompletedAge(HeadLine header, InputFile file, List<string> unknown)
    {
        var (byParity, byOrder) = (header.Has("parity"), header.Has("order"));
        var present = Array.FindAll(Values, value => header.Has(value.Name));
        var columns = Array.ConvertAll(present, value =>
            byOrder && value.Quantity == Quantity.Exposure
                ? new ValueColumn(
                    header.IndexOf(value.Name)!.Value,
                    value.Name,
                    value.Quantity,
                    Order: 0,
                    IsRepeated: true
                )
                : new ValueColumn(header.IndexOf(value.Name)!.Value, value.Name, value.Quantity, Order: null)
        );
        var layout = new LongTable(header, header.IndexOf("year")!.Value, header.IndexOf("age")!.Value, columns)
        {
            CountryColumn = header.IndexOf("country"),
            Country = file.Country,
            OrderColumn = header.IndexOf("parity") ?? header.IndexOf("order"),
            IsByParity = byParity,
        };
        var by = (byParity, byOrder) switch
        {
            (true, _) => " by parity",
            (_, true) => " by order",
            _ => "",
        };
        var ignored = string.Join(
            ", ",
            unknown.Order(StringComparer.Ordinal).Take(10).Select(name => CellText.Quote(name))
        );
        return new Readable(
            $"CSV of {string.Join(" and ", present.Select(value => value.Name))}{by}",
            header,
            (rows, cells) =>
            {
                layout.Read(rows, cells);
                foreach (var country in cells.Kept)
                {
                    country.ParitiesCoverAllWomen = byParity;
                    if (unknown.Count > 0)
                    {
                        country.Notes.Add(
                            new QualityNote(
                                null,
                                "columns_ignored",
                                Severity.Info,
                                $"Not read from {file.ShortName}: {ignored}."
                            )
                        );
                    }
                }
            }
        )
        {
            Columns = ColumnUse.Of(
                header,
                ["country", "year", "age", "parity", "order"],
                columns.Select(column => column.Index),
                ColumnUse.Counting(columns.Select(column => (Measure)column.Quantity))
            ),
        };
    }

    private static string? Contradiction(HeadLine header, InputFile file)
    {
        if (Known.FirstOrDefault(k => header.Names.Count(n => n == k) > 1) is { } twice)
        {
            return $"two columns are named {twice}. Remove one.";
        }

        return (header.Has("parity"), header.Has("order")) switch
        {
            (true, true) => "there is both a parity and an order column. "
                + "Keep parity if exposure counts the women of that parity, and order if it counts all women.",
            (true, _) when header.Has("rate") =>
                "a rate by parity is ambiguous. Name it intensity if it divides by the women of that parity; "
                    + "if it divides by all women, give it by order.",
            (false, false) when header.Has("intensity") =>
                "intensities need a parity column. Add it, or name the column rate if it divides by all women.",
            _ when !header.Has("country") && file.Country is null => RecordTable.NoCountry,
            _ => null,
        };
    }

    /// <summary>Tells a table from notes that describe one.</summary>
    private static bool IsFollowedByNumbers(HeadLine header, Table table) =>
        table
            .Head.Where(l => l.Number > header.Number)
            .Take(3)
            .Any(l => l.Names.Count(n => PrintedNumber.TryParse(n, out _)) >= 2);

    /// <summary>
    /// A slip of the keys, or a longer name such as birth_order. Short words are too alike to allow two edits.
    /// </summary>
    private static bool Resembles(string written, string known)
    {
        if (written.Length > (2 * known.Length) + 6)
        {
            return false;
        }

        var edits = Levenshtein.Distance(written, known);
        var startsAlike = written[0] == known[0];
        var isSlip = known.Length > 4 ? edits <= (startsAlike ? 2 : 1) : startsAlike && edits <= 1;
        var isShuffled = written.Order().SequenceEqual(known.Order());
        return isSlip || isShuffled || (known == "order" && written.Split('_', ' ', '.') is ["birth", "order"]);
    }
}
