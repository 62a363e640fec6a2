using System.Globalization;
using System.Text.RegularExpressions;
using FertilityPipeline.Sources.Cells;
using FertilityPipeline.Sources.Layouts.Mapped;
using FertilityPipeline.Sources.Tables;

namespace FertilityPipeline.Sources.Layouts;

/// <summary>The UN's World Population Prospects: the countries' estimated rates by age.</summary>
internal sealed partial class WppLayout : ILayout
{
    /// <summary>For a file that has lost its name, which alone tells the estimates from the projections.</summary>
    private const int LatestRevision = 2024;

    private const int LastProjectedYear = 2101;

    private static readonly string[] Required = ["locid", "time", "agegrp", "asfr"];

    public Recognition? Recognise(Table table)
    {
        if (table.Head.Find(line => Required.All(line.Has)) is not { } header || Preset.IsDeclined(table.File.Mapping))
        {
            return null;
        }

        if (!header.Has("iso3_code") || !header.Has("loctypename"))
        {
            return new Unusable(
                "a file of the World Population Prospects without ISO3_code and LocTypeName, "
                    + "as before its 2022 revision"
            );
        }

        var named = Revision().Match(table.File.ShortName);
        var revision = named.Success ? int.Parse(named.Groups[1].Value, CultureInfo.InvariantCulture) : LatestRevision;
        var where = new Dictionary<string, IReadOnlyList<string>> { ["LocTypeName"] = ["Country/Area"] };
        if (header.Has("variant"))
        {
            where["Variant"] = ["Medium"];
        }

        var mapping = new TableMapping
        {
            Columns = new Dictionary<string, string>
            {
                ["country"] = "ISO3_code",
                ["year"] = "Time",
                ["age"] = "AgeGrp",
                ["rate"] = "ASFR",
            },
            Where = where,
            Labels = Enumerable
                .Range(revision, LastProjectedYear - revision + 1)
                .ToDictionary(year => (Role.Year, Invariant($"{year}")), _ => TableMapping.Skip),
            Ignored = header.Names,
            Per = 1000,
        };
        var note = Invariant($"Of {table.File.ShortName}, the projections from {revision} on are not read.");
        void Finish(CountryCells country)
        {
            country.Notes.Add(new(null, "rows_ignored", Severity.Info, note));
            for (var year = 1950; year < revision; year++)
            {
                country.Raw.Mark(Measure.Rate, year, Marks.Estimated);
            }
        }

        return new Preset("World Population Prospects", mapping) { Finish = Finish }.Of(table);
    }

    [GeneratedRegex("WPP(20[0-9]{2})", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Revision();
}
