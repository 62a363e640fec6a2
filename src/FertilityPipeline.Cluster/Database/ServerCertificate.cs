using Npgsql;

namespace FertilityPipeline.Cluster;

/// <summary>Where Npgsql would check the server's certificate less than libpq does with the same settings.</summary>
internal static class ServerCertificate
{
    private const string SystemRoots = "system";

    public static void CheckAsLibpqDoes(NpgsqlConnectionStringBuilder settings, Func<string, string?> variable)
    {
        var hasMode = settings.ShouldSerialize("SSL Mode");
        if (!hasMode && variable("PGSSLMODE") is { } mode)
        {
            (settings.SslMode, hasMode) = (ModeOf(mode), true);
        }

        var root = settings.RootCertificate ?? variable("PGSSLROOTCERT") ?? DefaultRoot(variable);
        if (root == SystemRoots)
        {
            // Anyone can get a certificate from a public authority, so only the host's name tells the server apart.
            if (hasMode && settings.SslMode != SslMode.VerifyFull)
            {
                throw new RefusedInputException("sslrootcert=system needs sslmode=verify-full.");
            }

            // Npgsql takes the variable for a file's name.
            if (variable("PGSSLROOTCERT") is not null)
            {
                throw new RefusedInputException(
                    "To trust the system's certificates, unset PGSSLROOTCERT and give sslmode=verify-full."
                );
            }

            (settings.SslMode, settings.RootCertificate) = (SslMode.VerifyFull, null);
        }
        else if (settings.SslMode == SslMode.Require && File.Exists(root) && !TrustsAnyServer(settings))
        {
            (settings.SslMode, settings.RootCertificate) = (SslMode.VerifyCA, root);
        }
    }

    private static SslMode ModeOf(string name) =>
        name switch
        {
            "disable" => SslMode.Disable,
            "allow" => SslMode.Allow,
            "prefer" => SslMode.Prefer,
            "require" => SslMode.Require,
            "verify-ca" => SslMode.VerifyCA,
            "verify-full" => SslMode.VerifyFull,
            _ => throw new RefusedInputException(
                "PGSSLMODE must be disable, allow, prefer, require, verify-ca or verify-full."
            ),
        };

    private static bool TrustsAnyServer(NpgsqlConnectionStringBuilder settings) =>
        settings["Trust Server Certificate"] is true;

    private static string? DefaultRoot(Func<string, string?> variable)
    {
        var (home, folder) = OperatingSystem.IsWindows() ? ("APPDATA", "postgresql") : ("HOME", ".postgresql");
        return variable(home) is { } path ? Path.Combine(path, folder, "root.crt") : null;
    }
}
