using System.IO.Compression;
using System.Security.Cryptography;
using System.Text;

namespace FertilityPipeline.Sources.Downloads;

/// <summary>The body of an answer, in a temporary file that goes when this is disposed of.</summary>
internal sealed class Payload : IDisposable
{
    private const int Chunk = 1 << 16;

    private readonly FileStream _file;

    private Payload(Validators validators)
    {
        var options = new FileStreamOptions
        {
            Mode = FileMode.CreateNew,
            Access = FileAccess.ReadWrite,
            Share = FileShare.Read | FileShare.Delete,
            Options = FileOptions.DeleteOnClose,
        };
        if (!OperatingSystem.IsWindows())
        {
            options.UnixCreateMode = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        }

        _file = new FileStream(Path.Combine(Path.GetTempPath(), $"fertility-{Guid.NewGuid():N}"), options);
        Validators = validators;
    }

    public Validators Validators { get; }

    public string Sha256 { get; private set; } = "";

    /// <summary>The first characters, also of a body that is gzipped with no header saying so.</summary>
    public string Start { get; private set; } = "";

    /// <summary>No table starts with a tag, while login pages, error pages and Eurostat's envelopes do.</summary>
    public bool IsMarkup => Start is ['<', '!' or '?' or (>= 'a' and <= 'z') or (>= 'A' and <= 'Z'), ..];

    public static async Task<Payload> Receive(HttpResponseMessage response, CancellationToken cancellation)
    {
        var payload = new Payload(
            new Validators(response.Headers.ETag?.ToString(), response.Content.Headers.LastModified)
        );
        try
        {
            await payload.Copy(response.Content, cancellation);
            payload.ReadStart();
            return payload;
        }
        catch
        {
            payload.Dispose();
            throw;
        }
    }

    /// <summary>One that is put together from several answers.</summary>
    public static Payload Of(Action<Stream> write)
    {
        var payload = new Payload(new Validators(null, null));
        try
        {
            write(payload._file);
            payload._file.Flush();
            using var written = payload.Open();
            payload.Sha256 = Convert.ToHexStringLower(SHA256.HashData(written));
            return payload;
        }
        catch
        {
            payload.Dispose();
            throw;
        }
    }

    public Stream Open() =>
        new FileStream(_file.Name, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);

    public void Dispose() => _file.Dispose();

    private async Task Copy(HttpContent content, CancellationToken cancellation)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        await using var body = await content.ReadAsStreamAsync(cancellation);
        var buffer = new byte[Chunk];
        while (Math.Max(_file.Position, content.Headers.ContentLength ?? 0) <= InputLimits.Bytes)
        {
            var count = await body.ReadAsync(buffer, cancellation);
            if (count == 0)
            {
                await _file.FlushAsync(cancellation);
                Sha256 = Convert.ToHexStringLower(hash.GetHashAndReset());
                return;
            }

            hash.AppendData(buffer, 0, count);
            await _file.WriteAsync(buffer.AsMemory(0, count), cancellation);
        }

        throw new DownloadFailedException(
            Invariant($"the answer is larger than the limit of {InputLimits.Bytes:N0} bytes")
        );
    }

    private void ReadStart()
    {
        using var stored = Open();
        var isGzip = stored.ReadByte() == 0x1F && stored.ReadByte() == 0x8B;
        stored.Position = 0;
        using var plain = isGzip ? new GZipStream(stored, CompressionMode.Decompress) : stored;
        var start = new byte[4 * Chunk];
        Start = Encoding
            .UTF8.GetString(start, 0, plain.ReadAtLeast(start, start.Length, throwOnEndOfStream: false))
            .TrimStart('\uFEFF')
            .TrimStart();
    }
}
