using FertilityPipeline.Sources.Cells;
using FertilityPipeline.Sources.Layouts.Mapped;
using FertilityPipeline.Sources.Tables;

namespace FertilityPipeline.Sources.Layouts;

/// <summary>An export of births from CDC WONDER, with its women if it has them.</summary>
internal sealed class WonderLayout : ILayout
{
    private const string Notes = "notes";
    private const int FirstProvisionalYear = 2020;

    /// <summary>From the finest to the widest. The newer databases add "of Residence".</summary>
    private static readonly string[] Places = ["county", "state", "hhs region", "census division", "census region"];

    /// <summary>The parameters of a query that leave no births out of its cells.</summary>
    private static readonly string[] HarmlessParameters =
    [
        "title",
        "group by",
        "show ",
        "calculate ",
        "population option",
        "rate options",
        "year",
        .. Places,
    ];

    public Recognition? Recognise(Table table)
    {
        if (table.Head.Find(IsHeader) is not { } header || Preset.IsDeclined(table.File.Mapping))
        {
            return null;
        }

        var labels = LabelsOf(header);
        var columns = new Dictionary<string, string?>
        {
            ["country"] = Places
                .SelectMany(place =>
                    labels.Where(name => Spaced(name) == place || Spaced(name) == $"{place} of residence")
                )
                .FirstOrDefault(),
            ["year"] = Array.Find(labels, name => name == "year"),
            ["age"] = Array.Find(labels, name => Spaced(name).Contains("age of mother", StringComparison.Ordinal)),
            ["order"] = Array.Find(labels, name => Spaced(name) == "live birth order"),
            ["births"] = "births",
            ["mid_year_population"] = Array.Find(header.Names, name => Spaced(name) == "female population"),
        };
        if (columns["age"] is null || (columns["year"] is null && !table.File.Mapping.Fixed.ContainsKey(Role.Year)))
        {
            return new Unusable("an export of CDC WONDER that is not grouped by both Year and Age of Mother");
        }

        var breakdowns = labels.Where(name =>
            !Places.Any(place => Spaced(name).StartsWith(place, StringComparison.Ordinal))
        );
        var mapping = new TableMapping
        {
            Columns = columns.Where(column => column.Value is not null).ToDictionary(one => one.Key, one => one.Value!),

            // A row of totals has a note, and leaves blank what it adds up.
            Where = new Dictionary<string, IReadOnlyList<string>> { [Notes] = [""] },
            Labels = OwnLabels(),
            Ignored = [.. header.Names.Except(breakdowns)],
            Missing = ["Not Available", "Not Applicable", "Suppressed", "Missing"],
        };
        var limits = LimitsOfQuery(table, header);
        void Finish(CountryCells country)
        {
            country.WithholdsSmallCounts = true;
            DropYearsWithoutTeenagers(country);
            limits.ForEach(limit =>
                country.Warn(
                    null,
                    "part_of_births",
                    $"The query of {table.File.ShortName} was limited by {CellText.Quote(limit)}, "
                        + "so its figures are of those births alone."
                )
            );
        }

        return new Preset("CDC WONDER", mapping) { Finish = Finish }.Of(table);
    }

    private static Dictionary<(Role, string), string> OwnLabels()
    {
        var labels = new Dictionary<(Role, string), string> { [(Role.Order, "not available")] = "unknown" };
        foreach (var order in (string[])["1st", "2nd", "3rd", "4th", "5th", "6th", "7th"])
        {
            labels[(Role.Order, $"{order} child born alive to mother")] = order;
        }

        // The running year has only some of its months.
        for (var year = FirstProvisionalYear; year < FirstProvisionalYear + 100; year++)
        {
            labels[(Role.Year, Invariant($"{year} (provisional and partial)"))] = TableMapping.Skip;
        }

        return labels;
    }

    /// <summary>An export may leave a withheld row out, and a table that starts at 20 would pass for whole.</summary>
    private static void DropYearsWithoutTeenagers(CountryCells country)
    {
        foreach (var year in country.Pending.DropYearsWithout(Measure.Births, new Band(15, 19)))
        {
            country.Warn(year, "part_of_births", "The births are left out, as those at 15-19 are withheld.");
        }
    }

    private static bool IsHeader(HeadLine line) => line.Has(Notes) && line.Has("births") && LabelsOf(line).Length > 0;

    /// <summary>Each has its code beside it, which is of no use: that of "Under 15 years" is 15.</summary>
    private static string[] LabelsOf(HeadLine header) =>
        [
            .. header
                .Names.Zip(header.Names.Skip(1))
                .Where(pair => Spaced(pair.Second) == $"{Spaced(pair.First)} code")
                .Select(pair => pair.First),
        ];

    /// <summary>R turns the spaces in a heading into points.</summary>
    private static string Spaced(string name) => name.Replace('.', ' ');

    /// <summary>From the notes below the table, such as "Marital Status: Unmarried".</summary>
    private static List<string> LimitsOfQuery(Table table, HeadLine header)
    {
        using var rows = table.RowsBelow(header);
        while (rows.Next() && rows[0].Text is not "Query Parameters:") { }

        var limits = new List<string>();
        while (limits.Count < InputLimits.ProblemsPerCountry && rows.Next() && rows[0].Text is not "---")
        {
            var parameter = rows[0].Text.ToString();
            var isHarmless = HarmlessParameters.Any(name =>
                parameter.StartsWith(name, StringComparison.OrdinalIgnoreCase)
            );
            if (parameter.Contains(':') && !isHarmless)
            {
                limits.Add(parameter);
            }
        }

        return limits;
    }
}
