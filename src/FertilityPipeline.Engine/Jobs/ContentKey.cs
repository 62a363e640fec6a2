using System.Runtime.InteropServices;
using System.Security.Cryptography;

namespace FertilityPipeline.Engine.Jobs;

/// <summary>A hash of values. Each text is hashed with its length, so no two sequences share their bytes.</summary>
internal sealed class ContentKey : IDisposable
{
    private readonly IncrementalHash _hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);

    public static string Of(IEnumerable<string> parts)
    {
        using var key = new ContentKey();
        foreach (var part in parts)
        {
            key.Add(part);
        }

        return key.Finish();
    }

    public void Add(string text)
    {
        Add([text.Length]);
        _hash.AppendData(MemoryMarshal.AsBytes(text.AsSpan()));
    }

    public void Add(ReadOnlySpan<double> numbers) => _hash.AppendData(MemoryMarshal.AsBytes(numbers));

    public string Finish() => Convert.ToHexStringLower(_hash.GetHashAndReset().AsSpan(0, 16));

    public void Dispose() => _hash.Dispose();
}
