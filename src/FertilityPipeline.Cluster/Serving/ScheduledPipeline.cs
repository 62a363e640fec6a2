using Cronos;
using FertilityPipeline.Engine.Configuration;
using FertilityPipeline.Engine.Pipelines;
using TimeZoneConverter;

namespace FertilityPipeline.Cluster;

/// <summary>
/// A pipeline file with a schedule. It is known by its store, so two schedulers agree on it wherever their files lie.
/// </summary>
internal sealed record ScheduledPipeline(string File, string Store, CronExpression Cron, TimeZoneInfo Zone)
{
    /// <summary>As the file has it.</summary>
    public required string CronText { get; init; }

    /// <summary>As the file had it when the server started.</summary>
    public required bool PublishesToPostgres { get; init; }

    public string Name => Path.GetFileName(File);

    public static List<ScheduledPipeline> ReadAll(IEnumerable<string> files)
    {
        List<ScheduledPipeline> pipelines = [.. files.Select(Read)];
        return pipelines.GroupBy(pipeline => pipeline.Store).FirstOrDefault(store => store.Count() > 1) is { } shared
            ? throw new RefusedInputException(
                $"{string.Join(" and ", shared.Select(pipeline => pipeline.Name))} both write to {shared.Key}. "
                    + "Give each an output of its own."
            )
            : pipelines;
    }

    /// <summary>
    /// When clocks go forward a skipped time runs at once, and when they go back a repeated time runs once.
    /// </summary>
    public DateTime NextAfter(DateTime time) => Cron.GetNextOccurrence(time, Zone) ?? DateTime.MaxValue;

    /// <summary>Reads the file anew, so that a change of sources or settings needs no restart.</summary>
    public Pipeline Load()
    {
        var pipeline = PipelineFile.Read(File);
        return StoreOf(pipeline, File) == Store
            ? pipeline
            : throw new Origin(File).Refuse("Its 'out' has changed. Restart 'fertility serve'.");
    }

    private static ScheduledPipeline Read(string file)
    {
        var pipeline = PipelineFile.IsOne(file)
            ? PipelineFile.Read(file)
            : throw new Origin(file).Refuse("This is not a pipeline file. Give a .yaml file with a 'schedule'.");
        var schedule = pipeline.Schedule
            ?? throw new Origin(file).Refuse(
                "The pipeline has no schedule. "
                    + "Add one, such as: schedule: {cron: \"0 2 * * *\", time_zone: Europe/Oslo}"
            );
        var hasSeconds = schedule.Cron.Split(' ', StringSplitOptions.RemoveEmptyEntries).Length == 6;
        if (
            !CronExpression.TryParse(
                schedule.Cron,
                hasSeconds ? CronFormat.IncludeSeconds : CronFormat.Standard,
                out var cron
            ) || cron.GetNextOccurrence(DateTime.UtcNow) is null
        )
        {
            throw schedule.Origin.Refuse(
                $"'{schedule.Cron}' is not a cron expression that ever comes due. "
                    + $"Give minute, hour, day, month and weekday, such as \"0 2 * * *\"."
            );
        }

        // Without ICU, .NET knows only the system's own names, and those of Windows are not Europe/Oslo and the like.
        return TZConvert.TryGetTimeZoneInfo(schedule.TimeZone, out var zone)
            ? new ScheduledPipeline(pipeline.File!, StoreOf(pipeline, file), cron, zone)
            {
                CronText = schedule.Cron,
                PublishesToPostgres = pipeline.PublishesToPostgres,
            }
            : throw schedule.Origin.Refuse(
                $"This machine knows no time zone '{schedule.TimeZone}'. Give a name such as Europe/Oslo or UTC."
            );
    }

    private static string StoreOf(Pipeline pipeline, string file) =>
        ObjectStores
            .Open(pipeline.Out ?? throw new Origin(file).Refuse("A scheduled pipeline needs an 'out'."))
            .Location;
}
