using FertilityPipeline.Engine.Configuration;
using FertilityPipeline.Engine.Tables;

namespace FertilityPipeline.Reporting;

/// <summary>
/// Describes the columns of an export: those of a release's table, of its wide form, or of a stage's own table.
/// </summary>
internal static class ColumnNotes
{
    /// <summary>The catalogue's table for the indicators in this one.</summary>
    public static string KindOf(TableSchema table) =>
        table.Name == CohortTable.Schema.Name ? CohortTable.Schema.Name : PeriodTable.Schema.Name;

    public static ColumnNote? For(TableSchema table, string column)
    {
        if (ReleaseTables.Find(table.Name)?.NoteOf(column) is { } declared)
        {
            return declared;
        }

        if (Setting.Find(column) is not null)
        {
            return new("The value of this setting");
        }

        var (name, order, part) = WideTable.Split(column);
        if ((OfIndicator(table, name) ?? InAnyTable(name)) is not { } figure)
        {
            return InAnyTable(column);
        }

        if (part is not null)
        {
            var figureColumn = column[..^(part.Length + 1)];
            return new(
                $"{PeriodTable.Schema.NoteOf(part)!.Description}, for {figureColumn}",
                part == "flags" ? null : figure.Unit
            );
        }

        return order is null ? figure : figure with { Description = $"{figure.Description}. Order {order}" };
    }

    private static ColumnNote? OfIndicator(TableSchema table, string name) =>
        (Glossary.Find(KindOf(table), name) ?? Glossary.Find(CohortTable.Schema.Name, name)) is { } term
            ? new(term.Definition, term.Unit, term.Citation)
            : null;

    private static ColumnNote? InAnyTable(string column) =>
        ReleaseTables.All.Select(table => table.NoteOf(column)).FirstOrDefault(note => note is not null);
}
