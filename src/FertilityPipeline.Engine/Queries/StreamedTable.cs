using FertilityPipeline.Engine.Populations;
using FertilityPipeline.Engine.Tables;

namespace FertilityPipeline.Engine.Queries;

/// <summary>A table that can be read more than once. A batch is valid only until the next.</summary>
internal sealed record StreamedTable(TableSchema Schema, IEnumerable<Frame> Batches)
{
    public void WriteTo(ITableWriter writer)
    {
        using var held = writer as IDisposable;
        foreach (var batch in Batches)
        {
            writer.Write(batch);
        }

        writer.Finish();
    }

    /// <summary>With a last column <c>name</c>, if it has countries and no such column.</summary>
    public StreamedTable WithNames(PopulationList populations)
    {
        if (Schema.IndexOf("country") < 0 || Schema.IndexOf("name") >= 0)
        {
            return this;
        }

        var named = new TableSchema(Schema.Name, Schema.KeyCount, [.. Schema.Columns, Field.Name.Column]);
        Frame Named(Frame batch)
        {
            var rows = new Frame(named);
            foreach (var (target, source) in rows.Columns.Zip(batch.Columns))
            {
                target.Append(source, 0, batch.RowCount);
            }

            foreach (var code in batch.Text("country").Values)
            {
                rows.Text("name").Add(populations.NameOf(code));
            }

            return rows;
        }

        return new(named, Batches.Select(Named));
    }
}
