namespace FertilityPipeline.Engine.Tables;

/// <summary>What differs between two releases, in words.</summary>
internal static class RevisionCausesTable
{
    public static ReleaseTable Schema { get; } =
        new("revision_causes", keys: [Field.Country], others: [Field.Cause, Field.Text("description", "What changed")]);
}
