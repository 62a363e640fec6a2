using System.Text;
using FertilityPipeline.Sources.Cells;
using FertilityPipeline.Sources.Files;
using FertilityPipeline.Sources.Layouts;
using FertilityPipeline.Sources.Tables;
using FertilityPipeline.Sources.Tidying;

namespace FertilityPipeline.Sources.Reading;

/// <summary>What came of one file: it was <c>Read</c>, or is <c>Unusable</c>, or failed its country.</summary>
internal sealed record FileReading(
    InputFile File,
    SourceFile? Read,
    Unusable? Unusable,
    IReadOnlyList<CountryPart> Countries,
    IReadOnlyList<string> FilteredOut
)
{
    /// <summary>The sheets that were passed over in a workbook that was read.</summary>
    public IReadOnlyList<SkippedFile> SkippedSheets { get; init; } = [];
}

/// <summary>Reads one file. A workbook's sheets fill the same cells, as each may hold one age or one order.</summary>
internal static class FileReader
{
    public static FileReading Read(InputFile file, SourceFilter filter, int threads) =>
        Containers.Read(file, (tables, isWindows1252) => ReadTables(file, tables, filter, threads, isWindows1252));

    private static FileReading ReadTables(
        InputFile file,
        IReadOnlyList<Table> tables,
        SourceFilter filter,
        int threads,
        bool isWindows1252
    )
    {
        var recognised = tables.Select(table => (Table: table, As: KnownLayouts.Recognise(table))).ToList();
        List<(Table Table, T As)> Those<T>()
            where T : Recognition => [.. recognised.Where(one => one.As is T).Select(one => (one.Table, (T)one.As))];

        if (Those<Faulty>() is [var (broken, fault), ..])
        {
            var failed = new FileCells(broken.File, filter);
            var country = fault.Country ?? throw broken.File.Refusal(fault.Line, fault.Message);
            failed.Enter(country)?.Fail(fault.Line, fault.Message);
            return Tidy(file, failed, null, threads);
        }

        var (readable, unusable) = (Those<Readable>(), Those<Unusable>());
        if (readable.Count == 0)
        {
            return new FileReading(file, null, unusable.MaxBy(one => one.Table.Head.Count).As, [], []);
        }

        var (cells, sha256) = CellsOf(file, filter, readable);
        var kind = string.Join("; ", readable.Select(one => one.As.Kind).Distinct());
        if (isWindows1252)
        {
            kind += ", read as Windows-1252";
            WarnOfCodePage(cells.Kept, readable[0].Table, readable[0].As.Header);
        }

        var read = new SourceFile(file.Path, sha256, kind, [.. cells.Codes.Order(StringComparer.Ordinal)])
        {
            Rank = file.Rank,
            Parents = cells.Parents,
            DhsCodes = cells.DhsCodes,
        };
        var skippedSheets = unusable
            .Where(one => !one.Table.IsEmpty)
            .Select(one => new SkippedFile(one.Table.File.Path, one.As.Reason));
        return Tidy(file, cells, read, threads) with { SkippedSheets = [.. skippedSheets] };
    }

    private static (FileCells Cells, string Sha256) CellsOf(
        InputFile file,
        SourceFilter filter,
        List<(Table Table, Readable As)> readable
    )
    {
        var pointIsUsual = readable.TrueForAll(one => one.As.PointIsUsual);
        var cells = new FileCells(file, filter);
        var hashOfText = Fill(cells, readable);
        if (cells.SettleDecimalMarks(pointIsUsual) is { Count: > 0 } marks)
        {
            cells = new FileCells(file, filter) { SettledMarks = marks };
            hashOfText = Fill(cells, readable);
            cells.SettleDecimalMarks(pointIsUsual);
        }

        var (first, layout) = readable[0];
        if (cells.Codes.Count == 0 && layout.IfEmpty is { } emptiness)
        {
            throw file.Refusal(null, emptiness);
        }

        cells.File = readable.Count == 1 ? first.File : file;
        foreach (var country in cells.Kept.ToList())
        {
            country.Pending.Flush();
        }

        // The hash is that of the file as it lies, and not of what it packs.
        var textIsTheFile = first is TextTable && ReferenceEquals(first.File.Open, file.Open);
        return (cells, textIsTheFile ? hashOfText! : CheckedStream.Sha256Of(file));
    }

    /// <returns>The hash of the last table's bytes, if it is text.</returns>
    private static string? Fill(FileCells cells, List<(Table Table, Readable As)> readable)
    {
        string? hash = null;
        foreach (var (table, layout) in readable)
        {
            cells.File = table.File;
            using var rows = layout.TakesAllRows ? table.AllRows() : table.RowsBelow(layout.Header!);
            rows.MostColumns = layout.MostColumns;
            layout.Read(rows, cells);
            hash = rows.Finish();
        }

        return hash;
    }

    /// <summary>
    /// Not every country is told: an accent in one country's name must not change the others' observations.
    /// </summary>
    private static void WarnOfCodePage(IEnumerable<CountryCells> countries, Table table, HeadLine? header)
    {
        var touchesAll =
            table.File.Mapping.DescribesLayout
            || table.Head.Exists(line => line.Number <= header?.Number && !Ascii.IsValid(line.Text));
        foreach (var country in countries.Where(country => touchesAll || !Ascii.IsValid(country.Country)))
        {
            country.Warn(
                null,
                "encoding",
                $"{table.File.ShortName} is not UTF-8 and was read as Windows-1252. "
                    + "If a name looks wrong, give the source its 'encoding' in a pipeline file, or save it as UTF-8."
            );
        }
    }

    private static FileReading Tidy(InputFile file, FileCells cells, SourceFile? read, int threads)
    {
        var kept = cells.Kept.ToList();
        var parts = new CountryPart[kept.Count];
        Parallel.For(0, kept.Count, new ParallelOptions { MaxDegreeOfParallelism = threads }, i =>
            parts[i] = CountryPart.From(kept[i])
        );
        return new FileReading(file, read, null, parts, [.. cells.FilteredOut]);
    }
}
