using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Text.Json.Nodes;
using FertilityPipeline.Cluster;
using FertilityPipeline.Engine.Releases;

namespace FertilityPipeline.Cli;

internal static class GcCommand
{
    private const int DefaultKeep = 5;

    public static Command Create(Terminal terminal)
    {
        Option<string> keep = new("--keep")
        {
            Description =
                "Recent releases of each kind to keep, besides the current, named and candidate ones. "
                + $"Default {DefaultKeep}.",
            HelpName = "N",
        };
        Option<bool> dryRun = new("--dry-run") { Description = "Say what would be removed, and change nothing." };
        Option<string> wait = new("--wait")
        {
            Description = "How long to wait for running jobs to end. Default 0.",
            HelpName = "SECONDS",
        };
        var command = new Command(
            "gc",
            "Remove old releases, and the files that no kept release needs.\n"
                + "Example: fertility gc --out database --keep 10 --dry-run"
        )
        {
            keep,
            dryRun,
            wait,
        };
        var options = new StoreOptions(command);
        var database = new DatabaseOption(command);
        command.SetAction(call =>
        {
            var files = options.Open(call, spendsReserve: true).Files;
            var (count, isDry) = (
                StoreOptions.Integer(call, keep, 0, int.MaxValue) ?? DefaultKeep,
                call.GetValue(dryRun)
            );
            var patience = TimeSpan.FromSeconds(StoreOptions.Integer(call, wait, 0, int.MaxValue) ?? 0);
            var (garbage, users) = isDry
                ? (new Garbage(files, count), [.. Lease.InForce(files).Values])
                : Collect(terminal, files, count, patience, database.Find(call));
            if (users.Count > 0)
            {
                terminal.Warn(
                    $"The output is in use by {string.Join(", ", users.Select(user => user.Holder))}."
                        + (
                            !isDry && database.Find(call) is null && users.Exists(user => user.Run is not null)
                                ? " With --database, gc finds out whether a cluster run has ended."
                                : ""
                        )
                );
            }

            return options.Print(
                call,
                terminal,
                () => ToJson(garbage, users, isDry),
                () => terminal.Print(Summary(garbage, isDry))
            );
        });
        return command;
    }

    private static string Summary(Garbage? garbage, bool isDry)
    {
        if (garbage is null)
        {
            return "Nothing was removed, because the output is in use. Try again later, or add --wait SECONDS.";
        }

        var verb = isDry ? "Would remove" : "Removed";
        var releases = RunSummary.Count(garbage.Releases.Count, "release");
        var ids = garbage.Releases.Count > 0 ? $" ({RunSummary.Few(garbage.Releases, 20)})" : "";
        var files = RunSummary.Count(garbage.FileCount, "file");
        var kept = RunSummary.Count(garbage.Kept.Count, "release");
        return Invariant($"{verb} {releases}{ids} and {files}, {garbage.Bytes / 1e6:N1} MB, keeping {kept}.");
    }

    /// <summary>The lease is given up between attempts, so that a waiting <c>gc</c> holds up no run.</summary>
    private static (Garbage? Removed, List<LeaseFile> Users) Collect(
        Terminal terminal,
        IObjectStore files,
        int keep,
        TimeSpan patience,
        string? connection
    )
    {
        for (var waited = Stopwatch.StartNew(); ; Thread.Sleep(500))
        {
            if (connection is not null && Lease.InForce(files).Values.Any(user => user.Run is not null))
            {
                ForgetEndedRuns(terminal, connection, files);
            }

            using var lease = Lease.ToCollect(files);
            var users = lease.Others();
            if (users.Count == 0)
            {
                var garbage = new Garbage(files, keep);
                garbage.Remove(lease);
                return (garbage, users);
            }

            if (waited.Elapsed >= patience)
            {
                return (null, users);
            }
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void ForgetEndedRuns(Terminal terminal, string connection, IObjectStore files) =>
        RunLeases.RemoveEnded(Database.Open(connection, terminal.Warn), files);

    private static JsonObject ToJson(Garbage? garbage, List<LeaseFile> users, bool isDry) =>
        new()
        {
            ["dry_run"] = isDry,
            ["in_use_by"] = JsonOutput.Array(users.Select(user => user.Holder)),
            ["removed_releases"] = JsonOutput.Array(garbage?.Releases ?? []),
            ["removed_files"] = garbage?.FileCount ?? 0,
            ["removed_bytes"] = garbage?.Bytes ?? 0,
        };
}
