using Npgsql;

namespace FertilityPipeline.Cluster;

/// <summary>Turns libpq's keywords, and the variables that stand in for them, into Npgsql's settings.</summary>
internal static class LibpqKeywords
{
    /// <summary>Those whose names differ by more than a space for each '_'.</summary>
    private static readonly Dictionary<string, string> Renamed = new()
    {
        ["user"] = "Username",
        ["dbname"] = "Database",
        ["connect_timeout"] = "Timeout",
        ["sslrootcert"] = "Root Certificate",
        ["sslcert"] = "SSL Certificate",
        ["gssencmode"] = "GSS Encryption Mode",
        ["krbsrvname"] = "Kerberos Service Name",
        ["keepalives_idle"] = "TCP Keepalive Time",
        ["keepalives_interval"] = "TCP Keepalive Interval",
        ["target_session_attrs"] = "Target Session Attributes",
    };

    private static readonly (string Keyword, string Variable)[] Variables =
    [
        ("host", "PGHOST"),
        ("port", "PGPORT"),
        ("dbname", "PGDATABASE"),
        ("connect_timeout", "PGCONNECT_TIMEOUT"),
    ];

    /// <summary>How libpq's other keywords begin.</summary>
    private static readonly string[] OtherKeywords = ["ssl", "gss", "keepalives", "hostaddr", "service", "require"];

    /// <summary>Where Debian and Red Hat keep the server's socket, and otherwise PostgreSQL's own default.</summary>
    private static string DefaultHost =>
        OperatingSystem.IsWindows() ? "localhost"
        : Directory.Exists("/var/run/postgresql") ? "/var/run/postgresql"
        : "/tmp";

    /// <summary>As in libpq, the last of a keyword's values counts, and an empty one is none.</summary>
    public static NpgsqlConnectionStringBuilder ToSettings(
        List<(string Keyword, string Value)> pairs,
        Func<string, string?> variable
    )
    {
        var settings = new NpgsqlConnectionStringBuilder();
        var (hosts, ports, previous) = (DefaultHost, "", "");
        var defaults = Variables.Select(each => (each.Keyword, variable(each.Variable) ?? ""));
        foreach (var (keyword, value) in defaults.Concat(pairs).Where(pair => pair.Item2.Length > 0))
        {
            switch (keyword)
            {
                case "host":
                    hosts = value;
                    break;
                case "port":
                    ports = value;
                    break;
                default:
                    Set(settings, keyword, value, followsPassword: previous == "password");
                    break;
            }

            previous = keyword;
        }

        SetServers(settings, hosts.Split(','), ports.Split(','));
        return settings;
    }

    private static void Set(NpgsqlConnectionStringBuilder settings, string keyword, string value, bool followsPassword)
    {
        var key = Renamed.GetValueOrDefault(keyword) ?? keyword.Replace('_', ' ');
        if (!settings.ContainsKey(key))
        {
            // What follows a password may be the rest of it.
            var mayBeShown =
                keyword.All(letter => char.IsAsciiLetter(letter) || letter == '_')
                && (
                    !followsPassword || OtherKeywords.Any(start => keyword.StartsWith(start, StringComparison.Ordinal))
                );
            throw mayBeShown
                ? new RefusedInputException(
                    $"The database's connection string has '{keyword}', which fertility does not support. Leave it out."
                )
                : new FormatException();
        }

        try
        {
            settings[key] = keyword == "sslmode" ? value.Replace("-", "", StringComparison.Ordinal) : value;
        }
        catch (ArgumentException)
        {
            throw new RefusedInputException(
                $"The database's connection string cannot be read: fertility does not support its value of '{keyword}'."
            );
        }
    }

    /// <summary>One port serves all the hosts, or each has its own.</summary>
    private static void SetServers(NpgsqlConnectionStringBuilder settings, string[] hosts, string[] ports)
    {
        static int Port(string text) =>
            text.Length == 0 ? NpgsqlConnection.DefaultPort
            : ushort.TryParse(text, System.Globalization.CultureInfo.InvariantCulture, out var port) && port > 0 ? port
            : throw new RefusedInputException(
                "The database's connection string cannot be read: its 'port' must be a number from 1 to 65535."
            );

        if (ports.Length == 1)
        {
            (settings.Host, settings.Port) = (string.Join(',', hosts), Port(ports[0]));
        }
        else
        {
            ArgumentOutOfRangeException.ThrowIfNotEqual(ports.Length, hosts.Length);
            var servers = hosts.Zip(ports, (host, port) =>
                Invariant($"{(host.Contains(':', StringComparison.Ordinal) ? $"[{host}]" : host)}:{Port(port)}")
            );
            settings.Host = string.Join(',', servers);
        }

        if (hosts.Length == 1 && settings.TargetSessionAttributes is not null)
        {
            // Npgsql takes it only with several hosts. One that is read-only is noticed at the first write.
            settings.Remove("Target Session Attributes");
        }
    }
}
