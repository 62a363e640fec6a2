using FertilityPipeline.Engine.Configuration;

namespace FertilityPipeline.Engine.Pipelines;

/// <summary>Reads one entry under <c>sources</c>: where the data are, and how to read them.</summary>
internal static class SourceEntry
{
    private static readonly string[] Places = ["path", "url", "eurostat", "hfd", "simulate"];
    private static readonly string[] DownloadKeys = ["server", "attempts", "timeout", "snapshot"];

    public static IReadOnlyList<string> Keys { get; } =
    [.. Places, "country", "dates", .. DownloadKeys, .. MappingEntry.Keys];

    public static Source Read(YamlValue entry, Func<YamlValue, string> resolve)
    {
        if (!entry.IsMapping)
        {
            return At(entry, resolve);
        }

        var fields = entry.Fields([.. Keys]);
        var place = Places.Where(fields.ContainsKey).ToList() is [var only]
            ? fields[only]
            : throw entry.Origin.Refuse($"A source needs a path, or else one of {string.Join(", ", Places[1..])}.");
        if (place.Name == "simulate")
        {
            return fields.Count == 1
                ? place
                    .Fields([.. Simulation.Keys])
                    .Values.Aggregate(new Simulation(), (simulation, field) =>
                        simulation.With(field.Name, field.Text, field.Origin)
                    )
                    .AsSource()
                : throw entry.Origin.Refuse("A simulated source takes no path or country.");
        }

        var source =
            place.Name == "path" ? At(place, resolve) : Of(DownloadOf(place, fields.GetValueOrDefault("server")));
        if (
            DownloadKeys.FirstOrDefault(key =>
                fields.ContainsKey(key)
                && (source.Download is null || (key == "server" && source.Download.Service == Service.Plain))
            ) is
            { } stray
        )
        {
            throw fields[stray]
                .Origin.Refuse($"'{stray}' has no meaning for a source given by {place.Name}. Remove it.");
        }

        var histories = HistorySource.Read(fields);
        if (
            histories is not null
            && MappingEntry
                .Keys.Except(["columns", "missing", "encoding", "sheet", "decimal", "labels", "group"])
                .FirstOrDefault(fields.ContainsKey)
                is { } misplaced
        )
        {
            throw fields[misplaced].Origin.Refuse($"'{misplaced}' has no meaning for birth histories. Remove it.");
        }

        return source with
        {
            Country = fields.GetValueOrDefault("country")?.Text,
            Download = source.Download is { } download ? Tuned(download, fields) : null,
            Histories = histories,
            Mapping = histories is null ? MappingEntry.Read(fields) : HistorySource.TableOf(fields),
        };
    }

    /// <summary>A SOURCE on the command line.</summary>
    public static Source Of(string argument) =>
        IsAddress(argument) ? Of(Download.Plain(Address(argument, new Origin("SOURCE")))) : new Source(argument);

    private static bool IsAddress(string text) =>
        text.StartsWith("https://", StringComparison.OrdinalIgnoreCase)
        || text.StartsWith("http://", StringComparison.OrdinalIgnoreCase);

    private static Source Of(Download download) => new(download.Name) { Download = download };

    private static Source At(YamlValue place, Func<YamlValue, string> resolve) =>
        IsAddress(place.Text) ? Of(Download.Plain(Address(place.Text, place.Origin))) : new Source(resolve(place));

    /// <summary>The text is not repeated, as it may hold a password.</summary>
    private static Uri Address(string text, Origin origin)
    {
        try
        {
            return Download.ParseAddress(text);
        }
        catch (FormatException expected)
        {
            throw origin.Refuse($"This address cannot be used. Give {expected.Message}.");
        }
    }

    private static Download DownloadOf(YamlValue place, YamlValue? server)
    {
        Uri Server(string usual) => server is null ? new Uri(usual) : Address(server.Text, server.Origin);
        return place.Name switch
        {
            "eurostat" => place.Parse(query => Download.Eurostat(Server(Download.EurostatServer), query)),
            "hfd" => place.Parse(file => Download.Hfd(Server(Download.HfdServer), file)),
            _ => Download.Plain(Address(place.Text, place.Origin)),
        };
    }

    private static Download Tuned(Download download, Dictionary<string, YamlValue> fields) =>
        download with
        {
            Attempts = fields.GetValueOrDefault("attempts")?.Parse(text => Values.Integer(text, 1, 20))
                ?? download.Attempts,
            Timeout = fields
                .GetValueOrDefault("timeout")
                ?.Parse(text => TimeSpan.FromSeconds(Values.Number(text, 0.1, 36_000)))
                ?? download.Timeout,
            Snapshot = fields
                .GetValueOrDefault("snapshot")
                ?.Parse(text =>
                    Values.IsSha256(text) ? text : throw new FormatException("a SHA-256 hash from a release's manifest")
                ),
        };
}
