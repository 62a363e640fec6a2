using static FertilityPipeline.Storage.ColumnSpec;

namespace FertilityPipeline.Engine;

/// <summary>A country's raw observations in the store, keyed by their content. They are the roots of the job graph.</summary>
internal static class ObservationArtifact
{
    public const string Folder = "observations";

    public static TableSchema Table { get; } = new("observations", 0, [Text("country"), Integer("year"), Text("quantity"), Text("order"), Integer("age"), Number("value")]);

    public static StoredObservations Store(CountryObservations observations, ArtifactStore store)
    {
        var address = $"{Folder}/{KeyOf(observations)}";
        if (!store.IsWhole(address))
        {
            Frame values = new(Table), quality = new(Tables.Quality);
            foreach (var schedule in observations.Schedules)
            {
                var (quantity, order) = (schedule.Quantity.ToString().ToLowerInvariant(), Figures.Label(schedule.Order));
                for (var age = 0; age < Ages.Count; age++)
                {
                    values.Add(observations.Country, schedule.Year, quantity, order, Ages.Youngest + age, AgeRows.Known(schedule.Values, age));
                }
            }

            foreach (var note in observations.Notes)
            {
                quality.AddNote(observations.Country, note);
            }

            var tables = new Dictionary<string, StoredFile> { [Table.Name] = store.Save(values), [Tables.Quality.Name] = store.Save(quality) };
            foreach (var rows in LifeCourseTables.Frames(observations.Country, observations.LifeCourse).Concat(RawTableRows.Of(observations)))
            {
                tables[rows.Schema.Name] = store.Save(rows);
            }

            store.Commit(new Artifact(StoreFormat.Version, address, observations.Country, Settings.None.All, [], [], tables));
        }

        return CountryPreparation.Outline(observations, address);
    }

    public static CountryObservations Read(JobContext job)
    {
        var rows = job.Read(Table);
        var schedules = AgeRows.Starts(rows).Select(row => new ObservedSchedule(
            Enum.Parse<Quantity>(rows.Text("quantity")[row], ignoreCase: true),
            rows.Integers("year")[row]!.Value,
            AgeRows.Order(rows.Text("order")[row]),
            AgeRows.Values(rows, "value", row) ?? [.. Enumerable.Repeat(double.NaN, Ages.Count)]));
        return RawTableRows.AddTo(new(job.Job.Country!, [.. schedules], [.. Tables.Notes(job.Read(Tables.Quality))]) { LifeCourse = LifeCourseTables.Read(job) }, job);
    }

    private static string KeyOf(CountryObservations observations)
    {
        using var key = new ContentKey();
        key.Add(observations.Country);
        foreach (var schedule in observations.Schedules)
        {
            key.Add([schedule.Year, (int)schedule.Quantity, schedule.Order?.Number ?? 0, schedule.Order?.IsOpen == true ? 1 : 0]);
            key.Add(schedule.Values);
        }

        foreach (var note in observations.Notes)
        {
            key.Add(Invariant($"{note.Year} {note.Check} {note.Severity} {note.Message}"));
        }

        LifeCourseTables.AddTo(key, observations.LifeCourse);
        RawTableRows.AddTo(key, observations);
        return key.Finish();
    }
}
