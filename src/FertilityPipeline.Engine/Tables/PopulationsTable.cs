namespace FertilityPipeline.Engine.Tables;

/// <summary>What each code of a release stands for.</summary>
internal static class PopulationsTable
{
    public static ReleaseTable Schema { get; } =
        new(
            "populations",
            keys: [Field.Country],
            others:
            [
                Field.Name,
                Field.Text("parent", "The code of the population that holds it, if any"),
                Field.Text("kind", "country, region, group or aggregate"),
            ]
        )
        {
            InRun = InRun.Always,
            Merge = (rows, run) =>
            {
                foreach (var population in run.Populations)
                {
                    rows.Add(population.Code, population.Name, population.Parent ?? "", population.Kind);
                }

                return rows;
            },
        };
}
