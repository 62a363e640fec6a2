using Npgsql;

namespace FertilityPipeline.Tests.Cluster;

/// <summary>A real PostgreSQL on a loopback port, in a folder of its own.</summary>
internal sealed class PostgresServer : IDisposable
{
    public const string Password = "not-for-any-log";

    private readonly string _programs = Path.GetDirectoryName(FindPrograms())!;
    private readonly TempFolder _folder = new();
    private readonly int _port = Machine.FreePort();
    private int _databases;
    private bool _isRunning;

    public PostgresServer()
    {
        var password = _folder.Write("password", Password);
        if (Environment.IsPrivilegedProcess)
        {
            Machine.Call("chown", "-R", "postgres", _folder.Root).WithStatus(0);
        }

        Call(
            "initdb",
            "--username",
            "tester",
            "--pwfile",
            password,
            "--auth",
            "password",
            "--encoding",
            "UTF8",
            "--no-locale",
            "--no-sync"
        );
        Start();
    }

    public string SocketFolder => _folder.Root;

    public static string FindPrograms() =>
        Machine.Program(
            "initdb",
            Directory.Exists("/usr/lib/postgresql")
                ? Directory.GetDirectories("/usr/lib/postgresql").Select(version => $"{version}/bin")
                : []
        );

    /// <returns>The connection string of an empty database.</returns>
    public string NewDatabase()
    {
        var name = $"test{Interlocked.Increment(ref _databases)}";
        using var connection = new NpgsqlConnection($"{ConnectionTo("postgres")};Pooling=false");
        connection.Open();
        using var create = new NpgsqlCommand($"CREATE DATABASE {name}", connection);
        create.ExecuteNonQuery();
        return ConnectionTo(name);
    }

    public void Start()
    {
        Call(
            "pg_ctl",
            "start",
            "--wait",
            "--timeout",
            "240",
            "--log",
            _folder["log"],
            "--options",
            $"-c listen_addresses=127.0.0.1 -c port={_port} -c fsync=off "
                + $"-c unix_socket_directories='{SocketFolder}'"
        );
        _isRunning = true;
    }

    /// <summary>From the next connection on, the server offers TLS.</summary>
    public void OfferTls(string certificatePem, string keyPem)
    {
        string[] files = [_folder.Write("data/server.crt", certificatePem), _folder.Write("data/server.key", keyPem)];
        Machine.Call("chmod", ["600", .. files]).WithStatus(0);
        if (Environment.IsPrivilegedProcess)
        {
            Machine.Call("chown", ["postgres", .. files]).WithStatus(0);
        }

        File.AppendAllText(_folder["data/postgresql.conf"], "ssl = on\n");
        Crash();
        Start();
    }

    /// <summary>Stops without warning or checkpoint, so that the next start is a recovery.</summary>
    public void Crash()
    {
        Call("pg_ctl", "stop", "--wait", "--mode", "immediate");
        _isRunning = false;
    }

    public void Dispose()
    {
        if (_isRunning)
        {
            Crash();
        }

        _folder.Dispose();
    }

    private string ConnectionTo(string database) =>
        $"Host=127.0.0.1;Port={_port};Database={database};Username=tester;Password={Password};GSS Encryption "
        + "Mode=Disable;Connection Idle Lifetime=10;Connection Pruning Interval=2";

    /// <summary>PostgreSQL refuses to run as root.</summary>
    private void Call(string program, params string[] arguments)
    {
        string[] call = [Path.Combine(_programs, program), "--pgdata", _folder["data"], .. arguments];
        (
            Environment.IsPrivilegedProcess
                ? Machine.Call(Machine.Program("runuser", "/usr/sbin"), ["-u", "postgres", "--", .. call])
                : Machine.Call(call[0], call[1..])
        ).WithStatus(0);
    }
}
