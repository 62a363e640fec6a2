using Hangfire;
using Hangfire.Dashboard;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;

namespace FertilityPipeline.Cluster;

/// <summary>
/// <c>/jobs</c>: Hangfire's dashboard. Hangfire knows only deliveries, and nothing of schedules, retries, refused runs
/// or countries that could not be read. Its pages that would deny those lead to the front page.
/// </summary>
internal static class JobsDashboard
{
    private const string Root = "/jobs";

    static JobsDashboard()
    {
        NavigationMenu.Items.Clear();
        NavigationMenu.Items.Add(page => new MenuItem("Runs and schedules", page.Url.To("/../")));
        NavigationMenu.Items.Add(page => Item(page, "Jobs", "/jobs", "/jobs/enqueued"));
        NavigationMenu.Items.Add(page => Item(page, "Workers", "/servers", "/servers"));
    }

    public static void UseJobsDashboard(this IApplicationBuilder site, JobStorage storage, Lookout lookout)
    {
        site.Use(
            (context, next) =>
                context.Request.Path.StartsWithSegments(Root, out var page)
                    ? Guard(context, page.ToString().TrimEnd('/'), storage, lookout, next)
                    : next(context)
        );
        site.UseHangfireDashboard(
            Root,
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
    }

    private static MenuItem Item(RazorPage page, string text, string section, string target) =>
        new(text, page.Url.To(target)) { Active = page.RequestPath.StartsWith(section, StringComparison.Ordinal) };

    private static async Task Guard(
        HttpContext context,
        string page,
        JobStorage storage,
        Lookout lookout,
        RequestDelegate next
    )
    {
        try
        {
            await lookout.RequireDatabase();
            if (
                page is "/recurring" or "/retries"
                || (page == "/jobs/failed" && storage.GetMonitoringApi().FailedCount() == 0)
            )
            {
                context.Response.Redirect($"{context.Request.PathBase}/");
                return;
            }

            await next(context);
        }
        catch (Exception outage) when (outage is IOException or Npgsql.NpgsqlException && !context.Response.HasStarted)
        {
            await Results
                .Text(
                    $"The jobs cannot be shown. {outage.Message}\n",
                    statusCode: StatusCodes.Status503ServiceUnavailable
                )
                .ExecuteAsync(context);
        }
    }
}
