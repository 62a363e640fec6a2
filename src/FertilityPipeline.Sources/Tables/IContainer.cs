using FertilityPipeline.Sources.Files;

namespace FertilityPipeline.Sources.Tables;

/// <summary>
/// A kind of file that holds tables. It says nothing of what they mean, so any layout is read from it.
/// <see cref="Containers"/> lists them.
/// </summary>
internal interface IContainer
{
    /// <param name="file">Gunzipped already.</param>
    /// <param name="start">Its first bytes.</param>
    /// <returns>Null if the file is not of this kind.</returns>
    IReadOnlyList<Table>? TablesIn(InputFile file, byte[] start);
}
