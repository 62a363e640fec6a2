using System.Collections.Concurrent;
using System.Globalization;
using System.Net;
using System.Net.Sockets;
using System.Text;

namespace FertilityPipeline.Tests.Sources.Downloads;

internal sealed record MockRequest(
    string Method,
    string Target,
    IReadOnlyDictionary<string, string> Headers,
    string Body,
    DateTime Arrived
)
{
    public string this[string header] => Headers.GetValueOrDefault(header, "");
}

/// <summary>
/// An answer. With <c>Sent</c>, the connection closes after that many bytes; with <c>Hangs</c>, nothing is ever sent.
/// </summary>
internal sealed record MockAnswer(int Status, byte[] Body, string[] Headers, int? Sent = null, bool Hangs = false)
{
    public static MockAnswer Of(int status, string body = "", params string[] headers) =>
        new(status, Encoding.UTF8.GetBytes(body), headers);
}

/// <summary>HTTP on a free loopback port, written to the socket directly so that it can misbehave.</summary>
internal sealed class MockServer : IDisposable
{
    private readonly TcpListener _listener = new(IPAddress.Loopback, 0);
    private readonly CancellationTokenSource _stop = new();

    public MockServer(Func<MockRequest, MockAnswer> answer)
    {
        Answer = answer;
        _listener.Start();
        Url = $"http://{_listener.LocalEndpoint}";
        new Thread(Serve) { IsBackground = true }.Start();
    }

    public Func<MockRequest, MockAnswer> Answer { get; set; }

    public ConcurrentQueue<MockRequest> Requests { get; } = new();

    public string Url { get; }

    public void Dispose()
    {
        _stop.Cancel();
        _listener.Dispose();
    }

    private void Serve()
    {
        while (!_stop.IsCancellationRequested)
        {
            try
            {
                using var client = _listener.AcceptTcpClient();
                Reply(client.GetStream());
            }
            catch (Exception error) when (error is IOException or SocketException or InvalidOperationException)
            {
                // The client gave up, or the server was stopped.
            }
        }
    }

    private void Reply(NetworkStream stream)
    {
        using var reader = new StreamReader(stream, Encoding.Latin1);
        var start = (reader.ReadLine() ?? throw new IOException("No request.")).Split(' ');
        var headers = new Dictionary<string, string>(StringComparer.OrdinalIgnoreCase);
        while (reader.ReadLine()?.Split(": ", 2) is [var name, var value])
        {
            headers[name] = value;
        }

        var body = new char[int.Parse(headers.GetValueOrDefault("Content-Length", "0"), CultureInfo.InvariantCulture)];
        reader.ReadBlock(body);
        var request = new MockRequest(start[0], start[1], headers, new string(body), DateTime.UtcNow);
        Requests.Enqueue(request);
        var answer = Answer(request);
        if (answer.Hangs)
        {
            _stop.Token.WaitHandle.WaitOne();
            return;
        }

        stream.Write(
            Encoding.ASCII.GetBytes(
                Invariant(
                    $"HTTP/1.1 {answer.Status} Mock\r\nConnection: close\r\nContent-Length: {answer.Body.Length}\r\n"
                        + $"{string.Concat(answer.Headers.Select(header => header + "\r\n"))}\r\n"
                )
            )
        );
        stream.Write(answer.Body, 0, answer.Sent ?? answer.Body.Length);
    }
}
