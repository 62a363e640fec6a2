namespace FertilityPipeline.Storage;

/// <summary>Writes a table to a stream, a batch of rows at a time. The stream stays open.</summary>
internal interface ITableWriter
{
    void Write(Frame rows);

    void Finish();
}
