namespace FertilityPipeline.Sources.Layouts.Eurostat;

internal enum Dimension
{
    Geo,
    Time,
    Age,
    Order,
    Sex,
    Unit,
    Frequency,
    AgeDefinition,
}

internal static class Dimensions
{
    public const int Count = (int)Dimension.AgeDefinition + 1;

    /// <summary>
    /// By its code or its English name, as in "geo", "GEO (Labels)", "Age class [AGE]" or "sex: Sex".
    /// </summary>
    public static Dimension? Named(string name) =>
        TableMapping.Key(name.Split('(', '[', ':')[0]) switch
        {
            "geo" or "geopolitical entity" => Dimension.Geo,
            "time" or "time_period" => Dimension.Time,
            "age" or "age class" => Dimension.Age,
            "ord_brth" or "birth order" => Dimension.Order,
            "sex" => Dimension.Sex,
            "unit" or "unit of measure" => Dimension.Unit,
            "freq" or "time frequency" => Dimension.Frequency,
            "agedef" or "age definition" => Dimension.AgeDefinition,
            _ => null,
        };

    /// <summary>The code in "F:Females" and in "Females [F]".</summary>
    public static string CodeOf(string label)
    {
        if (label.EndsWith(']') && label.LastIndexOf('[') is >= 0 and var bracket)
        {
            return label[(bracket + 1)..^1];
        }

        return label.IndexOf(':') is > 0 and var colon ? label[..colon] : label;
    }
}
