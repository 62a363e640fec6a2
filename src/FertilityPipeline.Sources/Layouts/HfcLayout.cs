using FertilityPipeline.Demography;
using FertilityPipeline.Sources.Cells;
using FertilityPipeline.Sources.Files;
using FertilityPipeline.Sources.Merging;
using FertilityPipeline.Sources.Tables;

namespace FertilityPipeline.Sources.Layouts;

/// <summary>The Human Fertility Collection's rates. Of the sources that cover a year, one is taken whole, so that no schedule is a patchwork.</summary>
internal sealed class HfcLayout : ILayout
{
    private static readonly string[] Required = ["country", "year1", "year2", "collection", "refcode"];
    private static readonly string[] Subgroups = ["region", "urban", "origin"];

    /// <summary>From the most to the least preferred: HFD's harmonised rates, official statistics, the European Demographic Observatory.</summary>
    private static readonly string[] Collections = ["hfd", "stat", "ode"];

    private static readonly string[] Rates = ["asfr", "asfr1", "asfr2", "asfr3", "asfr3p", "asfr4", "asfr4p", "asfr5p"];

    /// <summary>The places in <see cref="Rates"/> of orders 1 to an open one, the most detailed first.</summary>
    private static readonly int[][] OrderSets = [[1, 2, 3, 5, 7], [1, 2, 3, 6], [1, 2, 4]];

    public Recognition? Recognise(InputFile file, FileHead head) => head.Lines.FirstOrDefault(line => Required.All(line.Has)) switch
    {
        null => null,
        var header when !(header.Has("asfr") && header.Has("age") && header.Has("ageint") && header.Has("agedef")) => new Unusable("an HFC file of totals, not of rates by age"),
        var header => new Readable(header.Has("asfr1") ? "HFC rates by order" : "HFC rates", header, (stream, encoding, cells) =>
        {
            var offers = new Dictionary<Offer, List<Row>>();
            new RecordTable(header, header.IndexOf("country"), null).Read(stream, encoding, cells, (row, country) => Collect(header, row, country, cells, offers));
            foreach (var rivals in offers.GroupBy(offer => (offer.Key.Country, offer.Key.Year)))
            {
                Choose([.. rivals]);
            }
        }),
    };

    private static void Collect(HeadLine header, Rows row, CountryCells country, FileCells cells, Dictionary<Offer, List<Row>> offers)
    {
        ReadOnlySpan<char> Cell(string name) => header.IndexOf(name) is { } index ? row[index] : [];
        if (YearLabel.Read(Cell("year1")) is not { Year: var year } || BandLabels.Age(Cell("age")) is not { IsSingle: true, First: var age }
            || !PrintedNumber.TryParse(Cell("ageint"), out var interval) || interval.Value is not (-99 or (>= 1 and <= 99)))
        {
            country.Fail(row.Line, "the row's Year1, Age or AgeInt is not a whole number within the limits. Download the file again.");
            return;
        }

        var definition = CellText.Name(Cell("agedef"));
        if (!cells.KeepsYear(year))
        {
            return;
        }

        if (!Cell("year1").SequenceEqual(Cell("year2")) || Subgroups.Any(name => !CellWords.IsMissing(Cell(name))) || definition is not ("acy" or "ardy"))
        {
            var note = new QualityNote(null, "rows_ignored", Severity.Info, $"Not read from {cells.File.ShortName}: rates of several years together, of part of the population, or by another definition of age.");
            country.Notes.AddRange(country.Notes.Contains(note) ? [] : [note]);
            return;
        }

        var values = new double[Rates.Length];
        for (var i = 0; i < Rates.Length; i++)
        {
            if (country.ReadValue(Cell(Rates[i]), Measure.Rate, Rates[i], row.Line, out values[i]) is { } fault)
            {
                country.Fail(row.Line, fault);
            }
        }

        var offer = new Offer(country, year, CellText.Name(Cell("collection")), Cell("refcode").ToString(), definition == "ardy", Cell("vitality") is not ("1" or ""), $"{Cell("sourcetype")} {Cell("note")}");
        var ages = interval.Value switch { -99 => Band.UpTo(age), 99 => Band.From(age), var width => new Band(age, age + (int)width - 1) };
        cells.CountCell();
        (offers.TryGetValue(offer, out var rows) ? rows : offers[offer] = []).Add(new Row(ages, values, row.Line));
    }

    private static void Choose(List<KeyValuePair<Offer, List<Row>>> rivals)
    {
        var (offer, rows) = rivals
            .OrderBy(rival => !IsWhole(rival.Value, 0))
            .ThenBy(rival => rival.Key.CountsOtherBirths)
            .ThenBy(rival => (uint)Array.IndexOf(Collections, rival.Key.Collection))
            .ThenBy(rival => rival.Key.AgeIsReached)
            .ThenByDescending(rival => rival.Key.Reference.Length)
            .ThenByDescending(rival => $"{rival.Key.Reference} {rival.Key.Collection} {rival.Key.Detail}", StringComparer.Ordinal)
            .First();
        var orders = Array.Find(OrderSets, set => set.All(column => IsWhole(rows, column))) ?? [];
        foreach (var row in rows)
        {
            for (var order = 0; order <= orders.Length; order++)
            {
                var place = new CellPlace(
                    Measure.Rate, offer.AgeIsReached ? Shape.AgeReached : Shape.Square, offer.Year, row.Ages, order == 0 ? Band.All : order == orders.Length ? Band.From(order) : Band.Of(order));
                if (offer.Country.Pending.Add(place, row.Values[order == 0 ? 0 : orders[order - 1]], row.Line) is { } fault)
                {
                    offer.Country.Fail(row.Line, fault);
                }
            }
        }

        if (rivals.Count > 1)
        {
            offer.Country.Notes.Add(new QualityNote(offer.Year, "source_chosen", Severity.Info, Invariant(
                $"Of {rivals.Count} schedules in {offer.Country.File.ShortName}, that of {CellText.Quote(offer.Reference)} (collection {CellText.Quote(offer.Collection.ToUpperInvariant())}) is used.")));
        }
    }

    private static bool IsWhole(List<Row> rows, int column) => Enumerable.Range(Ages.FirstRequired, Ages.LastRequired - Ages.FirstRequired + 1)
        .All(age => rows.Exists(row => row.Ages.Contains(Band.Of(age)) && !double.IsNaN(row.Values[column])));

    private sealed record Offer(CountryCells Country, int Year, string Collection, string Reference, bool AgeIsReached, bool CountsOtherBirths, string Detail);

    private sealed record Row(Band Ages, double[] Values, int Line);
}
