using FertilityPipeline.Sources.Cells;
using FertilityPipeline.Sources.Files;
using FertilityPipeline.Sources.Layouts;
using FertilityPipeline.Sources.Reading;
using FertilityPipeline.Sources.Tables;

namespace FertilityPipeline.Sources.Drafting;

/// <summary>A first entry under <c>sources</c> for a file.</summary>
/// <param name="Source">With the mapping that it needs, if any.</param>
/// <param name="Trial">What reading it so gives.</param>
/// <param name="Choices">What the user must settle before it runs.</param>
/// <param name="Checks">What is assumed, and most likely right.</param>
internal sealed record SourceDraft(Source Source, Trial Trial, List<string> Choices, List<string> Checks)
{
    private const int RowsLookedAt = 100_000;

    private const string NoAges =
        "no ages of mothers and no birth histories were found in it, so no mapping could be drafted";

    /// <summary>What it gives, as in "SWE a TFR of 1.853 in 2016". Null while there are choices.</summary>
    public string? Yield { get; init; }

    public bool IsMapped => Source.Histories is not null || Source.Mapping.DescribesLayout;

    /// <param name="source">A file, zip or folder.</param>
    /// <param name="country">For tables that name none.</param>
    /// <param name="isChosen">Whether the user gave that name.</param>
    /// <returns>One draft, or one for each sheet and each kind of value.</returns>
    public static List<SourceDraft> Of(Source source, string country, bool isChosen = true)
    {
        var named = source with { Country = country };
        var drafts = AsItIs(source, named, isChosen) is { } plain ? [plain] : Drafted(named, isChosen);
        foreach (var draft in drafts.Where(draft => !isChosen && draft.Source.Country is not null))
        {
            draft.Checks.Insert(
                0,
                $"the table names no country, so it is called {CellText.Quote(country)}. "
                    + $"Files of one country must have the same name for it"
            );
        }

        return drafts;
    }

    private static bool Has(Trial trial, string? code) =>
        trial.Reading?.Countries.Any(country => country.Country == code) == true;

    private static SourceDraft? AsItIs(Source source, Source named, bool isChosen)
    {
        var plain = Trial.Of(source);
        if (plain is { Reading: null, Fault: { } lack } && SourceReader.FaultOf(source, new SourceFilter()) is null)
        {
            // A sound file that is of no use alone, such as monthly births.
            return new(source, plain, [], [lack]);
        }

        var withName = plain.IsRead && !isChosen ? plain : Trial.Of(named);
        var needsName = Has(withName, named.Country) && !Has(plain, named.Country);
        var trial = needsName ? withName : plain;

        // Any agency may head a column "population", and mean both sexes or another day than we do.
        var isOwnPopulation = needsName && trial.Kind?.StartsWith("table of", StringComparison.Ordinal) == true;
        return trial.IsRead && !isOwnPopulation ? Judged(needsName ? named : source, trial, [], []) : null;
    }

    private static List<SourceDraft> Drafted(Source source, bool isChosen)
    {
        using var listing = SourceListing.Of([source]);
        var sheets = listing.Files is [{ IsNamed: true } file] ? UnknownTablesIn(file) : [];
        var role = SheetRole(sheets);
        var drafts = sheets
            .Take(role is null ? sheets.Count : 1)
            .SelectMany(sheet => Drafted(source, sheet, role, isChosen))
            .ToList();
        if (drafts.Count == 0)
        {
            var refused = Trial.Of(source);
            var fault = refused.Fault?.Replace(KnownLayouts.Advice, "", StringComparison.Ordinal).Trim();
            return [new(source with { Country = null }, refused, [sheets.Count > 0 ? NoAges : fault ?? NoAges], [])];
        }

        NoteOverlaps(drafts.FindAll(draft => draft.Choices.Count == 0));
        return drafts;
    }

    private static IEnumerable<SourceDraft> Drafted(Source source, UnknownTable table, Role? sheetNames, bool isChosen)
    {
        Source With(TableMapping mapping) =>
            source with
            {
                Country = mapping.Columns.ContainsKey("country") ? null : source.Country,
                Mapping = mapping with
                {
                    Sheets = table.Sheet is { } sheet && sheetNames is null ? [sheet] : [],
                    SheetNames = sheetNames,
                },
            };
        if (table.Cube is null && HistoryDraft.Of(table.Rows) is var (histories, choices, checks))
        {
            var mapped = With(TableMapping.None) with
            {
                Histories = histories,
                Country = histories.Columns.ContainsKey("country") ? null : source.Country,
            };
            return [Judged(mapped, Trial.Of(mapped), choices, checks)];
        }

        var name = $"{table.Sheet} {Path.GetFileName(source.Path)}";
        var readings = table.Cube is { } cube
            ? [CubeSeries.Of(cube)]
            : table.Sketches.Select(sketch =>
                new TableSeries(sketch, name, sheetNames, isChosen ? source.Country : null).All()
            );
        return MappingDraft
            .Of(readings, name, mapping => Trial.Of(With(mapping)))
            .Select(draft => Judged(With(draft.Mapping), Trial.Of(With(draft.Mapping)), draft.Choices, draft.Checks));
    }

    private static SourceDraft Judged(Source source, Trial trial, List<string> choices, List<string> checks)
    {
        var draft = new SourceDraft(source, trial, choices, checks);
        if (trial.Fault is { } fault && $"as it stands, {fault}" is var told && !choices.Contains(told))
        {
            (trial.IsMostlyRead || !draft.IsMapped ? checks : choices).Add(told);
        }

        var yield = choices.Count == 0 ? trial.Yield() : null;
        if (draft.IsMapped && yield is (var text, false))
        {
            choices.Add($"it gives what is not possible: {text}");
        }

        return draft with
        {
            Yield = yield?.Text,
        };
    }

    /// <summary>Of two sheets with the same cells, the later would win without a word.</summary>
    private static void NoteOverlaps(List<SourceDraft> drafts)
    {
        static IEnumerable<(string, Measure, int)> Cells(SourceDraft draft) =>
            draft
                .Trial.Reading!.Countries.SelectMany(country =>
                    country
                        .Tables.Select(table => (country.Country, table.Measure, table.Year))
                        .Concat(
                            country.Schedules.Select(schedule =>
                                (country.Country, (Measure)schedule.Quantity, schedule.Year)
                            )
                        )
                )
                .Distinct();
        var seen = new HashSet<(string, Measure, int)>();
        foreach (var draft in drafts)
        {
            if (seen.Overlaps(Cells(draft)))
            {
                draft.Choices.Add("an earlier sheet has the same years. Keep the one that is of the whole population");
            }

            seen.UnionWith(Cells(draft));
        }
    }

    /// <summary>Sheets that are named for years or for orders are one source.</summary>
    private static Role? SheetRole(List<UnknownTable> tables)
    {
        var names = tables.ConvertAll(table => table.Sheet ?? "");
        return names switch
        {
            [_, ..] when names.TrueForAll(TableSketch.IsYear) => Role.Year,
            _ when TableSketch.AreOrders(names)
                    && !names.TrueForAll(TableSketch.IsNumber)
                    && names.TrueForAll(name => BandLabels.Order(name, isParity: false) is not null) => Role.Order,
            _ => null,
        };
    }

    /// <summary>None if the file is refused, or is known to hold nothing for us.</summary>
    private static List<UnknownTable> UnknownTablesIn(InputFile file)
    {
        static bool IsUnknown(Table table) =>
            table.Head.Count > 0 && KnownLayouts.Recognise(table) is not Unusable { MayBeMapped: false };
        try
        {
            var tables = Containers.Read(file, (found, _) =>
                found
                    .Where(IsUnknown)
                    .Select(table => new UnknownTable(
                        found.Count > 1 ? table.File.Sheet : null,
                        table.Top(RowsLookedAt),
                        (table as CubeTable)?.Cube
                    ))
                    .ToList()
            );
            return tables.Count > 1 ? tables.FindAll(table => table.Sketches.Count > 0) : tables;
        }
        catch (RefusedInputException)
        {
            return [];
        }
    }

    private sealed record UnknownTable(string? Sheet, List<KeptRow> Rows, Cube? Cube)
    {
        public List<TableSketch> Sketches => field ??= TableSketch.AllOf(Rows);
    }
}
