using System.Runtime.ExceptionServices;
using DbUp;
using Hangfire.PostgreSql;

namespace FertilityPipeline.Cluster;

/// <summary>
/// The versioned migrations. A script never changes once released; a new version of Hangfire's schema needs a new
/// script too, if only an empty one.
/// </summary>
internal static class Schema
{
    public const string Queue = "fertility_queue";

    private static readonly string[] Scripts = typeof(Schema).Assembly.GetManifestResourceNames();

    public static void Migrate(Database database)
    {
        if (database.Use(IsUpToDate))
        {
            return;
        }

        database.Transact(session =>
        {
            // This transaction only holds the lock, while other connections do the work.
            session.IsUnhurried = true;
            session.Execute("SET LOCAL idle_in_transaction_session_timeout = '10min'");
            session.Lock("migration");
            var once = database with { Patience = TimeSpan.Zero };
            if (!once.Use(IsUpToDate))
            {
                once.Use(other =>
                {
                    PostgreSqlObjectsInstaller.Install(other.Connection, Queue);
                    return other.Execute("CREATE SCHEMA IF NOT EXISTS fertility_cluster");
                });
                RunScripts(database);
            }
        });
    }

    private static void RunScripts(Database database)
    {
        var result = DeployChanges
            .To.PostgresqlDatabase(database.Secret)
            .WithScriptsEmbeddedInAssembly(typeof(Schema).Assembly)
            .JournalToPostgresqlTable("fertility_cluster", "migrations")
            .WithVariablesDisabled()
            .WithTransaction()
            .LogToNowhere()
            .Build()
            .PerformUpgrade();
        if (!result.Successful)
        {
            ExceptionDispatchInfo.Throw(result.Error);
        }
    }

    private static bool IsUpToDate(Session session)
    {
        var applied = session.Has("fertility_cluster.migrations")
            ? session.Column<string>("SELECT scriptname FROM fertility_cluster.migrations")
            : [];
        return applied.Except(Scripts).FirstOrDefault() is { } unknown
            ? throw new RefusedInputException(
                $"A later version of fertility has migrated this database ({unknown}). Upgrade fertility."
            )
            : !Scripts.Except(applied).Any() && session.Has($"{Queue}.jobqueue");
    }
}
