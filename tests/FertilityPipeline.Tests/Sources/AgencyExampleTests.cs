using FertilityPipeline.Engine.Pipelines;

namespace FertilityPipeline.Tests.Sources;

/// <summary>
/// The workbooks under pipelines/agency come from here. Delete them, and the first test writes them again.
/// </summary>
public class AgencyExampleTests
{
    private const int First = 1960;
    private const int Last = 2024;

    private static readonly string Folder = Path.Combine(Repository.Root, "pipelines");

    private static readonly Lazy<ILookup<(int Year, int Age), (double Births, double Women)>> Cells = new(() =>
        new Simulation(1, First, Last + 1)
            .Country(1)
            .Cells(30_000, noise: true)
            .ToLookup(cell => (cell.Year, cell.Age), cell => (cell.Births, cell.Exposure))
    );

    [Fact]
    public void The_example_runs_on_its_workbooks_and_gives_the_simulated_fertility()
    {
        foreach (
            var (name, sheets) in new[]
            {
                ("simulated-births.xlsx", Births()),
                ("simulated-population.xlsx", Population()),
            }
        )
        {
            if (
                Path.Combine(Directory.CreateDirectory(Path.Combine(Folder, "agency")).FullName, name) is var path
                && !File.Exists(path)
            )
            {
                File.WriteAllBytes(path, Xlsx.Of(sheets));
            }
        }

        using var output = new TempFolder();
        Fertility.Run(Path.Combine(Folder, "agency-refresh.yaml"), output.Root, "--indicators", "tfr,pf");
        var rows = Fertility.Table(output.Root, "period").FindAll(row => row.Order == "all");
        var tfr = rows.FindAll(row => row.Indicator == "tfr");
        Assert.Equal(Enumerable.Range(First, Last - First + 1), tfr.Select(row => row.Year));
        Assert.All(tfr, row =>
            Assert.Equal(
                Enumerable
                    .Range(15, 35)
                    .Sum(age =>
                        Cells.Value[(row.Year, age)].Sum(cell => cell.Births)
                        / ((Women(row.Year, age) + Women(row.Year + 1, age)) / 2)
                    ),
                row.Value!.Value,
                1e-9
            )
        );
        Assert.Contains("provisional", tfr[^1].Flags);
        Assert.NotNull(rows.Single(row => row is { Indicator: "pf", Year: 2015 }).Value);
    }

    [Fact]
    public void Init_drafts_the_examples_mapping()
    {
        using var folder = new TempFolder();
        Fertility
            .Call([
                "init",
                .. Directory.GetFiles(Path.Combine(Folder, "agency")),
                "--country",
                "Simulated",
                "--to",
                folder["p.yaml"],
            ])
            .WithStatus(0);
        CountryObservations Read(string pipeline) => Samples.One([.. PipelineFile.Read(pipeline).Sources]);
        Assert.Equal(Read(Path.Combine(Folder, "agency-refresh.yaml")).Cells(), Read(folder["p.yaml"]).Cells());
    }

    private static double Women(int year, int age) => Math.Round(Cells.Value[(year, age)].Sum(cell => cell.Women));

    private static Sheet[] Births()
    {
        List<object?[]> rows =
        [
            ["Live births by mother's age and birth order (SIMULATED DATA)"],
            [],
            ["Year", "Mother's age", "Birth order"],
            [null, null, "Total", "1st", "2nd", "3rd", "4th", "5th or higher", "Not stated"],
        ];
        List<string> merged = ["A3:A4", "B3:B4", "C3:I3"];
        for (var year = First; year <= Last; year++)
        {
            // One first birth in a hundred has lost its order.
            var ages = Enumerable
                .Range(15, 35)
                .Select(age => Cells.Value[(year, age)].Select(cell => cell.Births).ToArray())
                .Select(births =>
                    (double[])
                        [
                            births.Sum(),
                            births[0] - Math.Floor(births[0] / 100),
                            .. births[1..],
                            Math.Floor(births[0] / 100),
                        ]
                )
                .ToList();
            merged.Add(Invariant($"A{rows.Count + 1}:A{rows.Count + 1 + ages.Count}"));
            rows.Add([
                year == Last ? Invariant($"{year} (p)") : year,
                "Total",
                .. ages[0].Select((_, column) => (object)ages.Sum(age => age[column])),
            ]);
            rows.AddRange(ages.Select((births, index) => (object?[])[null, 15 + index, .. births.Cast<object>()]));
        }

        return
        [
            new(
                "Read me",
                [
                    ["Simulated data. None of these figures is real."],
                ]
            ),
            new("Births", [.. rows, [], ["(p) Provisional."], ["Source: a simulation"]], [.. merged]),
        ];
    }

    private static Sheet[] Population()
    {
        var years = Enumerable.Range(First, Last - First + 2).ToList();
        IEnumerable<object?[]> Rows(string sex, double ratio) =>
            Enumerable
                .Range(15, 35)
                .Select(age =>
                    (object?[])
                        [
                            age == 15 ? sex : null,
                            Invariant($"{age} years"),
                            .. years.Select(year => (object)Math.Round(ratio * Women(year, age))),
                        ]
                );
        return
        [
            new(
                "Population",
                [
                    ["Population on 1 January by sex and age (SIMULATED DATA)"],
                    [],
                    ["Sex", "Age", .. years.Cast<object>()],
                    .. Rows("Men", 1.04),
                    .. Rows("Women", 1),
                ]
            ),
        ];
    }
}
