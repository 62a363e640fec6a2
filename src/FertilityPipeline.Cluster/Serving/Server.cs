using System.Text.Json.Nodes;
using Hangfire;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace FertilityPipeline.Cluster;

/// <summary>
/// <c>fertility serve</c>: the schedules, the webhook, the dashboard, the reports and the health check. It runs no job.
/// </summary>
internal sealed class Server(
    Database database,
    IReadOnlyList<ScheduledPipeline> pipelines,
    Access access,
    Webhook? webhook,
    TimeSpan overdueAfter,
    IReadOnlyList<ServedReport> reports
)
{
    private static readonly TimeSpan Tick = TimeSpan.FromSeconds(1);

    private readonly Database _impatient = database with { Patience = TimeSpan.Zero };

    /// <summary>Serves until the database's stop token is cancelled.</summary>
    public void Run()
    {
        using var site = Build();
        try
        {
            site.Start();
        }
        catch (System.Net.Sockets.SocketException error)
        {
            throw new IOException($"Cannot listen on {access.Address}: {error.Message}.", error);
        }

        foreach (var pipeline in pipelines)
        {
            var covered = database.Use(session => Scheduler.Position(session, pipeline)).Covered;
            database.Log(Invariant($"{pipeline.Name}: next run at {pipeline.NextAfter(covered):u}."));
            Routine.Start($"The schedule of {pipeline.Name}", Tick, database, new Scheduler(database, pipeline).Tick);
        }

        if (webhook is not null)
        {
            Routine.Start("The webhook", Tick, database, () =>
                webhook.Tick(_impatient, [.. pipelines.Select(pipeline => pipeline.Store)])
            );
        }

        database.Log($"Serving {site.Urls.Single()}/jobs, /report and /health.");
        database.Stop.WaitHandle.WaitOne();
        site.StopAsync(Timing.Beat).GetAwaiter().GetResult();
    }

    private WebApplication Build()
    {
        // The empty builder reads no variable and no file, so nothing but --listen opens a port.
        var builder = WebApplication.CreateEmptyBuilder(
            new WebApplicationOptions { ContentRootPath = AppContext.BaseDirectory }
        );
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel => kestrel.Listen(access.Address));
        var storage = JobQueue.Storage(database);
        builder.Services.AddRouting().AddSingleton(storage).AddHangfire(_ => { });

        var site = builder.Build();
        site.Use(
            (context, next) =>
                context.Request.Path == "/health" ? Health(context)
                : access.Admits(context.Request) ? next(context)
                : access.Refuse(context.Response)
        );
        site.UseHangfireDashboard(
            "/jobs",
            new DashboardOptions
            {
                DashboardTitle = "fertility",
                AppPath = null,
                Authorization = [],
                DisplayStorageConnectionString = false,

                // Our own tables decide what runs, so its buttons would only mislead.
                IsReadOnlyFunc = _ => true,
                IgnoreAntiforgeryToken = true,
            },
            storage
        );
        site.MapReports(reports);
        site.MapGet("/", context =>
        {
            context.Response.Redirect("jobs");
            return Task.CompletedTask;
        });
        return site;
    }

    /// <summary>A probe needs no password, and without one learns only the verdict.</summary>
    private Task Health(HttpContext context)
    {
        List<PipelineHealth> health = [];
        string? fault = null;
        try
        {
            health = (database with { Patience = Tick }).Use(session =>
                pipelines.Select(pipeline => PipelineHealth.Of(session, pipeline, overdueAfter)).ToList()
            );
        }
        catch (DatabaseException outage)
        {
            fault = outage.Message;
        }

        var isHealthy = fault is null && health.TrueForAll(pipeline => pipeline.IsHealthy);
        var answer = new JsonObject { ["healthy"] = isHealthy };
        if (access.Admits(context.Request))
        {
            answer["fault"] = fault;
            answer["pipelines"] = new JsonArray([
                .. health.Select(pipeline => new JsonObject
                {
                    ["pipeline"] = pipeline.Pipeline,
                    ["status"] = pipeline.Status,
                    ["detail"] = pipeline.Detail,
                    ["next_run"] = pipeline.NextRun,
                }),
            ]);
        }

        context.Response.StatusCode = isHealthy ? StatusCodes.Status200OK : StatusCodes.Status503ServiceUnavailable;
        context.Response.ContentType = "application/json";
        context.Response.Headers.CacheControl = "no-store";
        return context.Response.WriteAsync(answer.ToJsonString() + "\n");
    }
}
