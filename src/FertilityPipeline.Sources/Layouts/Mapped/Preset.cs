using FertilityPipeline.Sources.Cells;
using FertilityPipeline.Sources.Tables;

namespace FertilityPipeline.Sources.Layouts.Mapped;

/// <summary>A mapping that a publisher's layout supplies. The source's own keys add to it, and win over it.</summary>
/// <param name="Publisher">For the kind of the file, as in "CDC WONDER table of births".</param>
/// <param name="Mapping">Its columns, rows, labels, marks and unit.</param>
internal sealed record Preset(string Publisher, TableMapping Mapping)
{
    /// <summary>Is called for each country once the rows are read.</summary>
    public Action<CountryCells>? Finish { get; init; }

    /// <summary>Whether the source says itself where its values stand, and so wants no preset.</summary>
    public static bool IsDeclined(TableMapping own) =>
        own.Across.Count > 0 || own.Columns.Keys.Any(name => ValueKind.Named(name) is not null);

    public Recognition? Of(Table table)
    {
        var file = table.File with { Mapping = Under(table.File.Mapping), IsNamed = true };
        var recognised = MappedLayout.Of(table, file);
        if (recognised is not Readable mapped)
        {
            return recognised;
        }

        void Read(Rows rows, FileCells cells)
        {
            cells.File = file;
            mapped.Read(rows, cells);
            cells.Kept.ToList().ForEach(country => Finish?.Invoke(country));
        }

        return mapped with
        {
            Kind = $"{Publisher} {mapped.Kind}",
            Read = Read,
        };
    }

    private TableMapping Under(TableMapping own)
    {
        var mapped = own.Columns.Values.Select(name => TableMapping.Key(name)).ToHashSet();
        bool IsFree(string heading) => !mapped.Contains(TableMapping.Key(heading));
        var columns = Mapping.Columns.Where(column =>
            IsFree(column.Value) && !own.Fixed.Keys.Any(role => TableMapping.NameOf(role) == column.Key)
        );
        var filters = Mapping.Where.Where(filter => IsFree(filter.Key));
        return own with
        {
            Columns = own.Columns.UnionBy(columns, column => column.Key).ToDictionary(),
            Where = own.Where.UnionBy(filters, filter => TableMapping.Key(filter.Key)).ToDictionary(),
            Labels = own.Labels.UnionBy(Mapping.Labels, label => label.Key).ToDictionary(),
            Ignored = [.. own.Ignored, .. Mapping.Ignored],
            Missing = [.. own.Missing, .. Mapping.Missing],
            Per = own.Per == 1 ? Mapping.Per : own.Per,
            AgeIsReached = own.AgeIsReached ?? Mapping.AgeIsReached,
        };
    }
}
