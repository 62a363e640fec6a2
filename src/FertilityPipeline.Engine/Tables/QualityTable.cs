namespace FertilityPipeline.Engine.Tables;

/// <summary>What reading, preparation and the run did and found.</summary>
internal static class QualityTable
{
    public static ReleaseTable Schema { get; } =
        new(
            "quality",
            keys:
            [
                Field.Country,
                Field.Year.OrNull,
                Field.Text("check", "The check that made the note"),
                Field.Text("severity", "info, warning or error"),
                Field.Text("message", "What was found"),
            ],
            others: []
        )
        {
            InRun = InRun.Always,
            Merge = WithNotesOfRun,
        };

    public static Frame Of(string country, IEnumerable<QualityNote> notes)
    {
        var rows = new Frame(Schema);
        foreach (var note in notes)
        {
            rows.AddNote(country, note);
        }

        return rows;
    }

    /// <summary>
    /// Notes that a job over several countries hands on to this table. They are no table of the release.
    /// </summary>
    public static TableSchema HandedOn { get; } = new("notes", 0, Schema.Columns);

    public static IEnumerable<QualityNote> Read(Frame rows)
    {
        var (years, checks, severities, messages) = (
            rows.Integers("year"),
            rows.Text("check"),
            rows.Text("severity"),
            rows.Text("message")
        );
        return Enumerable
            .Range(0, rows.RowCount)
            .Select(row => new QualityNote(
                years[row],
                checks[row],
                Enum.Parse<Severity>(severities[row], ignoreCase: true),
                messages[row]
            ));
    }

    public static IEnumerable<RunNote> ReadWithCountries(Frame rows) =>
        Read(rows).Select((note, row) => new RunNote(rows.Text("country")[row], note));

    public static void AddNote(this Frame rows, string country, QualityNote note) =>
        rows.Add(country, note.Year, note.Check, note.Severity.ToString().ToLowerInvariant(), note.Message);

    private static Frame WithNotesOfRun(Frame rows, RunFacts run)
    {
        foreach (var (country, note) in run.Notes)
        {
            rows.AddNote(country, note);
        }

        return rows;
    }
}
