using FertilityPipeline.Engine.Configuration;

namespace FertilityPipeline.Engine.Pipelines;

/// <summary>Reads a pipeline's YAML. Its paths are relative to the file.</summary>
internal static class PipelineFile
{
    /// <summary>The keys that are not settings.</summary>
    public static IReadOnlyList<string> OtherKeys { get; } =
    [
        "out",
        "sources",
        "years",
        "indicators",
        "countries",
        "aggregates",
        "scenarios",
        "sweep",
        "schedule",
        "publish.postgres",
        Review.CandidateKey,
        Review.MaxRevisionKey,
        "breaks",
        "provisional",
        "corrections",
    ];

    public static bool IsOne(string path) =>
        Path.GetExtension(path).ToLowerInvariant() is ".yaml" or ".yml" && !Directory.Exists(path);

    public static Pipeline Read(string path)
    {
        var root = YamlValue.Read(path);
        var pipeline = new Pipeline { File = Path.GetFullPath(path) };
        string Resolve(YamlValue relative) =>
            ObjectStores.IsUrl(relative.Text) ? relative.Text
            : relative.Text.Contains('\0', StringComparison.Ordinal)
                ? throw relative.Origin.Refuse("This is not a path.")
            : Path.GetFullPath(relative.Text, Path.GetDirectoryName(pipeline.File)!);

        foreach (var entry in root.Entries)
        {
            switch (entry.Name)
            {
                case "out":
                    pipeline.Out = Resolve(entry);
                    break;
                case "sources":
                    pipeline.Sources.AddRange(entry.Items.Select(source => SourceEntry.Read(source, Resolve)));
                    break;
                case "years":
                    pipeline.Years = entry.Parse(Values.YearRange);
                    break;
                case "indicators":
                    pipeline.SelectIndicators(entry.Items.Select(item => item.Text), entry.Origin);
                    break;
                case "countries":
                    ReadCountries(entry, pipeline);
                    break;
                case var key when Declarations.IsOne(key):
                    DeclarationEntry.Read(entry, null, pipeline);
                    break;
                case "aggregates":
                    ReadAggregates(entry, pipeline);
                    break;
                case "sweep":
                    ReadAxes(entry, pipeline);
                    break;
                case "schedule":
                    pipeline.Schedule = ReadSchedule(entry);
                    break;
                default:
                    foreach (var (key, value) in Leaves(entry, entry.Name))
                    {
                        pipeline.Set(key, value.IsEmpty ? "" : value.TextOrList, value.Origin);
                    }

                    break;
            }
        }

        return pipeline.Sources.Count > 0
            ? pipeline
            : throw new Origin(path).Refuse(
                "The pipeline has no sources. List its data files or folders under 'sources'."
            );
    }

    /// <summary>The values under an entry, by dotted key. A section that is left empty has none.</summary>
    private static IEnumerable<(string Key, YamlValue Value)> Leaves(YamlValue entry, string key)
    {
        if (entry.IsMapping)
        {
            return entry.Entries.SelectMany(inner => Leaves(inner, $"{key}.{inner.Name}"));
        }

        var isSection =
            key is "scenarios" or "publish"
            || Setting.All.Any(setting => setting.Key.StartsWith(key + ".", StringComparison.Ordinal));
        return entry.IsEmpty && isSection ? [] : [(key, entry)];
    }

    private static void ReadCountries(YamlValue countries, Pipeline pipeline)
    {
        foreach (var country in countries.Entries)
        {
            foreach (var entry in country.Entries)
            {
                if (Declarations.IsOne(entry.Name))
                {
                    DeclarationEntry.Read(entry, country.Name, pipeline);
                    continue;
                }

                foreach (var (key, value) in Leaves(entry, entry.Name))
                {
                    pipeline.Set(country.Name, key, value.IsEmpty ? "" : value.TextOrList, value.Origin);
                }
            }
        }
    }

    private static void ReadAggregates(YamlValue aggregates, Pipeline pipeline)
    {
        foreach (var entry in aggregates.Entries)
        {
            List<string> members = [.. entry.Items.Select(item => item.Parse(Pipeline.Name))];
            pipeline.Aggregates[entry.Origin.Parse("an aggregate", entry.Name, Pipeline.Name)] =
                members.Count > 0
                    ? (members, entry.Origin)
                    : throw entry.Origin.Refuse($"{entry.Name} needs a list of codes, as in [DNK, FIN, SWE].");
        }
    }

    private static void ReadAxes(YamlValue sweep, Pipeline pipeline)
    {
        foreach (var (key, value) in sweep.Entries.SelectMany(entry => Leaves(entry, entry.Name)))
        {
            pipeline.AddAxis(
                key,
                value.IsList ? value.Items.Select(item => item.TextOrList) : Grid.Split(value.Text),
                value.Origin
            );
        }
    }

    private static Schedule ReadSchedule(YamlValue entry)
    {
        var fields = entry.Fields("cron", "time_zone");
        var cron = fields.GetValueOrDefault("cron")
            ?? throw entry.Origin.Refuse("A schedule needs a cron expression, such as \"0 2 * * *\".");
        return new Schedule(cron.Text, fields.GetValueOrDefault("time_zone")?.Text ?? "UTC", entry.Origin);
    }
}
