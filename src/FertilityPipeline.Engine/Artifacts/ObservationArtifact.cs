using FertilityPipeline.Demography.Figures;
using FertilityPipeline.Engine.Configuration;
using FertilityPipeline.Engine.Jobs;
using FertilityPipeline.Engine.Tables;
using static FertilityPipeline.Storage.ColumnSpec;

namespace FertilityPipeline.Engine.Artifacts;

/// <summary>
/// A country's raw observations in the store, keyed by their content. They are the roots of the job graph.
/// </summary>
internal static class ObservationArtifact
{
    public const string Folder = "observations";

    public static TableSchema Table { get; } =
        new(
            "observations",
            0,
            [Text("country"), Integer("year"), Text("quantity"), Text("order"), Integer("age"), Number("value")]
        );

    /// <returns>Its address.</returns>
    public static string Store(CountryObservations observations, ArtifactStore store)
    {
        var address = $"{Folder}/{KeyOf(observations)}";
        if (!store.IsWhole(address))
        {
            var values = new Frame(Table);
            foreach (var schedule in observations.Schedules)
            {
                var (quantity, order) = (
                    schedule.Quantity.ToString().ToLowerInvariant(),
                    OrderLabel.Of(schedule.Order)
                );
                for (var age = 0; age < Ages.Count; age++)
                {
                    values.Add(
                        observations.Country,
                        schedule.Year,
                        quantity,
                        order,
                        Ages.Youngest + age,
                        AgeRows.Known(schedule.Values, age)
                    );
                }
            }

            var quality = QualityTable.Of(observations.Country, observations.Notes);
            var tables = new Dictionary<string, StoredFile>
            {
                [Table.Name] = store.Save(values),
                [QualityTable.Schema.Name] = store.Save(quality),
            };
            foreach (
                var rows in LifeCourseTables
                    .Frames(observations.Country, observations.LifeCourse)
                    .Concat(RawTableRows.Of(observations))
                    .Concat(MonthRows.Of(observations))
                    .Concat(InheritedRows.Of(observations))
            )
            {
                tables[rows.Schema.Name] = store.Save(rows);
            }

            store.Commit(
                new Artifact(StoreFormat.Version, address, observations.Country, Settings.None.All, [], [], tables)
            );
        }

        return address;
    }

    public static CountryObservations ReadObservations(this JobContext job) => Read(job.Job.Country!, job.Read);

    public static CountryObservations Read(string country, string address, ArtifactStore store) =>
        Read(country, table => store.Read(store.Get(address), table));

    private static CountryObservations Read(string country, Func<TableSchema, Frame> read)
    {
        var rows = read(Table);
        var schedules = AgeRows
            .Starts(rows)
            .Select(row => new ObservedSchedule(
                Enum.Parse<Quantity>(rows.Text("quantity")[row], ignoreCase: true),
                rows.Integers("year")[row]!.Value,
                OrderLabel.Parse(rows.Text("order")[row]),
                AgeRows.Values(rows, "value", row) ?? [.. Enumerable.Repeat(double.NaN, Ages.Count)]
            ));
        return new CountryObservations(country, [.. schedules], [.. QualityTable.Read(read(QualityTable.Schema))])
        {
            LifeCourse = LifeCourseTables.Read(read),
            Tables = RawTableRows.ReadTables(read(RawTableRows.Cells)),
            Marks = RawTableRows.ReadMarks(read(RawTableRows.Marks)),
            Months = MonthRows.Read(read(MonthRows.Table)),
            Inherited = InheritedRows.Read(read(InheritedRows.Table)),
        };
    }

    private static string KeyOf(CountryObservations observations)
    {
        using var key = new ContentKey();
        key.Add(observations.Country);
        foreach (var schedule in observations.Schedules)
        {
            key.Add([
                schedule.Year,
                (int)schedule.Quantity,
                schedule.Order?.Number ?? 0,
                schedule.Order?.IsOpen == true ? 1 : 0,
            ]);
            key.Add(schedule.Values);
        }

        foreach (var note in observations.Notes)
        {
            key.Add(Invariant($"{note.Year} {note.Check} {note.Severity} {note.Message}"));
        }

        LifeCourseTables.AddTo(key, observations.LifeCourse);
        RawTableRows.AddTo(key, observations);
        MonthRows.AddTo(key, observations);
        InheritedRows.AddTo(key, observations);
        return key.Finish();
    }
}
