using System.Text.RegularExpressions;
using Npgsql;

namespace FertilityPipeline.Cluster;

/// <summary>
/// Reads Npgsql's <c>Host=…;Database=…</c>, or either form that psql takes. The text is a secret, so no message repeats
/// it.
/// </summary>
internal static partial class ConnectionString
{
    public static NpgsqlConnectionStringBuilder Parse(string text) =>
        Parse(text, name => Environment.GetEnvironmentVariable(name) is { Length: > 0 } value ? value : null);

    /// <summary><paramref name="variable"/> gives an environment variable, or null.</summary>
    public static NpgsqlConnectionStringBuilder Parse(string text, Func<string, string?> variable)
    {
        try
        {
            var settings = LibpqText.Pairs(text) is { } pairs
                ? LibpqKeywords.ToSettings(pairs, variable)
                : new NpgsqlConnectionStringBuilder(text);
            ArgumentException.ThrowIfNullOrEmpty(settings.Host);
            RefuseMisplacedPassword(settings);
            settings.ApplicationName ??= "fertility";

            // Hangfire joins our transactions by enlisting.
            settings.Enlist = true;

            // Npgsql's default looks for Kerberos' library, and complains on a machine without it.
            if (!settings.ShouldSerialize("GSS Encryption Mode"))
            {
                settings.GssEncryptionMode = GssEncryptionMode.Disable;
            }

            var hosts = settings.Host.Split(',', StringSplitOptions.TrimEntries);
            if (!hosts.Any(IsSocket))
            {
                KeepAlive(settings);
            }

            if (hosts.All(IsSocket))
            {
                // PostgreSQL has no TLS on a socket, and libpq disregards sslmode there.
                settings.SslMode = SslMode.Disable;
            }
            else
            {
                ServerCertificate.CheckAsLibpqDoes(settings, variable);
            }

            return settings;
        }
        catch (Exception error)
            when (error
                    is ArgumentException
                        or FormatException
                        or KeyNotFoundException
                        or InvalidCastException
                        or OverflowException
            )
        {
            throw new RefusedInputException(
                "The database's connection string cannot be read. Write "
                    + "Host=HOST;Database=NAME;Username=USER;Password=SECRET, or "
                    + "host=HOST dbname=NAME user=USER password=SECRET, or "
                    + "postgresql://USER:SECRET@HOST/NAME with any '@', '/' or '%' in the password percent-encoded."
            );
        }
    }

    public static bool IsSocket(string host) => Path.IsPathRooted(host) || host.StartsWith('@');

    /// <summary>Without it, a wait on a server that has vanished never ends.</summary>
    private static void KeepAlive(NpgsqlConnectionStringBuilder settings)
    {
        settings.TcpKeepAlive = true;
        settings.TcpKeepAliveTime = settings.TcpKeepAliveTime > 0 ? settings.TcpKeepAliveTime : 30;
        settings.TcpKeepAliveInterval = settings.TcpKeepAliveInterval > 0 ? settings.TcpKeepAliveInterval : 5;
    }

    /// <summary>
    /// After a wrong separator, the password is part of another value, which our messages or the server's would show.
    /// </summary>
    private static void RefuseMisplacedPassword(NpgsqlConnectionStringBuilder settings)
    {
        var hasOddHost = settings.Host!.Split(',').Any(host => !IsSocket(host) && NotInHostName().IsMatch(host.Trim()));
        var shown = settings.Where(pair => !pair.Key.EndsWith("Password", StringComparison.OrdinalIgnoreCase));
        if (hasOddHost || shown.Any(pair => pair.Value is string value && PasswordPair().IsMatch(value)))
        {
            throw new FormatException();
        }
    }

    [GeneratedRegex(@"[\s=@/;]")]
    private static partial Regex NotInHostName();

    [GeneratedRegex(@"(password|pwd)\s*=", RegexOptions.IgnoreCase)]
    private static partial Regex PasswordPair();
}
