using System.Security.Cryptography;

namespace FertilityPipeline.Storage;

/// <summary>
/// The jobs' results. Each Parquet file lies under its own hash; a small record, written last, lists a job's files.
/// So a job that is killed leaves no record, and of two that race the first wins.
/// </summary>
internal sealed class ArtifactStore
{
    public ArtifactStore(IObjectStore files)
    {
        StoreFormat.Check(files);
        Files = files;
    }

    public IObjectStore Files { get; }

    public static string RecordPath(string address) => $"artifacts/{address}.json";

    public static string PathOf(StoredFile file) => $"objects/{file.Sha256[..2]}/{file.Sha256}.parquet";

    /// <summary>The record alone, whatever has become of its files. Null if it is missing or damaged.</summary>
    public Artifact? Record(string address) =>
        Files.ReadAll(RecordPath(address)) is { } bytes
        && ArtifactRecord.TryRead(bytes) is { } artifact
        && artifact.Address == address
            ? artifact
            : null;

    /// <summary>
    /// Null unless the record is readable and its files have their sizes. Hashes are checked on reading.
    /// </summary>
    public Artifact? Find(string address) =>
        Record(address) is { } artifact && artifact.Tables.Values.All(file => Files.SizeOf(PathOf(file)) == file.Bytes)
            ? artifact
            : null;

    public Artifact Get(string address) => Find(address) ?? throw new DamagedArtifactException(address);

    /// <summary>The artifacts whose address starts with <c>stage/group</c>, in order of address.</summary>
    public IEnumerable<Artifact> InGroup(string group) =>
        Files
            .List($"artifacts/{group}")
            .Order(StringComparer.Ordinal)
            .Select(name => Find($"{group}/{Path.GetFileNameWithoutExtension(name)}"))
            .OfType<Artifact>();

    /// <summary>Whether every byte of the artifact is as it was written.</summary>
    public bool IsWhole(string address) =>
        Find(address) is { } artifact
        && artifact.Tables.Values.All(file =>
        {
            using var stream = OpenWhole(file);
            return stream is not null;
        });

    /// <summary>Null if the file is missing or damaged.</summary>
    public Stream? OpenWhole(StoredFile file) => file.OpenVerified(Files, PathOf(file));

    /// <summary>A damaged file is deleted, so that the next plan makes it again.</summary>
    public Stream Open(Artifact artifact, string table)
    {
        var file = artifact.Tables[table];
        if (OpenWhole(file) is { } stream)
        {
            return stream;
        }

        Files.Delete(PathOf(file));
        throw new DamagedArtifactException(artifact.Address);
    }

    /// <summary>
    /// Deletes all the damaged files of these artifacts at once, so that one plan makes them all again.
    /// </summary>
    public void DeleteDamaged(IEnumerable<string> addresses)
    {
        foreach (var file in addresses.Select(Find).OfType<Artifact>().SelectMany(artifact => artifact.Tables.Values))
        {
            using var stream = OpenWhole(file);
            if (stream is null)
            {
                Files.Delete(PathOf(file));
            }
        }
    }

    public Frame Read(Artifact artifact, TableSchema schema) => Read([artifact], schema);

    /// <summary>The rows of all the artifacts that have this table.</summary>
    public Frame Read(IEnumerable<Artifact> artifacts, TableSchema schema)
    {
        var frame = new Frame(schema);
        AppendTo(frame, artifacts);
        return frame;
    }

    public void AppendTo(Frame frame, IEnumerable<Artifact> artifacts)
    {
        var schema = frame.Schema;
        var holders = artifacts.Where(artifact => artifact.Tables.GetValueOrDefault(schema.Name)?.Rows > 0).ToList();
        frame.Reserve(holders.Sum(artifact => artifact.Tables[schema.Name].Rows));
        foreach (var artifact in holders)
        {
            using var reader = new ParquetTableReader(schema.Name, Open(artifact, schema.Name));
            reader.AppendTo(frame);
        }
    }

    public StoredFile Save(Frame frame) => Save(frame.Schema, writer => writer.Write(frame), () => new MemoryStream());

    /// <summary>Saves a table of any size, which <paramref name="write"/> hands over in batches.</summary>
    public StoredFile Save(TableSchema schema, Action<ParquetTableWriter> write) =>
        Save(schema, write, ScratchFile.Create);

    public void Commit(Artifact artifact)
    {
        var record = ArtifactRecord.Write(artifact);
        if (!Files.TryCreate(RecordPath(artifact.Address), record) && !IsWhole(artifact.Address))
        {
            Files.Write(RecordPath(artifact.Address), new MemoryStream(record));
        }
    }

    /// <summary>Writes an artifact again from copies of its files, by table.</summary>
    public void Restore(Artifact artifact, IReadOnlyDictionary<string, byte[]> files)
    {
        foreach (var (table, file) in artifact.Tables)
        {
            Files.Write(PathOf(file), new MemoryStream(files[table]));
        }

        Commit(artifact);
    }

    private StoredFile Save(TableSchema schema, Action<ParquetTableWriter> write, Func<Stream> newBuffer)
    {
        StoredFile? file = null;
        string WriteTo(Stream stream)
        {
            using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
            using var writer = new ParquetTableWriter(schema, stream, hash);
            write(writer);
            writer.Finish();
            return PathOf(
                file = new StoredFile(Convert.ToHexStringLower(hash.GetCurrentHash()), stream.Length, writer.RowCount)
            );
        }

        // A store on a network may need several tries, and the rows come only once.
        if (Files is FolderStore local)
        {
            local.Write(WriteTo);
        }
        else
        {
            using var buffer = newBuffer();
            Files.Write(WriteTo(buffer), buffer);
        }

        return file!;
    }
}
