using System.Diagnostics;
using System.Net.Sockets;
using System.Security.Authentication;
using System.Security.Cryptography;
using System.Transactions;
using Npgsql;
using Polly;
using Polly.Retry;

namespace FertilityPipeline.Cluster;

/// <summary>PostgreSQL refused, or stayed away for too long.</summary>
internal sealed class DatabaseException(string message, bool mayPass, Exception cause) : IOException(message, cause)
{
    public bool MayPass => mayPass;
}

/// <summary>
/// The cluster's PostgreSQL. Work is repeated after a passing fault, even one that hid a commit, so it must bear that.
/// </summary>
internal sealed record Database
{
    private const string IdleInTransactionTimeout = "25P03";

    private readonly NpgsqlConnectionStringBuilder _settings;

    private Database(NpgsqlConnectionStringBuilder settings, Action<string> log) => (_settings, Log) = (settings, log);

    /// <summary>How long passing faults are retried.</summary>
    public TimeSpan Patience { get; init; } = Timing.Outage;

    /// <summary>Ends the retries.</summary>
    public CancellationToken Stop { get; init; }

    public Action<string> Log { get; }

    /// <summary>Holds the password.</summary>
    public string Secret => _settings.ConnectionString;

    /// <summary>Connects, and brings the schema up to date.</summary>
    public static Database Open(
        string connectionString,
        Action<string> log,
        TimeSpan? firstContact = null,
        CancellationToken stop = default
    )
    {
        var database = new Database(ConnectionString.Parse(connectionString), log) { Stop = stop };
        Schema.Migrate(database with { Patience = firstContact ?? Timing.FirstContact });
        return database;
    }

    /// <summary>Each statement commits by itself.</summary>
    public T Use<T>(Func<Session, T> work) =>
        Retry(() =>
        {
            using var connection = Connect();
            return work(new Session(connection));
        });

    public T Transact<T>(Func<Session, T> work) =>
        Use(session =>
        {
            using var transaction = session.Connection.BeginTransaction(System.Data.IsolationLevel.ReadCommitted);
            var result = work(Guarded(session));
            transaction.Commit();
            return result;
        });

    public void Transact(Action<Session> work) =>
        Transact(session =>
        {
            work(session);
            return true;
        });

    /// <summary>A transaction that Hangfire joins. It would silently commit apart from a plain one.</summary>
    public T TransactWithQueue<T>(Func<Session, T> work) =>
        Retry(() =>
        {
            using var scope = new TransactionScope(
                TransactionScopeOption.RequiresNew,
                new TransactionOptions { IsolationLevel = IsolationLevel.ReadCommitted }
            );
            using var connection = Connect();
            var result = work(Guarded(new Session(connection)));
            scope.Complete();
            return result;
        });

    public override string ToString() => Invariant($"PostgreSQL at {_settings.Host}:{_settings.Port}");

    /// <summary>A machine that vanishes in mid-transaction would otherwise keep its locks for hours.</summary>
    private static Session Guarded(Session session)
    {
        session.Execute("SET LOCAL idle_in_transaction_session_timeout = '20s'");
        return session;
    }

    private static IEnumerable<Exception> Causes(Exception? error) =>
        error is null ? [] : Causes(error.InnerException).Prepend(error);

    private static bool IsOurs(Exception error) =>
        error is not DatabaseException
        && (error is SocketException || Causes(error).Any(cause => cause is NpgsqlException or TransactionException));

    private static bool MayPass(Exception error) =>
        IsOurs(error)
        && Causes(error).OfType<NpgsqlException>().FirstOrDefault() switch
        {
            PostgresException { SqlState: PostgresErrorCodes.DiskFull } => false,
            PostgresException { SqlState: IdleInTransactionTimeout or PostgresErrorCodes.ReadOnlySqlTransaction } =>
                true,
            { } fault => fault.IsTransient,
            null => true,
        };

    private NpgsqlConnection Connect()
    {
        var connection = new NpgsqlConnection(Secret);
        connection.Open();
        return connection;
    }

    private string Describe(Exception error)
    {
        var cause = error.GetBaseException();
        var advice = cause switch
        {
            PostgresException { SqlState: PostgresErrorCodes.UndefinedTable, MessageText: var text }
                when text.Contains("fertility_cluster.", StringComparison.Ordinal) =>
                " Restore the table from a dump. Or drop the schemas fertility_cluster and fertility_queue, which "
                    + "loses the list of runs, and use 'fertility releases republish'.",
            SocketException { SocketErrorCode: SocketError.AddressNotAvailable }
                when ConnectionString.IsSocket(_settings.Host!) =>
                " There is no such socket. Check that the server runs, and that this is its folder and port.",
            AuthenticationException =>
                " Check that sslrootcert has signed the server's certificate, and that this names the host.",
            _ when Causes(error).Any(each => each is CryptographicException) =>
                " Check that the files of sslrootcert, sslcert and sslkey are what they should be.",
            _ => "",
        };
        return $"{this}: {cause.Message.Split('\n')[0].TrimEnd('.', '\r')}.{advice}";
    }

    private T Retry<T>(Func<T> work)
    {
        try
        {
            try
            {
                return work();
            }
            catch (Exception error) when (MayPass(error) && Patience > TimeSpan.Zero)
            {
                return Retries().Execute(_ => work(), Stop);
            }
        }
        catch (Exception error) when (IsOurs(error))
        {
            throw new DatabaseException(Describe(error), MayPass(error), error);
        }
    }

    /// <summary>Made at the first fault, from which the patience counts.</summary>
    private ResiliencePipeline Retries()
    {
        var outage = Stopwatch.StartNew();
        return new ResiliencePipelineBuilder()
            .AddRetry(
                new RetryStrategyOptions
                {
                    ShouldHandle = attempt =>
                        ValueTask.FromResult(
                            attempt.Outcome.Exception is { } error && MayPass(error) && outage.Elapsed < Patience
                        ),
                    MaxRetryAttempts = int.MaxValue,
                    Delay = TimeSpan.FromMilliseconds(100),
                    MaxDelay = TimeSpan.FromSeconds(3),
                    BackoffType = DelayBackoffType.Exponential,
                    UseJitter = true,
                    OnRetry = attempt =>
                    {
                        if (attempt.AttemptNumber % 20 == 3)
                        {
                            Log($"{Describe(attempt.Outcome.Exception!)} Trying again.");
                        }

                        return default;
                    },
                }
            )
            .Build();
    }
}
