using System.Net;
using System.Text;
using Polly;
using Polly.Retry;
using Polly.Timeout;

namespace FertilityPipeline.Sources.Downloads;

/// <summary>
/// Requests to one server, with retries and time-outs. Redirects and cookies are handled here and not by the client,
/// which would send cookies to every port of a host and a form on to wherever a redirect points.
/// </summary>
internal sealed class WebSession(Uri server) : IDisposable
{
    private const int MostRedirects = 10;

    private static readonly TimeSpan LongestRetryAfter = TimeSpan.FromMinutes(5);

    private readonly CookieContainer _cookies = new();

    private readonly HttpClient _client = new(
        new SocketsHttpHandler
        {
            AllowAutoRedirect = false,
            UseCookies = false,
            UseProxy = !server.IsLoopback,
            AutomaticDecompression = DecompressionMethods.All,
            ConnectTimeout = TimeSpan.FromSeconds(30),
        }
    )
    {
        Timeout = Timeout.InfiniteTimeSpan,
    };

    public RequestPace Pace { get; } = new();

    /// <returns>Null if the server says that <paramref name="known"/> still holds.</returns>
    public Payload? Get(Download download, Uri address, Validators? known = null) =>
        Retried(download, cancellation => Follow(download, address, null, known, cancellation));

    public void Post(Download download, Uri address, Dictionary<string, string> form) =>
        Retried(download, cancellation =>
            Follow(download, address, () => new FormUrlEncodedContent(form), null, cancellation)
        )
            ?.Dispose();

    public Payload PostJson(Download download, Uri address, string json) =>
        Retried(download, cancellation =>
            Follow(
                download,
                address,
                () => new StringContent(json, Encoding.UTF8, "application/json"),
                null,
                cancellation
            )
        )!;

    public void Dispose() => _client.Dispose();

    private static Payload? Retried(Download download, Func<CancellationToken, Task<Payload?>> attempt)
    {
        var builder = new ResiliencePipelineBuilder();
        if (download.Attempts > 1)
        {
            builder.AddRetry(
                new RetryStrategyOptions
                {
                    MaxRetryAttempts = download.Attempts - 1,
                    Delay = TimeSpan.FromSeconds(2),
                    MaxDelay = TimeSpan.FromMinutes(1),
                    BackoffType = DelayBackoffType.Exponential,
                    UseJitter = true,
                    ShouldHandle = failed =>
                        ValueTask.FromResult(Explain(failed.Outcome.Exception, download) is { IsTransient: true }),
                    DelayGenerator = failed =>
                        ValueTask.FromResult((failed.Outcome.Exception as DownloadFailedException)?.RetryAfter),
                }
            );
        }

        try
        {
            return builder
                .AddTimeout(download.Timeout)
                .Build()
                .ExecuteAsync(async cancellation => await attempt(cancellation))
                .AsTask()
                .GetAwaiter()
                .GetResult();
        }
        catch (Exception error) when (Explain(error, download) is { } failure)
        {
            throw failure;
        }
    }

    /// <summary>The client's own messages are not passed on: they can quote an address or a header.</summary>
    private static DownloadFailedException? Explain(Exception? error, Download download) =>
        error switch
        {
            DownloadFailedException failure => failure,
            TimeoutRejectedException => new(
                Invariant($"the server took more than {download.Timeout.TotalSeconds} s"),
                isTransient: true
            ),
            HttpRequestException { HttpRequestError: HttpRequestError.SecureConnectionError } => new(
                "no secure connection could be made; check the server's certificate",
                isTransient: true
            ),
            HttpRequestException
            {
                HttpRequestError: HttpRequestError.NameResolutionError or HttpRequestError.ConnectionError
            }
            or OperationCanceledException => new("the server cannot be reached", isTransient: true),
            HttpRequestException
            or HttpIOException
            or InvalidDataException
            or IOException { InnerException: System.Net.Sockets.SocketException } => new(
                "the answer broke off or was damaged",
                isTransient: true
            ),
            _ => null,
        };

    /// <summary>Not for the answer to a redirect, whose address may be signed.</summary>
    private static async Task<string> WordsOf(
        HttpResponseMessage response,
        Download download,
        CancellationToken cancellation
    )
    {
        await using var body = await response.Content.ReadAsStreamAsync(cancellation);
        var start = new byte[ServiceWords.BytesRead];
        var length = await body.ReadAtLeastAsync(start, start.Length, throwOnEndOfStream: false, cancellation);
        return ServiceWords.In(Encoding.UTF8.GetString(start, 0, length), download);
    }

    private static DownloadFailedException Refusal(HttpResponseMessage response, string words)
    {
        var status = (int)response.StatusCode;
        var wait = response.Headers.RetryAfter?.Delta
            ?? (response.Headers.RetryAfter?.Date - (response.Headers.Date ?? DateTimeOffset.UtcNow));
        var advice = status switch
        {
            401 or 403 when words == "" => " (access denied)",
            404 or 410 => " (no such file; check the address)",
            413 => " (too large a request; ask for less)",
            _ => wait > LongestRetryAfter ? " and asked for a long wait" : "",
        };
        return new DownloadFailedException(
            Invariant($"the server answered {status}{advice}{words}"),
            status is 408 or 429 or >= 500 && !(wait > LongestRetryAfter),
            wait < TimeSpan.Zero ? TimeSpan.Zero : wait
        );
    }

    private async Task<Payload?> Follow(
        Download download,
        Uri address,
        Func<HttpContent>? form,
        Validators? known,
        CancellationToken cancellation
    )
    {
        var isLogin = form is not null && download.Service == Service.Hfd;
        for (var hop = 0; hop <= MostRedirects; hop++)
        {
            Pace.Wait();
            using var request = Request(address, form, known);
            using var response = await _client.SendAsync(
                request,
                HttpCompletionOption.ResponseHeadersRead,
                cancellation
            );
            Pace.Count();
            KeepCookies(address, response);
            if (response.StatusCode == HttpStatusCode.NotModified && known is not null)
            {
                return null;
            }

            if (
                (int)response.StatusCode is not (301 or 302 or 303 or 307 or 308)
                || response.Headers.Location is not { } location
            )
            {
                var payload =
                    response.StatusCode == HttpStatusCode.OK
                        ? await Payload.Receive(response, cancellation)
                        : throw Refusal(response, hop == 0 ? await WordsOf(response, download, cancellation) : "");
                if (payload.Start.Length > 0 || isLogin)
                {
                    return payload;
                }

                payload.Dispose();
                throw new DownloadFailedException("the server's answer was empty", isTransient: true);
            }

            if (
                !Uri.TryCreate(address, location, out var next)
                || !Download.IsWeb(next)
                || (address.Scheme == "https" && next.Scheme != "https")
            )
            {
                throw new DownloadFailedException("the server redirected to an address that is not secure");
            }

            form = (int)response.StatusCode is 307 or 308 ? form : null;
            address =
                form is null || IsHome(next)
                    ? next
                    : throw new DownloadFailedException(
                        isLogin
                            ? "the login was redirected to another host, and the password is not sent there"
                            : "the query was redirected to another host; give that address"
                    );
        }

        throw new DownloadFailedException(Invariant($"the server redirected more than {MostRedirects} times"));
    }

    private HttpRequestMessage Request(Uri address, Func<HttpContent>? form, Validators? known)
    {
        var request = new HttpRequestMessage(form is null ? HttpMethod.Get : HttpMethod.Post, address)
        {
            Content = form?.Invoke(),
        };
        request.Headers.UserAgent.ParseAdd("FertilityPipeline");
        request.Headers.IfModifiedSince = known?.LastModified;
        request.Headers.IfNoneMatch.TryParseAdd(known?.ETag);
        if (IsHome(address) && _cookies.GetCookieHeader(address) is { Length: > 0 } header)
        {
            request.Headers.TryAddWithoutValidation("Cookie", header);
        }

        return request;
    }

    private void KeepCookies(Uri address, HttpResponseMessage response)
    {
        foreach (
            var cookie in IsHome(address) && response.Headers.TryGetValues("Set-Cookie", out var values) ? values : []
        )
        {
            try
            {
                _cookies.SetCookies(address, cookie);
            }
            catch (CookieException)
            {
                // A browser drops a malformed cookie too.
            }
        }
    }

    private bool IsHome(Uri address) =>
        Uri.Compare(
            address,
            server,
            UriComponents.SchemeAndServer,
            UriFormat.UriEscaped,
            StringComparison.OrdinalIgnoreCase
        ) == 0;
}
