using FertilityPipeline.Sources.Cells;

namespace FertilityPipeline.Sources.Layouts.Breakdowns;

/// <summary>
/// The words that show a column to be a breakdown even where it has one label: a table filtered to unmarried mothers
/// has nothing else to tell it from one with a column of notes.
/// </summary>
internal static class BreakdownWords
{
    private static readonly HashSet<string> InHeadings =
    [
        "marital",
        "marriage",
        "married",
        "legitimacy",
        "wedlock",
        "education",
        "educational",
        "educ",
        "isced",
        "citizen",
        "citizenship",
        "nationality",
        "nativity",
        "birthplace",
        "origin",
        "race",
        "ethnicity",
        "ethnic",
        "religion",
        "urban",
        "urbanisation",
        "urbanization",
        "plurality",
        "employment",
        "occupation",
        "income",
        "familienstand",
    ];

    private static readonly HashSet<string> OfSex =
    [
        "sex",
        "gender",
        "geschlecht",
        "sexe",
        "sexo",
        "kön",
        "kjønn",
        "køn",
    ];

    private static readonly HashSet<string> OfChild = ["child", "children", "baby", "infant", "newborn"];
    private static readonly HashSet<string> OfPlace = ["country", "place"];
    private static readonly HashSet<string> OfBirth = ["birth"];

    /// <summary>As in "marital status note" and "source of the education data".</summary>
    private static readonly HashSet<string> OfNotes =
    [
        "note",
        "notes",
        "comment",
        "comments",
        "remark",
        "remarks",
        "source",
        "footnote",
        "flag",
    ];

    private static readonly HashSet<string> Parts =
    [
        "married",
        "unmarried",
        "never married",
        "not married",
        "divorced",
        "widowed",
        "marital",
        "nonmarital",
        "non-marital",
        "in wedlock",
        "out of wedlock",
        "urban",
        "rural",
        "foreign",
        "foreign-born",
        "foreign born",
        "native",
        "native-born",
        "native born",
        "immigrant",
        "immigrants",
        "tertiary",
        "male",
        "males",
        "men",
        "father",
        "fathers",
        "abroad",
        "born abroad",
        "boys",
        "girls",
        "singleton",
        "twins",
        "stillborn",
        "stillbirths",
    ];

    public static bool NamesSex(string heading) => Says(heading, OfSex);

    public static bool NamesSexOfChild(string heading) => NamesSex(heading) && Says(heading, OfChild);

    public static bool NamesBreakdown(string heading) =>
        Says(heading, InHeadings) || NamesSex(heading) || (Says(heading, OfPlace) && Says(heading, OfBirth));

    public static bool IsPart(string label) => Parts.Contains(TableMapping.Key(label));

    /// <summary>Also "All births", "Live births - total" and Eurostat's codes.</summary>
    public static bool IsTotal(string label) =>
        CellWords.IsTotal(label)
        || TableMapping.Key(label)
            is "t"
                or "_t"
                or "both"
                or "lbirth"
                or "live births"
                or "live births - total"
                or "all births"
                or "all women"
                or "all mothers"
                or "all races"
                or "all marital statuses"
                or "all isced 2011 levels";

    /// <summary>As "All levels" and "Total population", but not "All married women".</summary>
    public static bool StartsLikeTotal(string label) =>
        TableMapping.Key(label).Split(' ') is ["all" or "total", .. var rest] && !rest.Any(Parts.Contains);

    private static bool Says(string heading, HashSet<string> words)
    {
        var own = CellText.Name(heading).Split(' ', '_', '-', '.', '(', ')', '/', '\'');
        return own.Any(words.Contains) && !own.Any(OfNotes.Contains);
    }
}
