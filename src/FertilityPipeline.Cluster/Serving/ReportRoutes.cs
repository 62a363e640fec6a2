using FertilityPipeline.Engine.Configuration;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace FertilityPipeline.Cluster;

/// <summary>
/// A pipeline's report, whose files someone else makes. <c>Open</c> gives null for a file that it does not have.
/// </summary>
internal sealed record ServedReport(string Pipeline, Func<string, Stream?> Open);

/// <summary>
/// <c>/report/N/</c> is the report of the Nth pipeline, and <c>/report</c> leads to them. Links are relative, for a
/// proxy's sake.
/// </summary>
internal static class ReportRoutes
{
    public static void MapReports(this IEndpointRouteBuilder site, IReadOnlyList<ServedReport> reports, Lookout lookout)
    {
        site.MapGet("/report", context =>
        {
            string Link(int index) => Invariant($"{(IsFolder(context) ? "" : "report/")}{index + 1}/");
            var items = reports.Select(
                (report, index) => Html.Of($"<li><a href=\"{Link(index)}\">{report.Pipeline}</a></li>")
            );
            return (
                reports.Count switch
                {
                    0 => NotFound("This server was given no pipeline, so it has no report."),
                    1 => Results.Redirect(Link(0)),
                    _ => Results.Text(
                        Html.Of($"<!doctype html><title>Reports</title><h1>Reports</h1><ul>{items}</ul>").ToString(),
                        "text/html; charset=utf-8"
                    ),
                }
            ).ExecuteAsync(context);
        });
        site.MapGet("/report/{number:int}/{file?}", async context =>
        {
            var (number, file) = (
                Values.Integer((string)context.GetRouteValue("number")!),
                (string?)context.GetRouteValue("file")
            );
            context.Response.Headers.CacheControl = "no-store";
            context.Response.Headers.XContentTypeOptions = "nosniff";
            await (
                number < 1 || number > reports.Count ? NotFound("There is no such report.")
                : file is null && !IsFolder(context) ? Results.Redirect(Invariant($"{number}/"))
                : FileOf(reports[number - 1], file ?? "index.html") ?? WithoutRelease(await lookout.Look(), number - 1)
            ).ExecuteAsync(context);
        });
    }

    private static bool IsFolder(HttpContext context) => context.Request.Path.Value!.EndsWith('/');

    private static IResult NotFound(string message) =>
        Results.Text(message + "\n", statusCode: StatusCodes.Status404NotFound);

    private static IResult Unavailable(string cause) =>
        Results.Text($"The report cannot be made. {cause}\n", statusCode: StatusCodes.Status503ServiceUnavailable);

    /// <summary>Only the database knows whether an empty store ever had a release.</summary>
    private static IResult WithoutRelease(Overview overview, int index) =>
        overview.Fault is { } outage ? Unavailable($"Its store is empty, and may be lost. {outage}")
        : overview.Pipelines[index].Store.Fault is { } fault ? Unavailable(fault)
        : NotFound($"{overview.Pipelines[index].Pipeline.Name} has published no release yet.");

    /// <summary>Null if the store has no release.</summary>
    private static IResult? FileOf(ServedReport report, string file)
    {
        try
        {
            var type = Path.GetExtension(file) switch
            {
                ".html" => "html",
                ".js" => "javascript",
                ".css" => "css",
                _ => "plain",
            };
            return report.Open(file) is { } content
                ? Results.Stream(content, $"text/{type}; charset=utf-8")
                : NotFound("The report has no such page.");
        }
        catch (RefusedInputException)
        {
            return null;
        }
        catch (Exception fault) when (fault is IOException or DamagedReleaseException or UnreadableStoreException)
        {
            return Unavailable(fault.Message);
        }
    }
}
