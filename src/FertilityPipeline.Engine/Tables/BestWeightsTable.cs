namespace FertilityPipeline.Engine.Tables;

/// <summary>
/// The constants of <c>best</c> as fitted on all of a backtest's data, in the form of the built-in ones.
/// </summary>
internal static class BestWeightsTable
{
    public static ReleaseTable Schema { get; } =
        new(
            "best_weights",
            keys:
            [
                Field.Text("part", "The part of the method best"),
                Field.Integer("index", "The place in that part, from 0"),
            ],
            others: [Field.Number("value", "The fitted constant")]
        );

    public static Frame Of(BlendModel model)
    {
        var rows = new Frame(Schema);
        foreach (var (part, values) in model.Parts)
        {
            foreach (var (index, value) in values.Index())
            {
                rows.Add(part, index, value);
            }
        }

        return rows.Sorted();
    }
}
