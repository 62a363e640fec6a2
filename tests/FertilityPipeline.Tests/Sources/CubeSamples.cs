using System.Globalization;
using System.Text.Json;
using FertilityPipeline.Tests.Slips;

namespace FertilityPipeline.Tests.Sources;

/// <summary>A simulated table with labelled dimensions, written as PC-Axis and as JSON-stat.</summary>
/// <param name="Contents">What it counts.</param>
/// <param name="Dimensions">From the slowest to the fastest. Each label is its own code.</param>
/// <param name="Value">From a cell's labels.</param>
internal sealed record CubeSamples(
    string Contents,
    (string Name, string[] Labels)[] Dimensions,
    Func<string[], double> Value
)
{
    public static (string, string[]) Ages { get; } =
        ("age of mother", [.. Enumerable.Range(15, 35).Select(age => Invariant($"{age} years"))]);

    public static (string, string[]) Years { get; } = ("year", ["2003", "2004"]);

    /// <summary>Those of <see cref="GoodFiles"/>: seven boys at each age, and the rest girls.</summary>
    public static CubeSamples Births { get; } =
        new("Live births", [Ages, Years, ("sex", ["boys", "girls"])], cell =>
            cell[2] == "boys" ? Math.Min(7, BirthsIn(cell)) : Math.Max(0, BirthsIn(cell) - 7)
        );

    public static CubeSamples Women { get; } =
        new("Mean population", [("age", Ages.Item2), Years, ("sex", ["men", "women"])], cell =>
            cell[2] == "men" ? 1 : GoodFiles.Women(Number(cell[1]), Number(cell[0]))
        );

    public IEnumerable<string[]> Cells =>
        Dimensions.Aggregate(
            (IEnumerable<string[]>)
                [
                    [],
                ],
            (outer, dimension) => outer.SelectMany(_ => dimension.Labels, (cell, label) => (string[])[.. cell, label])
        );

    /// <summary>Of a cell whose first labels are its age and its year.</summary>
    public static double BirthsIn(string[] cell) => GoodFiles.Births(Number(cell[1]), Number(cell[0]));

    public static int Number(string label) => int.Parse(label.Split(' ')[0], CultureInfo.InvariantCulture);

    /// <summary>
    /// With the first dimension down. The data start on the line after the statements and those of each dimension.
    /// </summary>
    public string PcAxis(string statements = "", bool hasKeys = false)
    {
        static string Quoted(IEnumerable<string> texts) => string.Join(',', texts.Select(text => $"\"{text}\""));
        var rows = Cells.GroupBy(cell => cell[0], cell => Invariant($"{Value(cell)}"));
        return $"""
            CHARSET="ANSI";{statements}{(hasKeys ? $"KEYS(\"{Dimensions[0].Name}\")=VALUES;" : "")}
            TITLE="{Contents} by" " all else (simulated)";CONTENTS="{Contents}";
            STUB="{Dimensions[0].Name}";HEADING={Quoted(Dimensions.Skip(1).Select(dimension => dimension.Name))};
            {string.Concat(Dimensions.Select(dimension => $"VALUES(\"{dimension.Name}\")={Quoted(dimension.Labels)};"))}
            DATA=
            {string.Join('\n', rows.Select(row => (hasKeys ? $"\"{row.Key}\"," : "") + string.Join(' ', row)))};

            """;
    }

    public string JsonStat() =>
        JsonSerializer.Serialize(
            new
            {
                @class = "dataset",
                version = "2.0",
                label = $"{Contents} by all else (simulated)",
                id = Dimensions.Select(dimension => dimension.Name),
                size = Dimensions.Select(dimension => dimension.Labels.Length),
                dimension = Dimensions.ToDictionary(
                    dimension => dimension.Name,
                    dimension => new
                    {
                        label = dimension.Name,
                        category = new
                        {
                            index = dimension.Labels.Index().ToDictionary(label => label.Item, label => label.Index),
                        },
                        extension = new { elimination = dimension.Name == "sex" },
                    }
                ),
                value = Cells.Select(Value),
            }
        );
}
