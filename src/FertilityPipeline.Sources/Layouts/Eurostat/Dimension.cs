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

    /// <summary>With those that we do not know.</summary>
    public const int Most = InputLimits.Dimensions;

    /// <summary>
    /// By its code or its English name, as in "geo", "GEO (Labels)", "Age class [AGE]" or "sex: Sex".
    /// </summary>
    public static Dimension? Named(string name) =>
        Plain(name) switch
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

    /// <summary>Whether a column or a line that stands among the dimensions only describes the download.</summary>
    public static bool IsNote(string name) =>
        Plain(name)
            is ""
                or "dataflow"
                or "last update"
                or "last updated"
                or "structure"
                or "structure_id"
                or "structure_name"
                or "action"
                or "dataset"
                or "extracted on"
                or "source of data"
                or "source"
                or "note"
                or "notes"
                or "comment"
                or "x"
                or "...1"
                or "id"
                or "index"
                or "unnamed"
                or "obs_flag"
                or "obs_status"
                or "conf_status";

    /// <summary>"INDIC_DE (Labels)" as "indic_de".</summary>
    public static string Plain(string name) => TableMapping.Key(name.Split('(', '[', ':')[0]);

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
