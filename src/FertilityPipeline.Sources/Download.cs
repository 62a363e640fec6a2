namespace FertilityPipeline.Sources;

internal enum Service
{
    Plain,
    Eurostat,
    Hfd,
    PxWeb,
}

/// <summary>Where a source is fetched from.</summary>
/// <param name="Service">Whose protocol it follows.</param>
/// <param name="Server">The service's root, ending in a slash.</param>
/// <param name="Address">
/// The data's address. Its query may hold a token, so only <see cref="Name"/> is ever shown or stored.
/// </param>
internal sealed record Download(Service Service, Uri Server, Uri Address)
{
    public const string EurostatServer = "https://ec.europa.eu/eurostat/api/dissemination/";
    public const string HfdServer = "https://www.humanfertility.org/";

    public int Attempts { get; init; } = 4;

    /// <summary>For one attempt, and for the wait in a queue.</summary>
    public TimeSpan Timeout { get; init; } = TimeSpan.FromMinutes(10);

    /// <summary>The hash of a snapshot to use instead of the server.</summary>
    public string? Snapshot { get; init; }

    /// <summary>The codes to ask PxWeb for, by variable. Of any other variable, all are asked for.</summary>
    public IReadOnlyDictionary<string, IReadOnlyList<string>> Selected { get; init; } =
        new Dictionary<string, IReadOnlyList<string>>();

    /// <summary>The variables of which PxWeb is to give only the total.</summary>
    public IReadOnlyList<string> Summed { get; init; } = [];

    /// <summary>All that decides what arrives. It may hold a token.</summary>
    public string Request =>
        string.Join(
            '\n',
            [
                Address.AbsoluteUri,
                .. Selected.Select(codes => $"{codes.Key}={string.Join(',', codes.Value)}"),
                .. Summed,
            ]
        );

    public bool MayHoldSecret =>
        Service switch
        {
            Service.Eurostat => false,
            Service.Hfd => true,
            _ => Address
                .Query.Split('?', '&')
                .Any(part => part != "" && !part.StartsWith("lang=", StringComparison.Ordinal)),
        };

    public string Name => Address.GetLeftPart(UriPartial.Path);

    /// <exception cref="FormatException">Says what was expected, and never repeats the text.</exception>
    public static Uri ParseAddress(string text)
    {
        if (!Uri.TryCreate(text, UriKind.Absolute, out var address) || !IsWeb(address))
        {
            throw new FormatException("an address that starts with https:// or http://");
        }

        return address.UserInfo.Length == 0
            ? address
            : throw new FormatException("an address without a user name or password");
    }

    public static bool IsWeb(Uri address) => address.Scheme is "https" or "http";

    public static Download Plain(Uri address) => new(Service.Plain, new Uri(address, "/"), address);

    public static Download PxWeb(Uri table) => Plain(table) with { Service = Service.PxWeb };

    /// <summary>
    /// The SDMX 2.1 data query. A key such as <c>A.NR..F.SE+NO</c> filters the dimensions in their order.
    /// </summary>
    public static Download Eurostat(Uri server, string query)
    {
        var parts = query.Split('/');
        if (parts.Length > 2 || !parts.All(part => part.Any(char.IsAsciiLetterOrDigit) && IsPlain(part, "_-.+$")))
        {
            throw new FormatException(
                "a data set's code, such as demo_pjan, or a code and a key, such as demo_pjan/A.NR..F.SE+NO"
            );
        }

        return new(
            Service.Eurostat,
            Root(server),
            new Uri(Root(server), $"sdmx/2.1/data/{query}?format=SDMX-CSV&compressed=true")
        );
    }

    /// <summary>A bare name is one of the site's zips. Anything else is a path on it.</summary>
    public static Download Hfd(Uri server, string file)
    {
        if (!IsPlain(file, "_-./"))
        {
            throw new FormatException("the name of a zip, such as HFD.zip, or a path on HFD's site");
        }

        if (server.Scheme != "https" && !server.IsLoopback)
        {
            throw new FormatException("an https:// server, since a password is sent to it");
        }

        var path = file.Contains('/') ? file.TrimStart('/') : $"File/Download/Files/zip/{file}";
        return new(Service.Hfd, Root(server), new Uri(Root(server), path));
    }

    private static bool IsPlain(string text, string signs) =>
        text.All(c => char.IsAsciiLetterOrDigit(c) || signs.Contains(c));

    private static Uri Root(Uri server) => new(server.GetLeftPart(UriPartial.Path).TrimEnd('/') + "/");
}

/// <summary>What lets a server answer that nothing has changed.</summary>
internal sealed record Validators(string? ETag, DateTimeOffset? LastModified);

/// <summary>The server gave no data. The message is a clause that holds nothing secret.</summary>
internal sealed class DownloadFailedException(string cause, bool isTransient = false, TimeSpan? retryAfter = null)
    : IOException(cause)
{
    public bool IsTransient => isTransient;

    public TimeSpan? RetryAfter => retryAfter;
}
