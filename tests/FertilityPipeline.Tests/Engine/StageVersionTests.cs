using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using FertilityPipeline.Engine.Runs;
using FertilityPipeline.Storage;

namespace FertilityPipeline.Tests.Engine;

/// <summary>
/// Stored results are reused for as long as the stages' versions stay the same, so a result may not change unless a
/// version does: that of its stage, or of one that it reads from.
/// </summary>
public class StageVersionTests
{
    private const string Update = "UPDATE_FINGERPRINTS=1 tests/run --filter StageVersion";

    private const string Header = $"""
        # What each stage makes of simulated data. After raising a stage's Version, run: {Update}
        # Do the same after a merge conflict here. If only the test's input has changed, delete this file first.
        # Lines that start with "forms:" or "refit:" are of the inputs in SimulatedForms.cs.
        # stage/table, the versions that it rests on, rows, a hash of its text, a weighted sum of its numbers
        """;

    private static readonly string RecordPath = Path.Combine(
        Repository.Root,
        "tests/FertilityPipeline.Tests/Engine/stage-fingerprints.txt"
    );

    [Fact]
    public void A_stages_results_change_only_with_its_version()
    {
        List<Fingerprint> now = [.. OfSingleAges(), .. OfOtherForms(), .. OfRefitting()];
        var recorded = (File.Exists(RecordPath) ? File.ReadAllLines(RecordPath) : [])
            .Select(Fingerprint.Parse)
            .OfType<Fingerprint>()
            .ToList();

        // A table that a stage gains is a change too: its stored results would lack it.
        static string StageOf(Fingerprint print) => print.Name.Split('/')[0];
        var unversioned = now.Where(print =>
                recorded.Exists(old => StageOf(old) == StageOf(print) && old.Versions == print.Versions)
                && !recorded.Exists(print.Matches)
            )
            .Select(print => print.Name)
            .ToList();
        Assert.True(
            unversioned.Count == 0,
            $"The results of {string.Join(", ", unversioned)} have changed. "
                + $"If that is meant, raise the Version of the first such stage and run: {Update}"
        );

        if (Environment.GetEnvironmentVariable("UPDATE_FINGERPRINTS") == "1")
        {
            File.WriteAllLines(
                RecordPath,
                [Header, .. now.Select(print => (recorded.Find(print.Matches) ?? print).ToString())]
            );
            return;
        }

        Assert.True(
            now.Count == recorded.Count && now.TrueForAll(print => recorded.Exists(print.Matches)),
            $"Stages or versions have changed. Run: {Update}"
        );
    }

    private static List<Fingerprint> OfSingleAges()
    {
        using var folder = new TempFolder();
        folder.Write("simulated.csv", SimulatedInput());
        var pipeline = folder.Write(
            "pipeline.yaml",
            """
            sources: [simulated.csv]
            projection: {base_years: [1990, 2000]}
            scenarios: {own: {gamma: [0.1, 0], delta: 0.002}}
            countries:
              B: {table: {convention: hfd}, uncertainty: {draws: 5}, breaks: [{year: 1997, reason: Simulated}]}
              C: {table: {convention: half-year, open_parity: 2}, adjustment: {variance: false}}
            """
        );
        var output = folder["out"];
        Fertility.Run(pipeline, output);
        Fertility.Sweep(pipeline, output, "--nvr", "10,100", "--indicators", "tfr,gamma,pf,childless");
        Fertility.Call("backtest", pipeline, "--out", output).WithStatus(0);
        return Measure(output, prefix: "");
    }

    private static List<Fingerprint> OfOtherForms()
    {
        using var folder = new TempFolder();
        var (pipeline, output) = (SimulatedForms.WriteTo(folder), folder["out"]);
        Fertility.Run(pipeline, output);
        Fertility.Sweep(pipeline, output, "--nvr", "10,100", "--indicators", "tfr,pf,ccf40,padtfr,tfmr_star,e0");
        Fertility.Call("backtest", pipeline, "--out", output).WithStatus(0);
        return Measure(output, prefix: "forms:");
    }

    private static List<Fingerprint> OfRefitting()
    {
        using var folder = new TempFolder();
        Fertility
            .Call("backtest", folder.Write("rates.csv", SimulatedForms.SixCountries()), "--out", folder["out"])
            .WithStatus(0);
        Assert.Contains(Fertility.Table(folder["out"], "best_constants"), row => row.Integer("fitted_on") == 5);
        return Measure(folder["out"], prefix: "refit:");
    }

    private static List<Fingerprint> Measure(string output, string prefix)
    {
        var store = new ArtifactStore(ObjectStores.Open(output));
        string VersionsOf(IEnumerable<string> addresses)
        {
            var seen = addresses.ToHashSet();
            for (var next = seen.ToList(); next.Count > 0; )
            {
                next = [.. next.SelectMany(address => store.Get(address).Inputs).Where(seen.Add)];
            }

            return string.Join(
                ',',
                AllStages
                    .List.Where(stage => seen.Any(address => Artifact.StageOf(address) == stage.Name))
                    .Select(stage => Invariant($"{stage.Name}{stage.Version}"))
            );
        }

        return
        [
            .. from kind in new[] { "run", "sweep", "backtest" }
            from artifact in new ReleaseStore(store.Files).Current(kind)?.Artifacts ?? []
            let stage = Artifact.StageOf(artifact.Address)
            where AllStages.List.Any(known => known.Name == stage)
            from table in artifact.Tables.Keys
            group (Kind: kind, artifact.Address) by (Stage: stage, Table: table) into made
            let first = made.First().Kind
            select Fingerprint.Of(
                $"{prefix}{made.Key.Stage}/{made.Key.Table}",
                VersionsOf(made.Where(job => job.Kind == first).Select(job => job.Address)),
                Fertility.Csv(output, made.Key.Table, "--stage", made.Key.Stage, "--release", first)
            ),
        ];
    }

    /// <summary>
    /// Whole numbers from plain arithmetic, which every processor gives alike. B and C are short, and C has a gap.
    /// </summary>
    private static string SimulatedInput() =>
        "country,year,age,parity,births,exposure\n"
        + string.Concat(
            from country in new[] { (Code: "A", From: 1962), (Code: "B", From: 1988), (Code: "C", From: 1986) }
            from year in Enumerable.Range(country.From, 2001 - country.From)
            where (country.Code, year) != ("C", 1993)
            from age in Enumerable.Range(15, 35)
            from parity in Enumerable.Range(0, 4)
            let mothers = Math.Clamp((age - 17) / 20.0, 0, 0.85)
            let women = Math.Round(50_000 * (parity == 0 ? 1 - mothers : mothers * (0.55 - (0.11 * parity))))
            let distance = (age - 27 - (2 * parity) - (0.08 * (year - 1980))) / 12
            let bell = Math.Max(0, 1 - (distance * distance))
            let births = Math.Round(
                women
                    * bell
                    * bell
                    * 0.16
                    / (1 + (parity * parity / 2.0))
                    * (1 + ((year * age * (parity + 3) % 11) / 200.0))
            )
            select Invariant($"{country.Code},{year},{age},{parity},{births},{women}\n")
        );

    private sealed record Fingerprint(string Name, string Versions, string Shape, double Sum)
    {
        /// <summary>
        /// Far above what the last bits of all cells add up to, and far below a change in one printed figure.
        /// </summary>
        private const double Tolerance = 1e-6;

        public static Fingerprint? Parse(string line) =>
            line.Split(' ') is [not "#", _, _, _, _] cells && cells[0].Contains('/', StringComparison.Ordinal)
                ? new(
                    cells[0],
                    cells[1],
                    $"{cells[2]} {cells[3]}",
                    double.Parse(cells[4], CultureInfo.InvariantCulture)
                )
                : null;

        /// <summary>
        /// Rounding each number would fail whenever one lies at a rounding edge, so they are summed with weights that
        /// depend on their place.
        /// </summary>
        public static Fingerprint Of(string name, string versions, string csv)
        {
            // How many steps a solver takes, and where it stops, depends on the last bits.
            var columns = csv[..csv.IndexOf('\n', StringComparison.Ordinal)]
                .Split(',')
                .Except(["iterations", "residual"])
                .ToList();
            var rows = Row.Parse(csv);
            var (text, sum, weights) = (new StringBuilder(string.Join(',', columns)), 0.0, new Random(1));
            foreach (var cell in rows.SelectMany(row => columns.Select(column => row[column])))
            {
                var isNumber = double.TryParse(cell, CultureInfo.InvariantCulture, out var number);
                text.Append(isNumber ? "#" : cell).Append(',');
                sum += isNumber ? Math.Asinh(number) * (0.5 + weights.NextDouble()) * ((2 * weights.Next(2)) - 1) : 0;
            }

            return new(
                name,
                versions,
                Invariant(
                    $"{rows.Count} "
                        + $"{Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(text.ToString())))[..8]}"
                ),
                sum
            );
        }

        public bool Matches(Fingerprint other) =>
            this with { Sum = 0 } == other with { Sum = 0 } && Math.Abs(Sum - other.Sum) < Tolerance;

        public override string ToString() => Invariant($"{Name} {Versions} {Shape} {Sum:F7}");
    }
}
