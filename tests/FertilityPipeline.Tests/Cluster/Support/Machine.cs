using System.Diagnostics;
using System.Net;
using System.Net.Sockets;

namespace FertilityPipeline.Tests.Cluster;

/// <summary>Programs, ports and waiting, for tests that run servers.</summary>
internal static class Machine
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(4);
    private static int _lastPort = 20_000 + (Environment.ProcessId % 100 * 100);

    /// <summary>The calling test is skipped where the program is absent.</summary>
    public static string Program(string name, params IEnumerable<string> otherFolders)
    {
        var path = (Environment.GetEnvironmentVariable("PATH") ?? "")
            .Split(Path.PathSeparator)
            .Concat(otherFolders)
            .Select(folder => Path.Combine(folder, name))
            .FirstOrDefault(File.Exists);
        Assert.SkipWhen(path is null, $"{name} is not installed: run tests/install-tools");
        return path;
    }

    public static CommandResult Call(string program, params IEnumerable<string> arguments) =>
        Process
            .Start(
                new ProcessStartInfo(program, arguments)
                {
                    RedirectStandardOutput = true,
                    RedirectStandardError = true,
                    WorkingDirectory = "/",
                }
            )!
            .Finish();

    /// <summary>
    /// Below the ports that the system hands out, so that it is still free when a stopped server comes back.
    /// </summary>
    public static int FreePort()
    {
        while (true)
        {
            using var listener = new TcpListener(IPAddress.Loopback, Interlocked.Increment(ref _lastPort));
            try
            {
                listener.Start();
                return ((IPEndPoint)listener.LocalEndpoint).Port;
            }
            catch (SocketException taken) when (taken.SocketErrorCode == SocketError.AddressAlreadyInUse)
            {
                continue;
            }
        }
    }

    public static void WaitUntil(Func<bool> condition, string what, Func<string>? evidence = null)
    {
        for (var clock = Stopwatch.StartNew(); !condition(); Thread.Sleep(100))
        {
            if (clock.Elapsed > Patience)
            {
                Assert.Fail($"Waited in vain until {what}.\n{evidence?.Invoke()}");
            }
        }
    }
}
