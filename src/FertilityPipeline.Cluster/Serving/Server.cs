using System.Text.Json.Nodes;
using Hangfire;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace FertilityPipeline.Cluster;

/// <summary>
/// <c>fertility serve</c>: the schedules, the webhook, the front page, the dashboard, the reports and the health check.
/// It runs no job.
/// </summary>
internal sealed class Server(
    Database database,
    IReadOnlyList<ScheduledPipeline> pipelines,
    Access access,
    SubPath subPath,
    Webhook? webhook,
    TimeSpan overdueAfter,
    IReadOnlyList<ServedReport> reports
)
{
    private static readonly TimeSpan Tick = TimeSpan.FromSeconds(1);

    private readonly Database _impatient = database with { Patience = TimeSpan.Zero };
    private readonly Lookout _lookout = new(database, pipelines, overdueAfter);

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

        // A look notes which stores have a release, so that the loss of one is noticed later.
        _lookout.Look().GetAwaiter().GetResult();
        database.Log($"Serving {site.Urls.Single()}/ with /jobs, /report and /health.");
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
        site.Use(subPath.Apply);
        site.Use(
            (context, next) =>
                context.Request.Path == "/health" ? Health(context)
                : access.Admits(context.Request) ? next(context)
                : access.Refuse(context.Response)
        );
        site.UseJobsDashboard(storage, _lookout);

        // After the sub-path has been taken off.
        site.UseRouting();
        site.MapReports(reports, _lookout);
        site.MapGet("/", Runs);
        return site;
    }

    private async Task Runs(HttpContext context)
    {
        var overview = await _lookout.Look();
        var root = context.Request.PathBase.HasValue ? $"{context.Request.PathBase}/" : "";
        var status = overview.Fault is null ? StatusCodes.Status200OK : StatusCodes.Status503ServiceUnavailable;
        context.Response.Headers.CacheControl = "no-store";
        context.Response.Headers.ContentSecurityPolicy = "default-src 'none'; style-src 'unsafe-inline'";
        await Results
            .Text(new FrontPage(overview, root).Render().ToString(), "text/html; charset=utf-8", statusCode: status)
            .ExecuteAsync(context);
    }

    /// <summary>A probe needs no password, and without one learns only the verdict.</summary>
    private async Task Health(HttpContext context)
    {
        var overview = await _lookout.Look();
        var answer = new JsonObject { ["healthy"] = overview.IsHealthy };
        if (access.Admits(context.Request))
        {
            answer["fault"] = overview.Fault;
            answer["pipelines"] = new JsonArray([
                .. overview.Pipelines.Select(pipeline => new JsonObject
                {
                    ["pipeline"] = pipeline.Pipeline.Name,
                    ["status"] = pipeline.Status,
                    ["detail"] = pipeline.Detail,
                    ["next_run"] = pipeline.NextRun,
                }),
            ]);
        }

        context.Response.StatusCode = overview.IsHealthy
            ? StatusCodes.Status200OK
            : StatusCodes.Status503ServiceUnavailable;
        context.Response.ContentType = "application/json";
        context.Response.Headers.CacheControl = "no-store";
        await context.Response.WriteAsync(answer.ToJsonString() + "\n");
    }
}
