using System.Net;
using System.Net.Sockets;

namespace FertilityPipeline.Tests.Cluster;

/// <summary>A line to a test's own server on loopback, which the test can cut.</summary>
internal sealed class Relay : IDisposable
{
    private readonly TcpListener _listener = new(IPAddress.Loopback, 0);
    private readonly int _target;
    private volatile TaskCompletionSource? _stall;
    private long _messagesLeft = long.MaxValue;

    public Relay(int target)
    {
        _target = target;
        _listener.Start();
        _ = Accept();
    }

    public int Port => ((IPEndPoint)_listener.LocalEndpoint).Port;

    /// <summary>The line goes dead once this many more pieces of requests and answers have passed.</summary>
    public void CutAfter(long messages) => Interlocked.Exchange(ref _messagesLeft, messages);

    /// <summary>Connections stay open, and nothing passes.</summary>
    public void Stall() => _stall = new TaskCompletionSource();

    public void Mend()
    {
        CutAfter(long.MaxValue);
        _stall?.TrySetResult();
    }

    public void Dispose() => _listener.Dispose();

    private async Task Accept()
    {
        while (true)
        {
            _ = Connect(await _listener.AcceptTcpClientAsync().ConfigureAwait(false));
        }
    }

    private async Task Connect(TcpClient caller)
    {
        using var near = caller;
        using var far = new TcpClient { NoDelay = true };
        near.NoDelay = true;
        await far.ConnectAsync(IPAddress.Loopback, _target);
        await Task.WhenAny(Pass(near.GetStream(), far.GetStream()), Pass(far.GetStream(), near.GetStream()));
    }

    private async Task Pass(Stream from, Stream to)
    {
        var buffer = new byte[1 << 16];
        for (int read; (read = await from.ReadAsync(buffer)) > 0 && Interlocked.Decrement(ref _messagesLeft) >= 0; )
        {
            await (_stall?.Task ?? Task.CompletedTask);
            await to.WriteAsync(buffer.AsMemory(0, read));
        }
    }
}
