using System.Globalization;
using FertilityPipeline.Demography;
using FertilityPipeline.Demography.Figures;
using FertilityPipeline.Demography.Preparation;
using FertilityPipeline.Engine.Configuration;
using FertilityPipeline.Sources;

namespace FertilityPipeline.Tests.Engine.Preparation;

/// <summary>Real files in other shapes than HFD's squares, against what their publishers compute from them.</summary>
public class PublishedFileTests
{
    [Fact]
    public void Frances_TFR_from_triangles_is_that_from_squares()
    {
        var (triangles, squares) = (
            Prepare("hfd-other/FRATNPbirthsTR.txt", "hfd-other/FRATNPexposTR.txt")[0],
            Prepare("hfd-other/FRATNPbirthsRR.txt", "hfd-other/FRATNPexposRR.txt")[0]
        );

        Gaps.AtMost(
            1e-6,
            "TFR",
            squares.Years.Select(year => year.All.Tfr!.Value),
            triangles.Years.Select(year => year.All.Tfr!.Value)
        );
        Assert.All(triangles.Years, year => Assert.Equal(Flag.LexisConverted, year.AllFlags));
    }

    [Fact]
    public void East_Germanys_births_by_age_reached_give_the_TFR_and_mean_age_of_its_squares()
    {
        var (reached, squares) = (
            EastGermany("birthsVVbo", "exposRR").RatesByYear(null),
            EastGermany("birthsRR", "exposRR").RatesByYear(null)
        );

        Gaps.AtMost(
            0.005,
            "TFR",
            reached.Keys.Select(year => squares[year].Total),
            reached.Values.Select(rates => rates.Total)
        );
        Gaps.AtMost(
            0.05,
            "mean age",
            reached.Keys.Select(year => squares[year].MeanAge!.Value),
            reached.Values.Select(rates => rates.MeanAge!.Value)
        );
    }

    [Fact]
    public void East_Germanys_triangles_give_its_cohorts_better_than_its_squares_do()
    {
        using var folder = new TempFolder();
        var published = File.ReadLines(Repository.Shared("data/hfd-east-germany-2019/published/DEUTEtfrVHbo.txt"))
            .Select(line => line.Split(' ', StringSplitOptions.RemoveEmptyEntries))
            .Where(cells => cells.Length == 13 && char.IsDigit(cells[0][0]) && cells[7] != ".")
            .ToDictionary(
                cells => int.Parse(cells[0], CultureInfo.InvariantCulture),
                cells => double.Parse(cells[7], CultureInfo.InvariantCulture)
            );
        var input = Repository.Shared("data/hfd-east-germany-2019/input");
        List<double> GapsOf(string name, params string[] sources)
        {
            Fertility.Run(
                sources[0],
                folder[name],
                [.. sources[1..], "--indicators", "ccf40", "--set", "projection.base_years=last"]
            );
            var ours = Fertility
                .Table(folder[name], "cohort")
                .Where(row => row["method"] == "observed" && row.Order == "all")
                .ToDictionary(row => row.Integer("cohort"), row => row.Value!.Value);
            return [.. published.Select(cohort => ours[cohort.Key] - cohort.Value)];
        }

        var (triangles, squares) = (
            GapsOf("all", input),
            GapsOf("squares", Path.Combine(input, "DEUTEbirthsRR.txt"), Path.Combine(input, "DEUTEexposRR.txt"))
        );

        Gaps.AtMost(0.002, "from triangles", triangles);
        Gaps.AtMost(0.05, "from squares", squares);
        Assert.True(triangles.Max(Math.Abs) < squares.Max(Math.Abs) / 2);
    }

    [Fact]
    public void Eurostats_births_and_population_give_its_own_TFR()
    {
        var lines = File.ReadLines(Repository.Shared("data/eurostat/estat_demo_frate.tsv"))
            .Select(line => line.Split('\t', StringSplitOptions.TrimEntries))
            .ToList();
        var published = (
            from cells in lines
            where cells[0].StartsWith("A,NR,TOTAL,COMPLET,", StringComparison.Ordinal)
            from cell in cells.Index().Skip(1)
            where cell.Item[0] != ':'
            select (
                (cells[0].Split(',')[^1], int.Parse(lines[0][cell.Index], CultureInfo.InvariantCulture)),
                double.Parse(cell.Item.Split(' ')[0], CultureInfo.InvariantCulture)
            )
        ).ToDictionary();
        var ours = Prepare("eurostat/estat_demo_fordagec_filtered_en.csv", "eurostat/demo_pjan.tsv.gz")
            .SelectMany(country =>
                country.RatesByYear(null).Select(year => ((country.Code, Year: year.Key), year.Value.Total))
            )
            .ToDictionary();

        // DE_TOT repeats Germany.
        var gaps = ours.Where(pair => pair.Key.Code != "DE_TOT")
            .ToDictionary(pair => pair.Key, pair => pair.Value - published[pair.Key]);
        var others = gaps.Where(pair => Math.Abs(pair.Value) > 0.005).ToList();
        TestContext.Current.TestOutputHelper!.WriteLine(
            Invariant($"{gaps.Count - others.Count} of {gaps.Count} within 0.005. The others:")
        );
        others.ForEach(pair =>
            TestContext.Current.TestOutputHelper.WriteLine(Invariant($"{pair.Key} {pair.Value:0.0000}"))
        );

        Assert.Equal(1.853, ours[("SE", 2016)], 0.0005);
        Assert.Equal(197, gaps.Count);
        Assert.InRange(gaps.Count - others.Count, 0.85 * 197, gaps.Count);
    }

    private static CountryData EastGermany(params string[] contents) =>
        Prepare([.. contents.Select(content => $"hfd-east-germany-2019/input/DEUTE{content}.txt")])[0];

    private static List<CountryData> Prepare(params string[] files) =>
        [
            .. SourceReader
                .Read([.. files.Select(file => new Source(Repository.Shared("data/" + file)))], new SourceFilter())
                .Countries.Select(country => FertilityAnalysis.Prepare(country, Settings.Default.Options).Country),
        ];
}
