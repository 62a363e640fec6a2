using FertilityPipeline.Sources.Cells;
using FertilityPipeline.Sources.Files;
using FertilityPipeline.Sources.Reading;
using FertilityPipeline.Sources.Tables;

namespace FertilityPipeline.Sources.Drafting;

/// <summary>A first entry under <c>sources</c> for a file.</summary>
/// <param name="Source">With the mapping that it needs, if any.</param>
/// <param name="Kind">What reading it so gives; null if that fails.</param>
/// <param name="Decisions">What the user must settle.</param>
internal sealed record SourceDraft(Source Source, string? Kind, IReadOnlyList<string> Decisions)
{
    public const string NoCountry = "the table names no country";

    private const string NoAges =
        "no column or row of ages was found, so no mapping could be drafted. "
        + "If these are birth histories, map them by hand, as in columns: {born: A, observed_until: "
        + "B, child_born: [C, D]}, with dates: month_codes if they count months";

    private const int RowsLookedAt = 100_000;

    /// <param name="source">A file, zip or folder.</param>
    /// <param name="country">For tables that name none.</param>
    /// <returns>One draft, or one for each sheet that differs.</returns>
    public static List<SourceDraft> Of(Source source, string country)
    {
        using var listing = SourceListing.Of([source]);
        var plain = Tried(source, []);
        if (plain.Kind is not null || listing.Files is not [{ IsNamed: true } file])
        {
            return [plain];
        }

        var naming =
            $"{NoCountry}, so it is called {CellText.Quote(country)}. "
            + "Files of one country must have the same name for it";
        if (
            Tried(source with { Country = country }, [naming]) is { Kind: not null } named
            && !named.Kind.StartsWith("table of", StringComparison.Ordinal)
        )
        {
            return [named];
        }

        var tables = Containers.Read(file, (found, _) =>
            found.Select(table => (table.File.Sheet, Draft: DraftOf(table))).ToList()
        );
        var usable = tables
            .Where(table => table.Draft is not null)
            .Select(table => (table.Sheet, Draft: table.Draft!))
            .ToList();
        if (usable.Count == 0)
        {
            return [plain with { Decisions = [.. plain.Decisions, NoAges] }];
        }

        if (SheetRole(usable) is { } role)
        {
            return [Mapped(usable[0].Draft, sheets: [], role)];
        }

        return usable.ConvertAll(table =>
            Mapped(table.Draft, sheets: tables.Count > 1 ? [table.Sheet!] : [], sheetNames: null)
        );

        SourceDraft Mapped(MappingDraft draft, string[] sheets, Role? sheetNames)
        {
            var mapping = draft.Mapping with { Sheets = sheets, SheetNames = sheetNames };
            return draft.Has(Role.Country)
                ? Tried(source with { Country = null, Mapping = mapping }, draft.Decisions)
                : Tried(source with { Country = country, Mapping = mapping }, [naming, .. draft.Decisions]);
        }
    }

    /// <summary>Sheets that are named for years or orders, which their tables lack, are one source.</summary>
    private static Role? SheetRole(List<(string? Sheet, MappingDraft Draft)> sheets)
    {
        if (sheets.TrueForAll(sheet => YearLabel.Read(sheet.Sheet) is not null && !sheet.Draft.Has(Role.Year)))
        {
            return Role.Year;
        }

        var areOrders = sheets.TrueForAll(sheet =>
            BandLabels.Order(sheet.Sheet, isParity: false) is not null
            && !sheet.Draft.Has(Role.Order)
            && !sheet.Draft.Has(Role.Parity)
        );
        return areOrders && sheets.Count > 1 ? Role.Order : null;
    }

    private static MappingDraft? DraftOf(Table table) =>
        table.Head.Count > 0 && TableSketch.Of(table.Top(RowsLookedAt)) is { } sketch
            ? new MappingDraft(sketch, table.File.ShortName)
            : null;

    private static SourceDraft Tried(Source source, IReadOnlyList<string> decisions)
    {
        try
        {
            var reading = SourceReader.Read([source], new SourceFilter());
            var kind =
                reading.Countries.Count == 0
                    ? null
                    : string.Join("; ", reading.Files.Select(file => file.Kind).Distinct());
            return new SourceDraft(
                source,
                kind,
                [
                    .. decisions,
                    .. reading
                        .Failed.Take(1)
                        .Select(failed => $"as it stands, {failed.Country} fails: {failed.Problems[0]}"),
                ]
            );
        }
        catch (RefusedInputException refusal)
        {
            return new SourceDraft(source, null, [.. decisions, $"as it stands, this is refused: {refusal.Message}"]);
        }
    }
}
