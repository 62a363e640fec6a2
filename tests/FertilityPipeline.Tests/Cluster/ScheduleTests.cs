using System.Globalization;
using FertilityPipeline.Cluster;

namespace FertilityPipeline.Tests.Cluster;

public sealed class ScheduleTests
{
    internal const string Yearly = "schedule: {cron: '0 2 1 1 *', time_zone: Europe/Oslo}";

    [Theory]
    [InlineData("2026-01-10T12:00:00Z", "2026-01-11T01:30:00Z")]
    [InlineData("2026-07-10T12:00:00Z", "2026-07-11T00:30:00Z")]
    [InlineData("2026-03-28T12:00:00Z", "2026-03-29T01:00:00Z")] // 02:30 does not exist that night.
    [InlineData("2026-10-25T00:30:05Z", "2026-10-26T01:30:00Z")] // 02:30 has come once, and comes again in an hour.
    public void A_nightly_run_comes_once_a_night_in_its_own_time_zone(string after, string expected)
    {
        using var folder = new TempFolder();
        var file = folder.Write(
            "p.yaml",
            "out: out\nsources: [data]\nschedule: {cron: '30 2 * * *', time_zone: Europe/Oslo}"
        );
        static DateTime Utc(string text) =>
            DateTime.Parse(text, CultureInfo.InvariantCulture, DateTimeStyles.AdjustToUniversal);
        Assert.Equal(Utc(expected), ScheduledPipeline.ReadAll([file])[0].NextAfter(Utc(after)));
    }

    [Theory]
    [InlineData("", "has no schedule")]
    [InlineData("schedule: {cron: '0 25 * * *'}", "not a cron expression")]
    [InlineData("schedule: {cron: '0 2 30 2 *'}", "not a cron expression")]
    [InlineData("schedule: {cron: '0 2 * * *', time_zone: Europe/Osloo}", "no time zone")]
    public void A_bad_schedule_is_refused_at_the_start(string schedule, string message)
    {
        using var folder = new TempFolder();
        var error = Fertility
            .Call("serve", folder.Write("p.yaml", $"out: out\nsources: [data]\n{schedule}"))
            .WithStatus(2)
            .Error;
        Assert.Contains(message, error, StringComparison.Ordinal);
        Assert.Contains("p.yaml", error, StringComparison.Ordinal);
    }

    [Fact]
    public void Two_schedulers_catch_up_once_and_never_overlap()
    {
        using var cluster = new TestCluster();
        var pipeline = ScheduledPipeline.ReadAll([cluster.Pipeline(Yearly)])[0];
        long Tick()
        {
            Parallel.For(0, 2, _ => new Scheduler(cluster.Database, pipeline).Tick());
            return cluster.Value<long>("SELECT count(*) FROM fertility_cluster.runs");
        }

        string Health() =>
            cluster
                .Database.Use(session => PipelineHealth.Of(session, pipeline, StoreView.Of(cluster.Out), TimeSpan.Zero))
                .Status;

        Assert.Equal((0, "ok"), (Tick(), Health()));
        MissYears(cluster);
        Assert.Equal("overdue", Health());
        Assert.Equal((1, "overdue"), (Tick(), Health()));
        cluster.Finish(1);
        Assert.Equal((1, "ok"), (Tick(), Health()));

        // A run by hand is under way when the schedule next falls due.
        cluster.Submit(pipeline.File);
        MissYears(cluster);
        Assert.Equal(2, Tick());
        cluster.Finish(2);
        Assert.Equal(3, Tick());
        Assert.False(cluster.Finish(3).Result!.IsNew);

        File.WriteAllText(pipeline.File, $"out: out\nsources: [gone.csv]\n{Yearly}");
        MissYears(cluster);
        Assert.Equal((4, "failed"), (Tick(), Health()));
        Assert.Contains("gone.csv", cluster.Run(4).Fault, StringComparison.Ordinal);
        cluster.Finish(cluster.Submit(cluster.Pipeline(Yearly)));
        Assert.Equal((5, "ok"), (Tick(), Health()));
    }

    [Fact]
    public void A_run_stranded_by_an_upgrade_gives_way_to_the_next()
    {
        using var cluster = new TestCluster();
        var scheduler = new Scheduler(cluster.Database, ScheduledPipeline.ReadAll([cluster.Pipeline(Yearly)])[0]);
        scheduler.Tick();
        var old = cluster.Submit(cluster.Pipeline(Yearly), change: run => run with { MethodVersion = "00000000" });
        MissYears(cluster);
        scheduler.Tick();
        Assert.Equal((RunState.Cancelled, RunState.Done), (cluster.Run(old).State, cluster.Finish(old + 1).State));
    }

    internal static void MissYears(TestCluster cluster) =>
        Assert.Equal(
            1,
            cluster.Execute("UPDATE fertility_cluster.schedules SET covered_until = now() - interval '5 years'")
        );
}
