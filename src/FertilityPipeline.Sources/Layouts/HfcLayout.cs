using FertilityPipeline.Demography;
using FertilityPipeline.Sources.Cells;
using FertilityPipeline.Sources.Layouts.Breakdowns;
using FertilityPipeline.Sources.Tables;

namespace FertilityPipeline.Sources.Layouts;

/// <summary>
/// The Human Fertility Collection's rates. Of the sources that cover a year, one is taken whole, so that no schedule is
/// a patchwork.
/// </summary>
internal sealed class HfcLayout : ILayout
{
    private static readonly string[] Required = ["country", "year1", "year2", "collection", "refcode"];
    private static readonly string[] RequiredForRates = ["asfr", "age", "ageint", "agedef"];
    private static readonly string[] Subgroups = ["region", "urban", "origin"];

    /// <summary>
    /// From the most to the least preferred: HFD's harmonised rates, official statistics, the European Demographic
    /// Observatory.
    /// </summary>
    private static readonly string[] Collections = ["hfd", "stat", "ode"];

    private static readonly string[] Rates = ["asfr", "asfr1", "asfr2", "asfr3", "asfr3p", "asfr4", "asfr4p", "asfr5p"];

    /// <summary>The places in <see cref="Rates"/> of orders 1 to an open one, the most detailed first.</summary>
    private static readonly int[][] OrderSets =
    [
        [1, 2, 3, 5, 7],
        [1, 2, 3, 6],
        [1, 2, 4],
    ];

    public Recognition? Recognise(Table table)
    {
        if (table.Head.Find(line => Required.All(line.Has)) is not { } header)
        {
            return null;
        }

        if (IsOfMen(table, header))
        {
            return new Unusable("HFC's rates of men; those of women are the ones read", IsOtherShape: true);
        }

        return RequiredForRates.All(header.Has)
            ? new Readable(header.Has("asfr1") ? "HFC rates by order" : "HFC rates", header, (rows, cells) =>
                Read(header, rows, cells)
            )
            {
                Columns = ColumnUse.None(header),
            }
            : new Unusable("an HFC file of totals, not of rates by age");
    }

    /// <summary>
    /// Nothing in the columns says so. The names of those files start with m_, and their ages run on to 59.
    /// </summary>
    private static bool IsOfMen(Table table, HeadLine header)
    {
        bool HasOldParents(HeadLine line) =>
            header.IndexOf("age") is { } age
            && header.IndexOf("asfr") is { } rate
            && PrintedNumber.TryParseWhole(line.Names.ElementAtOrDefault(age), out var years)
            && years > Ages.Oldest
            && PrintedNumber.TryParse(line.Names.ElementAtOrDefault(rate), out var number)
            && number.Value > 0;
        return table.File.ShortName.StartsWith("m_", StringComparison.Ordinal) || table.Head.Count(HasOldParents) > 1;
    }

    private static void Read(HeadLine header, Rows rows, FileCells cells)
    {
        var offers = new Dictionary<Offer, List<Row>>();
        RecordTable.Of(header, cells.File).Read(rows, cells, row => Collect(header, row, cells, offers));
        foreach (var rivals in offers.GroupBy(offer => (offer.Key.Country, offer.Key.Year)))
        {
            Choose([.. rivals]);
        }
    }

    private static void Collect(HeadLine header, CountryRow row, FileCells cells, Dictionary<Offer, List<Row>> offers)
    {
        ReadOnlySpan<char> Text(string name) => header.IndexOf(name) is { } index ? row[index].Text : [];

        if (
            YearLabel.Read(Text("year1")) is not { Year: var year }
            || AgesOf(Text("age"), Text("ageint")) is not { } ages
        )
        {
            row.Fail(
                "the row's Year1, Age or AgeInt is not a whole number within the limits. Download the file again."
            );
            return;
        }

        if (!cells.KeepsYear(year))
        {
            return;
        }

        var definition = CellText.Name(Text("agedef"));
        if (
            !Text("year1").SequenceEqual(Text("year2"))
            || Subgroups.Any(name => !CellWords.IsMissing(Text(name)))
            || definition is not ("acy" or "ardy")
        )
        {
            var note = new QualityNote(
                null,
                "rows_ignored",
                Severity.Info,
                $"Not read from {cells.File.ShortName}: "
                    + "rates of several years together, of part of the population, or by another definition of age."
            );
            if (!row.Country.Notes.Contains(note))
            {
                row.Country.Notes.Add(note);
            }

            return;
        }

        var values = Array.ConvertAll(Rates, name =>
            header.IndexOf(name) is { } index ? row.Value(index, ValueSort.Of(Measure.Rate)) ?? double.NaN : double.NaN
        );
        var offer = new Offer(
            row.Country,
            year,
            CellText.Name(Text("collection")),
            Reference: Text("refcode").ToString(),
            AgeIsReached: definition == "ardy",
            CountsOtherBirths: Text("vitality") is not ("1" or ""),
            Detail: $"{Text("sourcetype")} {Text("note")}"
        );
        cells.CountCell();
        (offers.GetValueOrDefault(offer) ?? (offers[offer] = [])).Add(new Row(ages, values, row.Line));
    }

    /// <summary>An interval of -99 or 99 is open at that end.</summary>
    private static Band? AgesOf(ReadOnlySpan<char> label, ReadOnlySpan<char> interval)
    {
        if (
            BandLabels.Age(label) is not { IsSingle: true, First: var age }
            || !PrintedNumber.TryParse(interval, out var width)
        )
        {
            return null;
        }

        return width.Value switch
        {
            -99 => Band.UpTo(age),
            99 => Band.From(age),
            >= 1 and < 99 => new Band(age, age + (int)width.Value - 1),
            _ => null,
        };
    }

    private static void Choose(List<KeyValuePair<Offer, List<Row>>> rivals)
    {
        var (offer, rows) = rivals
            .OrderBy(rival => !IsWhole(rival.Value, 0))
            .ThenBy(rival => rival.Key.CountsOtherBirths)
            .ThenBy(rival => (uint)Array.IndexOf(Collections, rival.Key.Collection))
            .ThenBy(rival => rival.Key.AgeIsReached)
            .ThenByDescending(rival => rival.Key.Reference.Length)
            .ThenByDescending(
                rival => $"{rival.Key.Reference} {rival.Key.Collection} {rival.Key.Detail}",
                StringComparer.Ordinal
            )
            .First();
        var orders = Array.Find(OrderSets, set => set.All(column => IsWhole(rows, column))) ?? [];
        var shape = offer.AgeIsReached ? Shape.AgeReached : Shape.Square;
        int[] columns = [0, .. orders];
        foreach (var row in rows)
        {
            foreach (var (order, column) in columns.Index())
            {
                var place = new CellPlace(
                    Measure.Rate,
                    shape,
                    offer.Year,
                    row.Ages,
                    CellPlace.OrderBand(order, open: orders.Length)
                );
                if (offer.Country.Pending.Add(place, row.Values[column], row.Line) is { } fault)
                {
                    offer.Country.Fail(row.Line, fault);
                }
            }
        }

        if (rivals.Count > 1)
        {
            offer.Country.Notes.Add(
                new QualityNote(
                    offer.Year,
                    "source_chosen",
                    Severity.Info,
                    Invariant(
                        $"Of {rivals.Count} schedules in {offer.Country.File.ShortName}, "
                            + $"that of {CellText.Quote(offer.Reference)} (collection "
                            + $"{CellText.Quote(offer.Collection.ToUpperInvariant())}) is used."
                    )
                )
            );
        }
    }

    private static bool IsWhole(List<Row> rows, int column) =>
        Enumerable
            .Range(Ages.FirstRequired, Ages.LastRequired - Ages.FirstRequired + 1)
            .All(age => rows.Exists(row => row.Ages.Contains(Band.Of(age)) && !double.IsNaN(row.Values[column])));

    private sealed record Offer(
        CountryCells Country,
        int Year,
        string Collection,
        string Reference,
        bool AgeIsReached,
        bool CountsOtherBirths,
        string Detail
    );

    private sealed record Row(Band Ages, double[] Values, int Line);
}
