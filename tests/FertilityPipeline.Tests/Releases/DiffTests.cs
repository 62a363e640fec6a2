using FertilityPipeline.Engine.Revisions;

namespace FertilityPipeline.Tests.Releases;

public sealed class DiffTests : IDisposable
{
    private static readonly string[] Few = ["--indicators", "tfr,pf,gamma"];

    private readonly SmallDatabase _database = new();

    public void Dispose() => _database.Dispose();

    [Fact]
    public void EachPartIsTheDifferenceOfTwoRunsFromFiles()
    {
        string[] baseYear = ["--set", "projection.base_years=[2000]", "--indicators", "tfr,pf,ccf"];
        Dictionary<string, double?> Step(string name, params string[] options)
        {
            Fertility.Run(_database.Input, _database.Folder[name], [.. baseYear, .. options]);
            return Figures(_database.Folder[name]);
        }

        var old = _database.Run([.. baseYear, "--years", "1990-2000"]).Release;
        var first = Figures(_database.Out);
        _database.Scale("A,1998,", 1.04);
        var now = _database.Run([.. baseYear, "--nvr", "100"]).Release;
        Dictionary<string, double?>[] states =
        [
            first,
            Step("input", "--years", "1990-2000"),
            Step("years"),
            Figures(_database.Out),
        ];

        var diff = _database.Json("diff", old, now);

        Assert.Equal((diff.Release, now), (_database.Current("diff"), _database.Current()));
        var revisions = _database.Table("revisions").ToLookup(row => Key(row["table"], row, row["year"]));
        string[] causes = ["input", "years", "settings"];
        foreach (var key in states.SelectMany(state => state.Keys).Distinct())
        {
            var values = states.Select(state => state.GetValueOrDefault(key)).ToList();
            if (values.TrueForAll(value => value.HasValue))
            {
                var expected = causes
                    .Select((cause, step) => (cause, values[step + 1] - values[step]))
                    .Where(part => part.Item2 != 0);
                Assert.Equal(expected, revisions[key].Select(row => (row["cause"], row.Number("change"))));
            }

            Assert.All(revisions[key], row =>
                Assert.Equal((values[0], values[^1]), (row.Number("old"), row.Number("new")))
            );
            if (values[0].HasValue != values[^1].HasValue)
            {
                Assert.Equal(values[0].HasValue ? "withdrawn" : "added", Assert.Single(revisions[key])["status"]);
            }
            else
            {
                Assert.Equal(
                    (values[^1] - values[0]) ?? 0,
                    revisions[key].Sum(row => row.Number("change")!.Value),
                    1e-9
                );
            }
        }

        Assert.Equal(causes, revisions["period A 1998  pf all"].Select(row => row["cause"]));
        Assert.Equal(
            0.04 * first["period A 1998  tfr all"]!.Value,
            Assert.Single(revisions["period A 1998  tfr all"]).Number("change")!.Value,
            1e-3
        );
        Assert.Equal("years", Assert.Single(revisions["period B 2001  tfr all"])["cause"]);
        Assert.Contains(revisions.SelectMany(rows => rows), row => row["table"] == "cohort" && row["cause"] == "input");
        Assert.Equal(
            [
                "A,input,The observations of 1998 were revised.",
                "A,years,Added 2001.",
                "A,settings,smoothing.nvr: 30 → 100",
                "B,years,Added 2001.",
                "B,settings,smoothing.nvr: 30 → 100",
            ],
            _database.Table("revision_causes").Select(row => row.ToString())
        );
        Assert.Equal(
            revisions.Sum(rows => rows.Count()),
            _database
                .Table("revision_summary")
                .Sum(row => row.Integer("revised") + row.Integer("added") + row.Integer("withdrawn"))
        );
        Assert.Contains(
            "The largest revisions",
            _database.Do("diff", "previous").WithStatus(0).Out,
            StringComparison.Ordinal
        );
        Assert.Equal(diff.Release, _database.Current("diff"));
    }

    [Fact]
    public void ADroppedYearIsNotRevisedInput()
    {
        var old = _database.Run(Few).Release;
        _database.Edit("A,2001,", _ => null);
        _database.Json("diff", old, _database.Run(Few).Release);

        var rows = _database.Table("revisions");
        Assert.All(rows, row =>
            Assert.Equal(
                ("A", "years", row.Year == 2001 ? "withdrawn" : "revised"),
                (row.Country, row["cause"], row["status"])
            )
        );
        Assert.Contains(rows, row => row is { Year: 2000, Indicator: "pf" });
    }

    [Fact]
    public void CountriesAndIndicatorsInOneReleaseOnlyHaveTheirCause()
    {
        var narrow = _database.Run("--countries", "A", "--indicators", "tfr").Release;
        var wide = _database.Run(Few).Release;
        _database.Edit("B,", _ => null);
        var withoutB = _database.Run([.. Few, "--replace"]).Release;

        _database.Json("diff", narrow, wide);
        var added = _database.Table("revisions");
        Assert.All(added, row =>
            Assert.Equal(
                ("settings", "added", null, null),
                (row["cause"], row["status"], row.Number("old"), row.Number("change"))
            )
        );
        Assert.Equal(
            ["A gamma", "A pf", "B gamma", "B pf", "B tfr"],
            added.Select(row => $"{row.Country} {row.Indicator}").Distinct().Order(StringComparer.Ordinal)
        );

        _database.Json("diff", wide, withoutB);
        Assert.Equal(
            ["B input withdrawn"],
            _database
                .Table("revisions", "--countries", "A,B")
                .Select(row => $"{row.Country} {row["cause"]} {row["status"]}")
                .Distinct()
        );
    }

    [Fact]
    public void AStaleCountryMovesOnlyWithTheSettings()
    {
        var old = _database.Run(Few).Release;
        _database.Scale("B,1995,30,0,", -1);
        _database.Json("diff", old, _database.Try("run", [.. Few, "--nvr", "300"]).WithStatus(3).Release);

        var rows = _database.Table("revisions", "--countries", "B");
        Assert.NotEmpty(rows);
        Assert.All(rows, row =>
            Assert.True(row["cause"] == "settings" && row["new_flags"].Contains("stale", StringComparison.Ordinal))
        );
        Assert.Contains("stale in the new release", _database.Csv("revision_causes"), StringComparison.Ordinal);
    }

    [Fact]
    public void AnotherMethodIsTheRemainderAndLeavesTheOtherPartsAlone()
    {
        var old = _database.Run(Few).Release;
        _database.Scale("A,1998,", 1.04);
        var now = _database.Run(Few).Release;
        _database.Json("diff", old, now);
        var sameMethod = _database.Table("revisions").Select(row => row.Without("old")).ToList();

        _database.Json("diff", _database.AsIfByAnotherMethod(old, 0.25), now);

        var rows = _database.Table("revisions").ToLookup(row => row["cause"] == "method");
        Assert.Equal(sameMethod, rows[false].Select(row => row.Without("old")));
        Assert.Equal(_database.Table("period").Count(row => row.Value.HasValue), rows[true].Count());
        Assert.All(rows[true], row => Assert.Equal(0.25, row.Number("change")!.Value, 1e-12));
        Assert.Contains(
            "the stage table went from version 0",
            _database.Csv("revision_causes"),
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void WithoutTheOldObservationsTheRestIsMethodAndTheUserIsTold()
    {
        var old = _database.Run(Few).Release;
        var oldObservations = _database.Files("artifacts/observations");
        _database.Scale("A,1998,", 1.04);
        var now = _database.Run([.. Few, "--nvr", "100"]).Release;
        File.Delete(oldObservations.Single(file => File.ReadAllText(file).Contains("\"A\"", StringComparison.Ordinal)));

        Assert.Contains(
            "A: A step between the releases cannot be computed",
            _database.Json("diff", old, now).Error,
            StringComparison.Ordinal
        );

        var rows = _database
            .Table("revisions")
            .FindAll(row => row is { Country: "A", Year: 1998, Indicator: "pf", Order: "all" });
        Assert.Equal(["settings", "method"], rows.Select(row => row["cause"]));
        Assert.Equal(
            (rows[0].Number("new") - rows[0].Number("old"))!.Value,
            rows.Sum(row => row.Number("change")!.Value),
            1e-12
        );
    }

    [Fact]
    public void SweepsAreComparedSettingBySettingAndNeverWithARun()
    {
        var old = _database.Sweep("--nvr", "10,30").Release;
        _database.Scale("A,1998,", 1.04);
        _database.Json("diff", old, _database.Sweep("--nvr", "30,100").Release);

        Assert.Equal(
            [
                "smoothing.nvr=10 settings withdrawn",
                "smoothing.nvr=100 settings added",
                "smoothing.nvr=30 input revised",
            ],
            _database
                .Table("revisions")
                .Select(row => $"{row["setting"]} {row["cause"]} {row["status"]}")
                .Distinct()
                .Order(StringComparer.Ordinal)
        );
        Assert.Contains(
            "Compare two runs or two sweeps",
            _database.Do("diff", old, _database.Run(Few).Release).WithStatus(2).Error,
            StringComparison.Ordinal
        );
        Assert.Contains(
            "No figure changed",
            _database.Do("diff", "run", "run").WithStatus(0).Out,
            StringComparison.Ordinal
        );
        Assert.Empty(_database.Table("revisions"));
    }

    [Fact]
    public void PartsAddUpWhicheverStepsHaveNoValue()
    {
        var random = new Random(8);
        List<RevisionPart> parts = [];
        for (var gaps = 0; gaps < 1 << Attribution.States; gaps++)
        {
            double?[] values =
            [
                .. Enumerable
                    .Range(0, Attribution.States)
                    .Select(state => (gaps >> state & 1) == 1 ? default(double?) : random.NextDouble()),
            ];
            Attribution.Split(values, Attribution.Steps, parts);
            Assert.Equal((values[^1] - values[0]) ?? 0, parts.Sum(part => part.Change ?? 0), 1e-14);
            Assert.Equal(values[0] is null && values[^1] is null, parts.Count == 0);
        }

        Attribution.Split([1, 1, null, 1.5, 1.25, 1.25], Attribution.Steps, parts);
        Assert.Equal([new(Cause.Years, 0.5, "joint"), new(Cause.Settings, -0.25, "revised")], parts);
        Attribution.Split([1, 1, null, 2, null, null], Attribution.Steps, parts);
        Assert.Equal([new(Cause.Settings, null, "withdrawn")], parts);
    }

    private static string Key(string table, Row row, string year) =>
        $"{table} {row.Country} {year} {(table == "cohort" ? $"{row["cohort"]} {row["method"]}" : "")} "
        + $"{row.Indicator} {row.Order}";

    private static Dictionary<string, double?> Figures(string output) =>
        Fertility
            .Table(output, "period")
            .Select(row => (Key("period", row, row["year"]), row.Value))
            .Concat(Fertility.Table(output, "cohort").Select(row => (Key("cohort", row, row["base_year"]), row.Value)))
            .ToDictionary();
}
