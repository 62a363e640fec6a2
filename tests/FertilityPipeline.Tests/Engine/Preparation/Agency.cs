using FertilityPipeline.Demography;
using FertilityPipeline.Demography.Preparation;
using FertilityPipeline.Engine.Configuration;
using FertilityPipeline.Sources;
using FertilityPipeline.Sources.Cells;
using FertilityPipeline.Sources.Files;
using FertilityPipeline.Sources.Merging;
using FertilityPipeline.Sources.Tidying;

namespace FertilityPipeline.Tests.Engine.Preparation;

/// <summary>Simulated files of one country, handed over cell by cell as a reader would.</summary>
internal sealed class Agency
{
    private readonly List<CountryCells> _files = [];
    private int _line;

    public Agency() => NextFile(rank: 0);

    public List<InputProblem> Problems { get; } = [];

    public RawCells Raw => _files[^1].Raw;

    public static IEnumerable<Band> FiveYearGroups =>
        Enumerable.Range(3, 7).Select(group => new Band(5 * group, (5 * group) + 4));

    public static IEnumerable<Band> SingleAges => Enumerable.Range(Ages.Youngest, Ages.Count).Select(Band.Of);

    /// <summary>A rate that is a normal curve, with a total of 1.8.</summary>
    public static double Rate(double exactAge) =>
        1.8 * Math.Exp(-Math.Pow((exactAge - 30) / 5, 2) / 2) / (5 * Math.Sqrt(2 * Math.PI));

    public Agency NextFile(int rank)
    {
        _files.Add(
            new FileCells(
                new InputFile(rank, $"file{_files.Count}.csv", null, () => Stream.Null),
                new SourceFilter()
            ).Enter("X")!
        );
        return this;
    }

    public Agency Add(Measure measure, int year, Band age, double value, Band? order = null, Shape shape = Shape.Square)
    {
        Raw.Add(measure, shape, year, age, order ?? Band.All, value, ++_line);
        return this;
    }

    public Agency Add(
        Measure measure,
        int year,
        IEnumerable<Band> ages,
        Func<int, double> atAge,
        Band? order = null,
        Shape shape = Shape.Square
    ) =>
        ages.Aggregate(this, (_, age) =>
            Add(
                measure,
                year,
                age,
                Enumerable.Range(age.First, Math.Min(age.Last, 99) - age.First + 1).Sum(atAge),
                order,
                shape
            )
        );

    public CountryObservations Read()
    {
        var parts = _files.ConvertAll(CountryPart.From);
        Problems.AddRange(parts.SelectMany(part => part.Problems));
        return CountryMerger.Merge("X", parts, Problems);
    }

    public (CountryData Country, List<QualityNote> Notes) Prepare()
    {
        var observations = Read();
        Assert.Empty(Problems);
        return FertilityAnalysis.Prepare(observations, Settings.Default.Options);
    }

    public YearData OnlyYear() => Assert.Single(Prepare().Country.Years);
}
