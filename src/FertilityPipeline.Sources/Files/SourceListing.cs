using System.IO.Compression;

namespace FertilityPipeline.Sources.Files;

/// <summary>The files of all sources, in the order in which they count. It keeps their zips open.</summary>
internal sealed class SourceListing : IDisposable
{
    private readonly List<ZipArchive> _archives = [];
    private readonly List<InputFile> _files = [];
    private readonly List<SkippedFile> _skipped = [];

    public IReadOnlyList<InputFile> Files => _files;

    public IReadOnlyList<SkippedFile> Skipped => _skipped;

    public static SourceListing Of(IReadOnlyList<Source> sources)
    {
        var listing = new SourceListing();
        try
        {
            for (var rank = 0; rank < sources.Count; rank++)
            {
                var first = listing._files.Count;
                listing.Add(sources[rank], RankOf(sources, rank));
                for (var i = first; i < listing._files.Count; i++)
                {
                    listing._files[i] = listing._files[i] with
                    {
                        Histories = sources[rank].Histories,
                        Mapping = sources[rank].Mapping,
                    };
                }
            }

            return listing;
        }
        catch
        {
            listing.Dispose();
            throw;
        }
    }

    public void Dispose() => _archives.ForEach(a => a.Dispose());

    /// <summary>
    /// A glob over an HFD download must give what its folder gives, and not let the shape that sorts last replace the
    /// squares.
    /// </summary>
    private static int RankOf(IReadOnlyList<Source> sources, int index)
    {
        HfdFileName? NameOf(Source source) =>
            source.Content is null ? HfdFileName.Parse(Path.GetFileName(source.Path)) : null;
        bool IsOfSameDownload(Source other) =>
            NameOf(sources[index]) is { } name
            && NameOf(other) is { } otherName
            && otherName.Country == name.Country
            && otherName != name
            && Path.GetDirectoryName(other.Path) == Path.GetDirectoryName(sources[index].Path);

        var first = index;
        while (first > 0 && IsOfSameDownload(sources[first - 1]))
        {
            first--;
        }

        return first;
    }

    private void Add(Source source, int rank)
    {
        var named = new InputFile(rank, source.Path, source.Country, source.Content ?? (() => OpenOnDisk(source.Path)))
        {
            IsNamed = true,
        };
        try
        {
            if (source.Content is not null || File.Exists(source.Path))
            {
                AddFileOrZip(named.Seekable());
            }
            else if (Directory.Exists(source.Path))
            {
                foreach (var (path, length) in FolderWalk.FilesIn(source.Path, _skipped))
                {
                    // Pipes and sockets have no length, and opening one would wait for ever.
                    AddFileOrZip(
                        new InputFile(rank, path, source.Country, () => length == 0 ? Stream.Null : OpenOnDisk(path))
                    );
                }
            }
            else
            {
                throw named.Refusal(null, "no such file or folder. Check the path.");
            }
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw named.Refusal(null, $"cannot be read: {error.Message}");
        }
    }

    private void AddFileOrZip(InputFile file)
    {
        if ((file.IsNamed || file.Extension == ".zip") && ZipListing.TryOpen(file) is { } archive)
        {
            _archives.Add(archive);
            if (!ZipListing.IsDocument(archive))
            {
                _files.AddRange(ZipListing.FilesIn(archive, file, _skipped));
                return;
            }
        }

        _files.Add(file);
    }

    private static FileStream OpenOnDisk(string path) =>
        new(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
}
