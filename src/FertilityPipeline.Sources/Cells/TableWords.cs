using System.Text.RegularExpressions;

namespace FertilityPipeline.Sources.Cells;

/// <summary>
/// What the words in a title, a heading or a label suggest, in English and the languages of the larger publishers.
/// They may stand anywhere in the text, so they only ever propose a meaning.
/// </summary>
internal static partial class TableWords
{
    private const string Start = @"(?<!\p{L})";
    private const string End = @"(?!\p{L})";

    /// <summary>Any word beyond these may narrow the subject, as in "live births to foreign citizens".</summary>
    private static readonly HashSet<string> PlainWords =
    [
        .. (
            "number of total all the in at on and per person persons people both sexes value live born liveborn birth "
            + "births children population resident residents usual usually mean average annual mid year midyear end "
            + "beginning january jan june july december dec women female females age specific fertility rate rates "
            + "woman thousand registered"
        ).Split(' '),
    ];

    public static bool NamesAge(string text) => Age().IsMatch(Plain(text));

    public static bool NamesYear(string text) => Year().IsMatch(Plain(text)) && !NamesAge(text);

    public static bool NamesCohort(string text) => Cohort().IsMatch(Plain(text));

    /// <summary>Where people live, and not where they are from.</summary>
    public static bool NamesPlace(string text) => Place().IsMatch(Plain(text)) && !NamesOrigin(text);

    public static bool NamesOrigin(string text) => Origin().IsMatch(Plain(text));

    public static bool NamesOrder(string text) => Order().IsMatch(Plain(text));

    public static bool NamesParity(string text) => Plain(text).Contains("parity", StringComparison.Ordinal);

    public static bool NamesAgeReached(string text) =>
        AgeReached().IsMatch(Plain(text)) || YearEnd().IsMatch(Plain(text));

    /// <summary>Whether a sex beside births is the child's. If it is the parent's, each birth is there twice.</summary>
    public static bool SexIsChilds(string text) =>
        MotherOrChild().IsMatch(Plain(text)) && !Parent().IsMatch(Plain(text));

    /// <summary>Also "Boys and girls".</summary>
    public static bool SaysTotal(string text) =>
        CellWords.IsTotal(text)
        || Total().IsMatch(Plain(text))
        || (Female().IsMatch(Plain(text)) && Male().IsMatch(Plain(text)));

    public static bool SaysUnknown(string text) => Unknown().IsMatch(Plain(text));

    public static bool SaysBirths(string text) => Births().IsMatch(Origin().Replace(Plain(text), ""));

    public static bool SaysRate(string text) => Rate().IsMatch(Plain(text));

    public static bool SaysExposure(string text) => Exposure().IsMatch(Plain(text));

    public static bool SaysPopulation(string text) => Population().IsMatch(Plain(text));

    public static bool SaysAKind(string text) =>
        SaysBirths(text) || SaysRate(text) || SaysPopulation(text) || SaysExposure(text);

    public static bool SaysThousand(string text) => Thousand().IsMatch(Plain(text));

    /// <summary>Null unless it names one sex alone.</summary>
    public static Sex? SexIn(string text) =>
        (Female().IsMatch(Plain(text)), Male().IsMatch(Plain(text))) switch
        {
            (true, false) => Sex.Female,
            (false, true) => Sex.Male,
            _ => null,
        };

    /// <summary>The word that makes a subject something other than all births or all women, if it has one.</summary>
    public static string? OtherSubjectIn(string text) =>
        OtherSubject().Match(Plain(text)) is { Success: true } word ? word.Value : null;

    /// <summary>The same, and the words that make births or rates those of men, or of cohorts.</summary>
    public static string? OtherFertilityIn(string text) =>
        OtherSubjectIn(text) ?? (OtherParents().Match(Plain(text)) is { Success: true } word ? word.Value : null);

    /// <summary>A title without the words that stand in the names of the table's variables.</summary>
    public static string Beyond(string title, IEnumerable<string> variables)
    {
        var names = Plain(string.Join(' ', variables));
        return string.Join(
            ' ',
            Plain(title)
                .Split(' ', ',')
                .Where(word => word.Length < 4 || !names.Contains(word[..4], StringComparison.Ordinal))
        );
    }

    /// <summary>The kind of population that a text gives the day of; null if it gives none.</summary>
    public static ValueKind? PopulationDatedBy(string text) =>
        (MidYear().IsMatch(Plain(text)), YearEnd().IsMatch(Plain(text)), YearStart().IsMatch(Plain(text))) switch
        {
            (true, _, _) => ValueKind.Named("mid_year_population"),
            (_, true, false) => ValueKind.Named("year_end_population"),
            (_, false, true) => ValueKind.Named("population"),
            _ => null,
        };

    /// <summary>
    /// Whether no word narrows its subject. Those with digits are years, days and the table's number.
    /// </summary>
    public static bool IsPlain(string text) =>
        Plain(text)
            .Split([.. " ,.:;-()*"], StringSplitOptions.RemoveEmptyEntries)
            .All(word => word.Any(char.IsAsciiDigit) || PlainWords.Contains(word));

    /// <summary>A title without the list of what it is broken down by.</summary>
    public static string SubjectOf(string title) => Breakdown().Split(Plain(title))[0];

    private static string Plain(string text) => TableMapping.Key(text).Replace('_', ' ');

    [GeneratedRegex(
        Start
            + "(age(s|d|gr.*)?|alter|altersgruppen?|edad|âge|età|idade|wiek|v[ěe]k)"
            + End
            + "|[aå]lder|ikä|aldur|vanus|vecum|amži|starost|leeftijd|возраст|연령|年齢"
    )]
    private static partial Regex Age();

    [GeneratedRegex(
        Start + "(years?|time|period[oe]?|år|ár|tid|vuosi|jahr|année|año|anno|ano|rok|aasta|gads|leto|jaar|год)" + End
    )]
    private static partial Regex Year();

    [GeneratedRegex("cohort|kohort|year of birth|birth year|födelseår|fødselsår|geburtsjahr|syntymävuosi")]
    private static partial Regex Cohort();

    [GeneratedRegex(
        Start
            + "(geo|area|states?|land|län|alue|kunta|iso ?3?|location|pays|país)"
            + End
            + "|^place$|place of "
            + "res|countr|count(y|ies)|r[eé]gi[oó]n|provin|district|municip|[ck]anton|territor|prefect|kommun|fylke"
            + "|maakun|maakond|bundesland|gemeinde|kreis|comunidad|département|område|регион|행정구역|시도"
    )]
    private static partial Regex Place();

    [GeneratedRegex(
        @"(country|place|region|year) of birth|birth ?(place|country|year|cohort)|citizen|origin|nationality|background"
            + @"|födelse(land|region|år)|føde(land|sted)|geburts(land|ort|jahr)|syntymä(valtio|maa)"
    )]
    private static partial Regex Origin();

    [GeneratedRegex(
        Start
            + "(order|rank|rang|orden|ordine)"
            + End
            + "|birthorder|ordnings|järjestys|geburtenfolge|rangnummer|kolejno|очер[её]дн|순위|順位"
    )]
    private static partial Regex Order();

    [GeneratedRegex(
        "mother|maternal|child|boys|girls|moder|mors |barn|äidi|poja|mutter|mère|madre|pojk|gutt|dreng|knaben"
            + "|poisid"
    )]
    private static partial Regex MotherOrChild();

    [GeneratedRegex("parent|föräld|foreld|foræld|eltern")]
    private static partial Regex Parent();

    [GeneratedRegex(
        Start
            + "(total[te]?|totaal|both sexes|whole|i alt|alls|kokku|kopā|skupaj|spolu|celkem|razem|riket|ambos)"
            + End
            + "|yhteensä|koko maa|hel[ae] landet|samtliga|båda kön|begge k|insgesamt|zusammen|ogółem|всего|전국|합계"
    )]
    private static partial Regex Total();

    [GeneratedRegex("reached|årets slut|utgangen av året|årets udgang|vuoden lopussa|jahresende|geburtsjahrmethode")]
    private static partial Regex AgeReached();

    [GeneratedRegex(Start + "((for|of|to|among) (men|males)|male fertility|cohort (age.specific )?fertility)" + End)]
    private static partial Regex OtherParents();

    [GeneratedRegex("unknown|not stated|tuntematon|okän[dt]|uoppgitt|uoplyst|ukjent|unbekannt|teadmata|uppgift saknas")]
    private static partial Regex Unknown();

    [GeneratedRegex(
        "birth|live.?born|gebur|gebor|naissance|nacimiento|nacidos|nascid|fødte|fødsl|födda|syntyne|fædd|sünni"
            + "|dzimuš|urodzen|narozen|родивш|출생|出生"
    )]
    private static partial Regex Births();

    [GeneratedRegex(
        Start
            + "(rates?|asfr|fx|tasas?|taux)"
            + End
            + "|fertilit|per (1|thousand|woman)|fruktsam|fruktbar|hedelmälli|ziffer|fecundi|fécondit|출산율|出生率"
    )]
    private static partial Regex Rate();

    [GeneratedRegex("exposure|person.years")]
    private static partial Regex Exposure();

    [GeneratedRegex(
        Start
            + "pop"
            + End
            + "|popul|popol|residents|inhabitants|bevölk|bevolk|poblaci|befolkning|folkmängd|folkemengde"
            + "|folketal|väestö|väkiluku|mannfjöldi|rahva|ludno|населен|인구|人口"
    )]
    private static partial Regex Population();

    [GeneratedRegex(@"(?<![0-9])1[ ,.]?000(?![0-9])|thousand|tusen|tuhat|tausend|mille|times 1e")]
    private static partial Regex Thousand();

    [GeneratedRegex(
        "^[fw]$|"
            + Start
            + "(females?|wom[ae]n|girls?|weiblich|frauen|mädchen|femmes|filles|mujeres|femmine|mulheres"
            + "|kvinn(er|or)|kvinder|flickor|jenter|piger|naiset|tytöt|naised|"
            + "tüdrukud|konur|vrouwen|kobiety|женщины|여자|女)"
            + End
    )]
    private static partial Regex Female();

    [GeneratedRegex(
        "^m$|"
            + Start
            + "(males?|men|boys?|männlich|männer|knaben|hommes|garçons|hombres|maschi|homens|menn|män"
            + "|mænd|pojkar|gutter|drenge|miehet|pojat|mehed|poisid|karlar|mannen|mężczyźni|мужчины|남자|男)"
            + End
    )]
    private static partial Regex Male();

    [GeneratedRegex(
        @"\p{L}*(father|paternal|still.?b|marri|marital|wedlock|foreign|migra|citizen|employ|multiple|twin|death"
            + "|mortal|abort|adopt|project|forecast|percent|proportion|cumul|fader|"
            + "isän|vater|väter|padre|père|döda|døde"
            + "|intensit|probabil|conditional|hazard"
            + @"|dødf|dödf|kuolle|totgeb|gestorb|utrikes|utenlands|prognos|ennuste)\p{L}*|%|"
            + Start
            + "(first|second|third|shares?|pasfr|fars|(mean|average|median) age)"
            + End
    )]
    private static partial Regex OtherSubject();

    [GeneratedRegex(
        "mid.?year|(mean|average)( annual)? population|30(th)? june|june 30|(?<![0-9])1(st)? july|july 1(?![0-9])"
            + @"|(?<![0-9.])(0?1\.0?7|30\.0?6)\."
            + "|medelfolk|middelfolk|keskiväki|durchschnittliche bev"
    )]
    private static partial Regex MidYear();

    [GeneratedRegex(@"31(st|\.)? ?(of |de )?(d[eéi][csz]|12(?![0-9]))|december 31|end of (the )?year|year.end")]
    private static partial Regex YearEnd();

    [GeneratedRegex(
        @"(?<![0-9.])0?1(st|er|\.)? ?(of |de )?(jan|enero|0?1\.)|january 1(?![0-9])|beginning of (the )?year"
    )]
    private static partial Regex YearStart();

    [GeneratedRegex(" (?:by|according to|efter|etter|nach|según|por|selon|par|muuttujina) ")]
    private static partial Regex Breakdown();
}
