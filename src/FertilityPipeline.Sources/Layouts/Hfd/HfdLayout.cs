using System.Globalization;
using FertilityPipeline.Sources.Files;
using FertilityPipeline.Sources.Layouts.LongTables;
using FertilityPipeline.Sources.Tables;

namespace FertilityPipeline.Sources.Layouts.Hfd;

/// <summary>The Human Fertility Database's files in any Lexis shape, pooled or of one country.</summary>
internal sealed class HfdLayout : ILayout
{
    public Recognition? Recognise(Table table)
    {
        var file = table.File;
        var name = HfdFileName.Parse(file.ShortName);
        foreach (var header in table.Head.Where(l => (l.Has("year") || l.Has("cohort")) && !l.Has("country")))
        {
            var title = table.TitleAbove(header);
            var isDated = title.Contains("Last modified", StringComparison.OrdinalIgnoreCase);
            var isOfCensus = isDated && title.Contains("census", StringComparison.OrdinalIgnoreCase);
            var others = header
                .Names.Index()
                .Where(c => c.Item is not ("" or "code" or "year" or "age" or "ardy" or "cohort"))
                .Where(c => !IsAddedBySaving(c.Item))
                .ToList();
            var values = others.Select(c => Column(c.Index, c.Item)).OfType<ValueColumn>().ToList();
            var hasAge = header.Has("age") || header.Has("ardy");

            // A CSV of ours may well be year,age,exposure, and Total alone could count anything.
            var isHfd =
                name is not null
                || isDated
                || header.Has("code")
                || header.IsSpaced
                || others.Any(c => c.Item is not ("exposure" or "total"));
            if (hasAge && values.Count > 0 && values.Count == others.Count && isHfd)
            {
                return name is { IsCensusBased: true } || isOfCensus
                    ? new Unusable("HFD's census-based variant; mi and exposRRpa are the ones read", IsOtherShape: true)
                    : Columns(header, values, name?.Country ?? file.Country);
            }

            // In a download, the period tables are HFD's results and must not displace its inputs.
            if (file.IsNamed && isDated && header.Has("year") && header.Has("x") && header.Has("m1x") && !isOfCensus)
            {
                return Columns(header, values, name?.Country ?? file.Country);
            }

            if (
                name is not { IsRead: true }
                && (
                    header.Has("popname")
                    || (isDated && header.IsSpaced && header.Names[0] is "code" or "year" or "cohort")
                )
            )
            {
                return new Unusable(
                    "published indicators or another table of HFD or HMD, not births, "
                        + "rates or exposures by year and age"
                );
            }
        }

        return null;
    }

    /// <summary>Row numbers from R or pandas, and the mark that R's HMDHFDplus puts in place of 55+.</summary>
    private static bool IsAddedBySaving(string name) =>
        name is "x" or "...1" or "unnamed: 0" or "index" or "openinterval";

    private static Recognition Columns(HeadLine header, List<ValueColumn> values, string? country)
    {
        var isPooled = header.Has("code");
        if (!isPooled && country is null)
        {
            return new Faulty(
                header.Number,
                "this HFD file has no Code column and its name starts with no country code. "
                    + "Restore its name (such as SWEbirthsRR.txt), or give its country in a pipeline file.",
                null
            );
        }

        var orders = values.Select(v => v.Order!.Value).Where(o => o > 0).Order().ToList();
        var open = values
            .Where(v => v.Name.Contains('p', StringComparison.Ordinal) && v.Order > 0)
            .Select(v => v.Order!.Value);
        var repeatsAColumn = !header.Has("x") && header.RepeatsAName();
        var hasEveryOrder =
            orders.SequenceEqual(Enumerable.Range(1, orders.Count)) && open.SequenceEqual(orders.TakeLast(1));
        if (repeatsAColumn || !hasEveryOrder || values.Exists(v => v.Quantity != values[0].Quantity))
        {
            return new Faulty(
                header.Number,
                "the header repeats or lacks a column: HFD's files hold one quantity, "
                    + "for every order up to an open one such as B5p. Download the file again.",
                isPooled ? null : country
            );
        }

        var kind =
            "HFD "
            + (values[0].Quantity, orders.Count > 0) switch
            {
                (Quantity.Births, var byOrder) => byOrder ? "births by order" : "births",
                (Quantity.Rate, var byOrder) => byOrder ? "rates by order" : "rates",
                (Quantity.Exposure, var byOrder) => byOrder ? "exposures by parity" : "exposures",
                _ => "intensities",
            };
        if (header.Has("cohort") || header.Has("ardy"))
        {
            var lexis = new HfdLexisTable(header, [.. values], country);
            return values[0].Quantity == Quantity.Intensity || (header.Has("ardy") && !header.Has("year"))
                ? new Unusable("HFD's intensities by cohort; those by year, mi, are the ones read", IsOtherShape: true)
                : new Readable($"{kind} ({lexis.ShapeName})", header, lexis.Read);
        }

        var layout = new LongTable(
            header,
            header.IndexOf("year")!.Value,
            (header.IndexOf("age") ?? header.IndexOf("x"))!.Value,
            [.. values]
        )
        {
            CountryColumn = header.IndexOf("code"),
            Country = country,
            HasEveryAge = true,
        };
        return new Readable(kind, header, layout.Read);
    }

    private static ValueColumn? Column(int index, string name)
    {
        var digits = string.Concat(name.Where(char.IsAsciiDigit));
        var number = digits.Length is 1 or 2 ? int.Parse(digits, CultureInfo.InvariantCulture) : -1;
        (Quantity Quantity, int Order)? meaning = (
            number < 0 ? name : name.Replace(digits, "#", StringComparison.Ordinal)
        ) switch
        {
            "total" => (Quantity.Births, 0),
            "asfr" => (Quantity.Rate, 0),
            "exposure" => (Quantity.Exposure, 0),
            "b#" or "b#p" when number > 0 => (Quantity.Births, number),
            "asfr#" or "asfr#p" when number > 0 => (Quantity.Rate, number),
            "m#x" or "m#px" when number > 0 => (Quantity.Intensity, number),
            "e#x" or "e#px" when number >= 0 => (Quantity.Exposure, number + 1),
            _ => null,
        };
        return meaning is { Order: <= InputLimits.HighestOrder } m
            ? new ValueColumn(index, name, m.Quantity, m.Order)
            : null;
    }
}
