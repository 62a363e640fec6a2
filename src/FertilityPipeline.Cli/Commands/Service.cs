using System.Runtime.InteropServices;
using FertilityPipeline.Cluster;

namespace FertilityPipeline.Cli;

/// <summary>A command that runs until it is told to stop, and logs with the time.</summary>
internal static class Service
{
    /// <summary>It may be started before its database, and waits for it.</summary>
    public static int Run(Terminal terminal, string connectionString, Action<Database> serve)
    {
        using var stop = new CancellationTokenSource();
        void Stop(PosixSignalContext signal)
        {
            signal.Cancel = true;
            stop.Cancel();
        }

        using var interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, Stop);
        using var terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Stop);
        try
        {
            serve(
                Database.Open(
                    connectionString,
                    message => terminal.Note(Invariant($"{DateTime.UtcNow:u} {message}")),
                    TimeSpan.MaxValue,
                    stop.Token
                )
            );
        }
        catch (Exception error)
            when (stop.IsCancellationRequested && error is OperationCanceledException or DatabaseException)
        {
            terminal.Note("Stopped while waiting for the database.");
        }

        return ExitStatus.Done;
    }
}
