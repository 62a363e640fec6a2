using Npgsql;

namespace FertilityPipeline.Cluster;

/// <summary>
/// Reads Npgsql's <c>Host=…;Database=…</c> or a <c>postgresql://</c> URL. The text is a secret, so no message repeats
/// it.
/// </summary>
internal static class ConnectionString
{
    public static NpgsqlConnectionStringBuilder Parse(string text)
    {
        try
        {
            var settings =
                text.StartsWith("postgres://", StringComparison.Ordinal)
                || text.StartsWith("postgresql://", StringComparison.Ordinal)
                    ? FromUrl(new Uri(text))
                    : new NpgsqlConnectionStringBuilder(text);
            ArgumentException.ThrowIfNullOrEmpty(settings.Host);
            settings.ApplicationName ??= "fertility";

            // Hangfire joins our transactions by enlisting.
            settings.Enlist = true;

            // Without it, a wait on a server that has vanished never ends.
            settings.TcpKeepAlive = true;
            settings.TcpKeepAliveTime = settings.TcpKeepAliveTime > 0 ? settings.TcpKeepAliveTime : 30;
            settings.TcpKeepAliveInterval = settings.TcpKeepAliveInterval > 0 ? settings.TcpKeepAliveInterval : 5;

            // Npgsql's default looks for Kerberos' library, and complains on a machine without it.
            if (!settings.ShouldSerialize("GSS Encryption Mode"))
            {
                settings.GssEncryptionMode = GssEncryptionMode.Disable;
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
                    + "Host=HOST;Database=NAME;Username=USER;Password=SECRET, or postgresql://USER:SECRET@HOST/NAME."
            );
        }
    }

    private static NpgsqlConnectionStringBuilder FromUrl(Uri url)
    {
        var user = url.UserInfo.Split(':', 2).Select(Uri.UnescapeDataString).ToList();
        var settings = new NpgsqlConnectionStringBuilder
        {
            Host = url.IdnHost,
            Port = url.Port > 0 ? url.Port : NpgsqlConnection.DefaultPort,
            Database = url.AbsolutePath.Length > 1 ? Uri.UnescapeDataString(url.AbsolutePath[1..]) : null,
            Username = user[0].Length > 0 ? user[0] : null,
            Password = user.ElementAtOrDefault(1),
        };
        foreach (
            var pair in url
                .Query.TrimStart('?')
                .Split('&', StringSplitOptions.RemoveEmptyEntries)
                .Select(pair => pair.Split('=', 2))
        )
        {
            var value = Uri.UnescapeDataString(pair.ElementAtOrDefault(1) ?? "");
            var key = pair[0] switch
            {
                "user" => "Username",
                "dbname" => "Database",
                "connect_timeout" => "Timeout",
                "sslrootcert" => "Root Certificate",
                "sslcert" => "SSL Certificate",
                var other => other.Replace('_', ' '),
            };
            settings[key] = key == "sslmode" ? value.Replace("-", "", StringComparison.Ordinal) : value;
        }

        return settings;
    }
}
