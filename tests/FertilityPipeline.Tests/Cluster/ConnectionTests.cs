using System.Net;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using FertilityPipeline.Cluster;
using Npgsql;

namespace FertilityPipeline.Tests.Cluster;

public sealed class ConnectionTests
{
    [Theory]
    [InlineData(@"host=a port = 7 dbname='my db' user=me password='it\'s; \\ok'", "a", 7, "my db", @"it's; \ok")]
    [InlineData("host=a password=x;y dbname=d", "a", 5432, "d", "x;y")]
    [InlineData("host=a;port=7;database=d;password=x y=z", "a", 7, "d", "x y=z")]
    [InlineData("postgresql://me:p?w#@[::1]:7/d", "::1", 7, "d", "p?w#")]
    [InlineData("postgresql://me@a:7,b/d?target_session_attrs=read-write", "a:7,b:5432", 5432, "d", null)]
    [InlineData("postgres://%2Fsome%2FFolder/d?port=7&password=x", "/some/Folder", 7, "d", "x")]
    public void Each_form_gives_its_parts(string text, string host, int port, string database, string? password)
    {
        var settings = ConnectionString.Parse(text, _ => null);
        Assert.Equal(
            (host, port, database, password),
            (settings.Host, settings.Port, settings.Database, settings.Password)
        );
    }

    [Theory]
    [InlineData("postgresql://me:hunter2@127.0.0.1/db?sslcrl=x", "'sslcrl'")]
    [InlineData("postgresql://me:hunter2@127.0.0.1/db?schema=x", "'schema'")]
    [InlineData("postgresql://me:hunter2@127.0.0.1/db?sslmode=hunter2", "'sslmode'")]
    [InlineData("host=127.0.0.1 password=hunter2 service=x", "'service'")]
    [InlineData("postgresql://me:hunter2@127.0.0.1:99999/db", "'port'")]
    [InlineData("host=127.0.0.1 port=hunter2", "'port'")]
    [InlineData("postgresql+psycopg2://me:hunter2@127.0.0.1/db", "'postgresql+psycopg2://'")]
    [InlineData("jdbc:postgresql://127.0.0.1/db?password=hunter2", "'jdbc:postgresql://'")]
    [InlineData("host=127.0.0.1 password=my hunter=2", "cannot be read")]
    [InlineData("host=127.0.0.1 password=my hunter2", "cannot be read")]
    [InlineData("Host=127.0.0.1 Password=hunter2", "cannot be read")]
    [InlineData("Host=127.0.0.1;Database=db password=hunter2", "cannot be read")]
    [InlineData("host=127.0.0.1 user=me;password=hunter2", "cannot be read")]
    [InlineData("postgresql://me:12/hunter2@127.0.0.1/db", "percent-encoded")]
    [InlineData("postgresql://me:a@hunter2@127.0.0.1/db", "percent-encoded")]
    public void A_refusal_names_the_part_and_never_the_password(string text, string cause)
    {
        var refusal = Assert.Throws<FertilityPipeline.Sources.RefusedInputException>(() =>
            ConnectionString.Parse(text, _ => null)
        );
        Assert.Contains(cause, refusal.Message, StringComparison.Ordinal);
        Assert.DoesNotContain("hunter", refusal.Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("status", "--database", "host=127.0.0.1", "password=hunter2")]
    [InlineData("status", "postgresql://me:hunter2@127.0.0.1/db")]
    public void A_connection_string_in_the_wrong_place_is_not_repeated(params string[] arguments) =>
        Assert.DoesNotContain("hunter2", Fertility.Call(arguments).WithStatus(2).Error, StringComparison.Ordinal);

    [Fact]
    public void A_socket_connects_in_every_form()
    {
        using var cluster = new TestCluster();
        var (server, folder) = (
            new NpgsqlConnectionStringBuilder(cluster.Connection),
            SharedServers.Postgres.SocketFolder
        );
        var login = $"{server.Username}:{server.Password}";
        string[] forms =
        [
            new NpgsqlConnectionStringBuilder(cluster.Connection) { Host = folder }.ConnectionString,
            $"host={folder} port={server.Port} dbname={server.Database} user={server.Username} "
                + $"password={server.Password} sslmode=require",
            $"postgresql://{login}@{Uri.EscapeDataString(folder)}:{server.Port}/{server.Database}",
            $"postgresql://{login}@/{server.Database}?host={folder}&port={server.Port}",
        ];
        Assert.All(forms, form =>
            Assert.True(
                Database
                    .Open(form, _ => { }, stop: TestContext.Current.CancellationToken)
                    .Use(session => session.Value<bool>("SELECT inet_client_addr() IS NULL"))
            )
        );
    }

    [Fact]
    public void A_certificate_is_trusted_exactly_when_psql_trusts_it()
    {
        using var server = new PostgresServer();
        using var folder = new TempFolder();
        var (own, other) = (SelfSigned(), SelfSigned());
        var login = new NpgsqlConnectionStringBuilder(server.NewDatabase());
        server.OfferTls(own.Certificate, own.Key);
        var (right, wrong) = (folder.Write("right.crt", own.Certificate), folder.Write("wrong.crt", other.Certificate));
        folder.Write("wary/.postgresql/root.crt", other.Certificate);
        (string Host, string Options, string Variables, bool Connects)[] cases =
        [
            ("127.0.0.1", "sslmode=require", "", true),
            ("127.0.0.1", $"sslmode=require sslrootcert={right}", "", true),
            ("127.0.0.1", $"sslmode=require sslrootcert={wrong}", "", false),
            ("127.0.0.1", "sslmode=require", $"PGSSLROOTCERT={wrong}", false),
            ("127.0.0.1", "sslmode=require", $"HOME={folder["wary"]}", false),
            ("127.0.0.1", $"sslrootcert={wrong}", "PGSSLMODE=require", false),
            ("127.0.0.1", "", "PGSSLMODE=verify-full", false),
            ("127.0.0.1", "sslmode=disable", "PGSSLMODE=verify-full", true),
            ("127.0.0.1", $"sslrootcert={right}", "PGSSLMODE=verify-full", true),
            ("localhost", $"sslrootcert={right}", "PGSSLMODE=verify-full", false),
            ("localhost", $"sslrootcert={right}", "PGSSLMODE=verify-ca", true),
        ];
        var psql = Machine.Program("psql", Path.GetDirectoryName(PostgresServer.FindPrograms())!);
        Assert.All(cases, each =>
        {
            var text =
                $"host={each.Host} port={login.Port} dbname={login.Database} user={login.Username} "
                + $"password={login.Password} {each.Options}";
            string[] variables =
            [
                $"HOME={folder.Root}",
                .. each.Variables.Split(' ', StringSplitOptions.RemoveEmptyEntries),
            ];
            var byPsql = Machine.Call("env", [.. variables, psql, text, "--no-psqlrc", "--command", "SELECT"]);
            var settings = ConnectionString.Parse(text, name =>
                variables.Select(pair => pair.Split('=', 2)).LastOrDefault(pair => pair[0] == name)?[1]
            );
            using var connection = new NpgsqlConnection($"{settings.ConnectionString};Pooling=false");
            Assert.Equal(
                (each.Connects, each.Connects),
                (byPsql.Status == 0, Record.Exception(connection.Open) is null)
            );
        });
    }

    private static (string Certificate, string Key) SelfSigned()
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest($"CN={Guid.NewGuid():N}", key, HashAlgorithmName.SHA256);
        var names = new SubjectAlternativeNameBuilder();
        names.AddIpAddress(IPAddress.Loopback);
        request.CertificateExtensions.Add(names.Build());
        var now = DateTimeOffset.UtcNow;
        using var certificate = request.CreateSelfSigned(now.AddDays(-1), now.AddDays(1));
        return (certificate.ExportCertificatePem(), key.ExportPkcs8PrivateKeyPem());
    }
}
