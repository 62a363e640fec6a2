using FertilityPipeline.Sources.Files;

namespace FertilityPipeline.Sources.Tables;

/// <summary>The rows of a text file, from bytes that are checked and hashed as they are parsed.</summary>
internal abstract class TextRows : Rows
{
    private readonly CheckedStream _bytes;

    /// <param name="file">The text.</param>
    /// <param name="skipped">How many lines to pass over. They may be prose, with any quotes in it.</param>
    protected TextRows(InputFile file, int skipped)
    {
        File = file;
        _bytes = new CheckedStream(file.Open(), file);
        Lines = new LineFeeds(_bytes, file);
        try
        {
            while (Line < skipped && Lines.ReadLine() is not null)
            {
                Line++;
            }
        }
        catch
        {
            Lines.Dispose();
            throw;
        }
    }

    public override int? UnendedLine => Lines.UnendedLine;

    protected InputFile File { get; }

    protected LineFeeds Lines { get; }

    public override string Finish() => _bytes.Finish();

    public override void Dispose() => Lines.Dispose();
}
