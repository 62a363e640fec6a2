namespace FertilityPipeline.Storage;

/// <summary>
/// The files of an output location. Paths use '/', and no part of one comes from users' text. A file appears whole or
/// not at all. Every fault of the store itself is an <see cref="IOException"/>.
/// </summary>
internal interface IObjectStore
{
    /// <summary>A full path or URL, from which any process can open the store.</summary>
    string Location { get; }

    /// <summary>A seekable stream, or null if there is no such file.</summary>
    Stream? OpenRead(string path);

    long? SizeOf(string path);

    /// <summary>The names of the files and folders directly in a folder.</summary>
    IReadOnlyList<string> List(string folder);

    /// <summary>Creates or replaces a file from a seekable stream. A durable file also survives a power cut.</summary>
    void Write(string path, Stream content, bool durable = false);

    /// <summary>Creates a file unless it exists. Of two writers, one wins.</summary>
    bool TryCreate(string path, byte[] content);

    /// <summary>Replaces a small file durably, with no other update between its reading and its writing.</summary>
    void Update(string path, Func<byte[]?, byte[]> change);

    void Delete(string path);
}
