using FertilityPipeline.Demography.Figures;
using FertilityPipeline.Engine.Artifacts;
using FertilityPipeline.Engine.Configuration;
using FertilityPipeline.Engine.Jobs;
using FertilityPipeline.Engine.Stages;
using FertilityPipeline.Engine.Tables;

namespace FertilityPipeline.Engine.Revisions;

/// <summary>
/// The observations between two releases: the old release's years, with the new release's values. It works on the
/// stored tables, so it serves every kind of observation that has a year.
/// </summary>
internal sealed class RevisedInput
{
    public const string Folder = "mixed";

    private readonly StoredObservations _old;
    private readonly StoredObservations _new;
    private readonly HashSet<int> _yearsCameOrWent = [];
    private readonly HashSet<int> _birthsCameOrWent;
    private readonly HashSet<int> _paritiesCameOrWent;
    private readonly HashSet<int> _eventsCameOrWent;
    private readonly SortedSet<int> _revisedYears = [];

    /// <exception cref="DamagedArtifactException">Either release's observations are lost.</exception>
    public RevisedInput(
        string country,
        StoredObservations old,
        StoredObservations now,
        Settings settings,
        ArtifactStore store
    )
    {
        (_old, _new) = (old, now);
        (_birthsCameOrWent, _paritiesCameOrWent) = (
            InOneOnly(old.Years, now.Years),
            InOneOnly(old.ParityYears, now.ParityYears)
        );
        _eventsCameOrWent =
            old.EventYears is null || now.EventYears is null ? [] : InOneOnly(old.EventYears, now.EventYears);
        Observations = old.Address == now.Address ? old : Mix(country, settings, store);
    }

    public StoredObservations Observations { get; }

    /// <summary>The years of the old release whose values differ.</summary>
    public IReadOnlyCollection<int> RevisedYears => _revisedYears;

    /// <summary>The years that only one release has, and of which it has monthly births.</summary>
    public IEnumerable<int> MonthlyYears { get; private set; } = [];

    private static HashSet<int> InOneOnly(IEnumerable<int> a, IEnumerable<int> b)
    {
        var years = a.ToHashSet();
        years.SymmetricExceptWith(b);
        return years;
    }

    private static Frame? Read(ArtifactStore store, Artifact artifact, string table)
    {
        if (!artifact.Tables.ContainsKey(table))
        {
            return null;
        }

        using var reader = new ParquetTableReader(table, store.Open(artifact, table));
        var rows = new Frame(reader.Schema);
        reader.AppendTo(rows);
        return rows;
    }

    private static ILookup<int?, int> RowsByYear(Frame rows) =>
        rows.Schema.IndexOf("year") >= 0 && rows.Integers("year") is var years
            ? Enumerable.Range(0, rows.RowCount).ToLookup(row => years[row])
            : Enumerable.Range(0, rows.RowCount).ToLookup(_ => (int?)null);

    private static bool AreEqual(Frame a, int rowA, Frame b, int rowB) =>
        a
            .Columns.Zip(b.Columns)
            .All(pair =>
                pair switch
                {
                    (TextColumn x, TextColumn y) => x[rowA] == y[rowB],
                    (IntegerColumn x, IntegerColumn y) => x[rowA] == y[rowB],
                    (NumberColumn x, NumberColumn y) => x[rowA] == y[rowB],
                    _ => false,
                }
            );

    private static bool IsOfParities(Frame rows, int row) =>
        rows.Schema.Name == ObservationArtifact.Table.Name
        && Enum.Parse<Quantity>(rows.Text("quantity")[row], ignoreCase: true) is var quantity
        && (
            quantity == Quantity.Intensity
            || (quantity == Quantity.Exposure && OrderLabel.Parse(rows.Text("order")[row]) is not null)
        );

    /// <summary>Births and other events may end in different years, and each gains its own.</summary>
    private bool ItsSeriesCameOrWent(string table, int year) =>
        _yearsCameOrWent.Contains(year)
        || (table is "events" or "durations" ? _eventsCameOrWent : _birthsCameOrWent).Contains(year);

    private StoredObservations Mix(string country, Settings settings, ArtifactStore store)
    {
        var (old, now) = (store.Get(_old.Address), store.Get(_new.Address));
        var tables = old
            .Tables.Keys.Union(now.Tables.Keys)
            .Where(table => table != QualityTable.Schema.Name)
            .Select(table => (Old: Read(store, old, table), New: Read(store, now, table)))
            .Select(pair =>
                (Old: pair.Old ?? new Frame(pair.New!.Schema), New: pair.New ?? new Frame(pair.Old!.Schema))
            )
            .ToList();

        // A year may hold women alone, such as the population on the first day after the last births.
        _yearsCameOrWent.UnionWith(
            InOneOnly(
                tables.SelectMany(pair => RowsByYear(pair.Old)).Select(year => year.Key).OfType<int>(),
                tables.SelectMany(pair => RowsByYear(pair.New)).Select(year => year.Key).OfType<int>()
            )
        );
        MonthlyYears = tables
            .Where(pair => pair.New.Schema.Name == MonthRows.Table.Name)
            .SelectMany(pair => RowsByYear(pair.Old).Concat(RowsByYear(pair.New)))
            .Select(year => year.Key!.Value)
            .Intersect(_yearsCameOrWent)
            .Order();
        var files = tables.ToDictionary(pair => pair.New.Schema.Name, pair => store.Save(Mix(pair.Old, pair.New)));
        if (_yearsCameOrWent.Count + _birthsCameOrWent.Count + _paritiesCameOrWent.Count + _eventsCameOrWent.Count == 0)
        {
            return _new;
        }

        // Notes change no figure. With the old ones, a mix in which nothing was revised is the old observations, whose
        // jobs are stored.
        files[QualityTable.Schema.Name] = old.Tables[QualityTable.Schema.Name];
        var address = $"{Folder}/{ContentKey.Of(files.SelectMany(file => new[] { file.Key, file.Value.Sha256 }))}";
        store.Commit(new Artifact(StoreFormat.Version, address, country, Settings.None.All, [], [], files));
        var mixed = ObservationArtifact.Read(country, address, store);
        return Outline.Of(mixed, ObservationArtifact.Store(mixed, store), settings, store).Observations;
    }

    private Frame Mix(Frame old, Frame now)
    {
        if (!old.Schema.Columns.SequenceEqual(now.Schema.Columns))
        {
            throw new BadCountryException(
                $"The two releases store the observations' table {now.Schema.Name} in different forms."
            );
        }

        var (oldRows, newRows) = (RowsByYear(old), RowsByYear(now));
        var mixed = new Frame(now.Schema);
        foreach (var year in oldRows.Concat(newRows).Select(rows => rows.Key).Distinct().Order())
        {
            var (isOld, hasOldParities) = year is { } known
                ? (ItsSeriesCameOrWent(now.Schema.Name, known), _paritiesCameOrWent.Contains(known))
                : default;
            bool StaysOld(Frame rows, int row) => isOld || (hasOldParities && IsOfParities(rows, row));
            int[] taken = [.. newRows[year].Where(row => !StaysOld(now, row))],
                replaced = [.. oldRows[year].Where(row => !StaysOld(old, row))];
            mixed.Append(now, taken);
            mixed.Append(old, [.. oldRows[year].Except(replaced)]);
            if (
                year is not null
                && (
                    taken.Length != replaced.Length
                    || !replaced.Zip(taken).All(rows => AreEqual(old, rows.First, now, rows.Second))
                )
            )
            {
                _revisedYears.Add(year.Value);
            }
        }

        return mixed;
    }
}
