using System.Text.RegularExpressions;
using FertilityPipeline.Engine.Configuration;
using Microsoft.AspNetCore.Http;

namespace FertilityPipeline.Cluster;

/// <summary>
/// The path under which a proxy shows the server. Our own links are relative, but those of Hangfire's dashboard need
/// it.
/// </summary>
internal sealed partial class SubPath(string? given)
{
    private readonly string? _given =
        given is null || Plain().IsMatch(given)
            ? given?.TrimEnd('/')
            : throw new Origin("--base-path").Refuse($"'{given}' is not a plain path. Give one such as /fertility.");

    /// <summary>
    /// A proxy may pass the given path on or take it off. One that names it in a header has taken it off.
    /// </summary>
    public Task Apply(HttpContext context, RequestDelegate next)
    {
        var request = context.Request;
        var forwarded = request.Headers["X-Forwarded-Prefix"].ToString();
        request.PathBase = _given ?? (Plain().IsMatch(forwarded) ? forwarded.TrimEnd('/') : "");
        if (_given is not null && request.Path.StartsWithSegments(_given, out var rest))
        {
            request.Path = rest.HasValue ? rest : "/";
        }

        return next(context);
    }

    /// <summary>
    /// It is written into pages and redirections, so nothing in it may be markup or name another host.
    /// </summary>
    [GeneratedRegex(@"^(?=/)(/[A-Za-z0-9_~-][A-Za-z0-9._~-]*)*/?\z")]
    private static partial Regex Plain();
}
