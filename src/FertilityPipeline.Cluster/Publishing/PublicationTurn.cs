using Npgsql;

namespace FertilityPipeline.Cluster;

/// <summary>
/// One transaction at a time changes the published tables, or publishes a round's jobs. No time-out of PostgreSQL's
/// tells a process that is frozen in mid-<c>COPY</c> from a long load, so the process gives signs of life on a second
/// connection. When those stop, whoever notices ends its session, which undoes its work and frees its locks.
/// </summary>
internal static class PublicationTurn
{
    private static readonly TimeSpan Poll = TimeSpan.FromMilliseconds(100);

    public static void Transact(Database database, Action<Session> work)
    {
        Pulse? pulse = null;
        try
        {
            database.Transact(session =>
            {
                pulse?.Dispose();
                pulse = new Pulse(database, session.Value<int>("SELECT pg_backend_pid()"));
                session.IsUnhurried = true;
                session.Execute(
                    "SET LOCAL idle_in_transaction_session_timeout = '10min'; SET LOCAL tcp_keepalives_idle = 20; "
                        + "SET LOCAL tcp_keepalives_interval = 5; SET LOCAL tcp_keepalives_count = 4"
                );
                Await(database, session);
                work(session);
            });
        }
        finally
        {
            pulse?.Dispose();
        }
    }

    public static void EndSilent(Database database)
    {
        try
        {
            var ended = database.Use(session =>
                session.Column<string>(
                    "SELECT name, pg_terminate_backend(pid) FROM fertility_cluster.publisher WHERE seen < now() - $1",
                    Timing.Lease
                )
            );
            ended.ForEach(name => database.Log($"The {name} fell silent while publishing, so its work is undone."));
        }
        catch (DatabaseException fault)
            when (fault.InnerException is PostgresException { SqlState: PostgresErrorCodes.InsufficientPrivilege })
        {
            // It has another role. 'status' names the session, for someone who may end it.
        }
    }

    private static void Await(Database database, Session session)
    {
        for (var polls = 1; !session.TryLock("publication"); polls++)
        {
            EndSilent(database);
            if (polls == (int)(Timing.Beat / Poll))
            {
                session
                    .Column<string>("SELECT name FROM fertility_cluster.publisher")
                    .ForEach(name => database.Log($"Waiting for the {name}, which is publishing."));
            }

            database.Stop.ThrowIfCancellationRequested();
            Thread.Sleep(Poll);
        }
    }

    /// <summary>On a thread of its own, since a busy pool's timers come late.</summary>
    private sealed class Pulse : IDisposable
    {
        private readonly TaskCompletionSource _end = new();
        private readonly Thread _thread;

        public Pulse(Database database, int pid)
        {
            Beat(database, pid);
            var impatient = database with { Patience = TimeSpan.Zero };
            _thread = new Thread(() =>
            {
                while (!_end.Task.Wait(Timing.Beat))
                {
                    Try(() => Beat(impatient, pid));
                }

                Try(() => Forget(impatient, pid));
            })
            {
                IsBackground = true,
            };
            _thread.Start();
        }

        public void Dispose()
        {
            _end.TrySetResult();
            _thread.Join();
        }

        private static void Beat(Database database, int pid) =>
            database.Use(session =>
                session.Execute(
                    "INSERT INTO fertility_cluster.publishers VALUES ($1, $2, now()) "
                        + "ON CONFLICT (pid) DO UPDATE SET name = $2, seen = now()",
                    pid,
                    Invariant($"process {Environment.ProcessId} on {Environment.MachineName}")
                )
            );

        private static void Forget(Database database, int pid) =>
            database.Use(session =>
                session.Execute(
                    "DELETE FROM fertility_cluster.publishers WHERE pid = $1 OR seen < now() - interval '1 year'",
                    pid
                )
            );

        private static void Try(Action action)
        {
            try
            {
                action();
            }
            catch (DatabaseException)
            {
                // The transaction meets the same outage, and reports it.
            }
        }
    }
}
