namespace FertilityPipeline.Reporting;

/// <summary>The indicators that an export's rows have named so far, so that its notes define just those.</summary>
internal sealed class UsedTerms
{
    private readonly HashSet<(string Table, string Name)> _seen = [];

    public IEnumerable<Term> Indicators =>
        _seen
            .Select(seen => Glossary.Find(seen.Table, seen.Name))
            .OfType<Term>()
            .OrderBy(term => term.Name, StringComparer.Ordinal);

    public Frame Note(Frame rows)
    {
        if (rows.Schema.IndexOf("indicator") >= 0)
        {
            var (names, kinds) = (
                rows.Text("indicator"),
                rows.Schema.IndexOf("table") >= 0 ? rows.Text("table") : null
            );
            var kind = ColumnNotes.KindOf(rows.Schema);
            for (var row = 0; row < rows.RowCount; row++)
            {
                _seen.Add((kinds?[row] ?? kind, names[row]));
            }
        }

        return rows;
    }
}
