using System.Security.Cryptography;

namespace FertilityPipeline.Storage;

/// <summary>
/// A megabyte that a folder holds back. Collecting and rolling back write a few small files before they free anything,
/// and a full disk is when they are needed. It is spent in pieces, as another program may take what is left of one.
/// </summary>
internal sealed class SpaceReserve(string tempFolder)
{
    private const int Pieces = 16;
    private const int PieceBytes = 1 << 16;

    private IEnumerable<FileInfo> Files =>
        Enumerable.Range(0, Pieces).Select(piece => new FileInfo(Path.Combine(tempFolder, $"reserve-{piece:x}")));

    /// <summary>As far as there is room.</summary>
    public void Fill()
    {
        try
        {
            foreach (var piece in Files.Where(piece => !piece.Exists || piece.Length < PieceBytes))
            {
                // A file system that compresses would store zeros in no space.
                File.WriteAllBytes(piece.FullName, RandomNumberGenerator.GetBytes(PieceBytes));
            }
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // The next release or collection tries again.
        }
    }

    /// <returns>False if nothing is left.</returns>
    public bool TrySpend()
    {
        var piece = Files.FirstOrDefault(piece => piece.Exists);
        piece?.Delete();
        return piece is not null;
    }
}
