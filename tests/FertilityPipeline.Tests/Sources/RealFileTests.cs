using System.Globalization;
using FertilityPipeline.Sources;
using static FertilityPipeline.Tests.Sources.Samples;

namespace FertilityPipeline.Tests.Sources;

public class RealFileTests
{
    [Fact]
    public void Births_over_exposures_give_HFDs_published_TFR()
    {
        var reading = Read(new Source(Repository.Shared("data/hfd-2014/input")));
        Assert.Equal((24, 0), (reading.Countries.Count, reading.Failed.Count));
        Assert.Empty(reading.Countries.SelectMany(c => c.Notes));
        Assert.Equal(15, reading.Countries.Count(c => c.Schedules.Any(s => s.Quantity == Quantity.Intensity)));

        var published = System
            .IO.File.ReadLines(Repository.Shared("data/hfd-2014/published/tfrRR.txt"))
            .Skip(3)
            .Select(line => line.Split(' ', StringSplitOptions.RemoveEmptyEntries))
            .ToDictionary(
                row => (row[0], int.Parse(row[1], CultureInfo.InvariantCulture)),
                row => double.Parse(row[2], CultureInfo.InvariantCulture)
            );
        foreach (var country in reading.Countries)
        {
            foreach (var year in country.Schedules.Where(s => s.Order is null).GroupBy(s => s.Year))
            {
                Assert.Equal(
                    published[(country.Country, year.Key)],
                    year.First().Values.Zip(year.Last().Values, (births, women) => births / women).Sum(),
                    0.00055
                );
            }
        }
    }

    [Fact]
    public void A_countrys_download_reads_the_same_as_a_folder_and_as_a_glob()
    {
        var folder = Repository.Shared("data/hfd-east-germany-2019/input");
        var country = One(new Source(folder));
        Assert.Empty(country.Notes);
        Assert.Equal("Births Exposure", country.Held(1995));
        Assert.Equal("Births Births1 Births2 Births3 Births4 Births5+ Exposure", country.Held(2009));

        // Shells sort by the locale, which may put birthsRRbo before birthsRR.
        foreach (
            var order in new[]
            {
                StringComparer.Ordinal,
                StringComparer.Create(CultureInfo.InvariantCulture, CompareOptions.IgnoreSymbols),
            }
        )
        {
            Assert.Equal(
                country.Everything(),
                One([.. Directory.GetFiles(folder).Order(order).Select(path => new Source(path))]).Everything()
            );
        }
    }

    [Fact]
    public void Other_vintages_are_read_whatever_the_number_of_threads()
    {
        Source[] sources =
        [
            new(Repository.Shared("data/hfd-other")),
            new(Repository.Shared("data/hfd-2014/published")),
        ];
        var (one, many) = (
            SourceReader.Read(sources, new SourceFilter(), threads: 1),
            SourceReader.Read(sources, new SourceFilter(), threads: 4)
        );
        Assert.Equal((6, 0), (one.Files.Count, one.Failed.Count));
        Assert.Equal(one.Countries.Select(c => c.Everything()), many.Countries.Select(c => c.Everything()));
        Assert.Equal(one.Skipped, many.Skipped);
    }
}
