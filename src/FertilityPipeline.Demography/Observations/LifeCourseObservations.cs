namespace FertilityPipeline.Demography.Observations;

internal enum Sex
{
    /// <summary>The source does not say.</summary>
    Any,
    Female,
    Male,
    Total,
}

internal enum EventQuantity
{
    Events,

    /// <summary>Person-years of all persons, whether or not they have had the event.</summary>
    Exposure,

    /// <summary>Person-years of those who have not had it.</summary>
    AtRisk,

    /// <summary>Of the second kind.</summary>
    Rate,

    /// <summary>Of the first kind.</summary>
    Intensity,

    /// <summary>A life table's ax: the part of the year of age that is lived by those who die in it.</summary>
    Lived,

    /// <summary>One value and no age: that of the TFR of a survey's last 36 months.</summary>
    StandardError,
}

/// <summary>
/// One quantity of an event that happens once in a life, for one year and consecutive ages. No value is missing.
/// </summary>
internal sealed record ObservedEvents(
    string Event,
    Sex Sex,
    int Year,
    EventQuantity Quantity,
    int FirstAge,
    double[] Values,
    bool IsFromHistories = false
)
{
    public const string Death = "death";
    public const string FirstMarriage = "first_marriage";

    /// <summary>The births of the 36 months before a survey. No file can give this name to an event.</summary>
    public const string RecentBirths = "recent births";

    private const string SamplePrefix = "sample of parity ";

    public int LastAge => FirstAge + Values.Length - 1;

    /// <summary>Whether these are a survey's person-years without its weights, and no event's.</summary>
    public bool IsSample => Event.StartsWith(SamplePrefix, StringComparison.Ordinal);

    /// <summary>
    /// The name of the unweighted person-years of one parity. No file can give it to an event either.
    /// </summary>
    public static string Sample(int parity) => Invariant($"{SamplePrefix}{parity}");

    /// <summary>0 outside its ages.</summary>
    public double At(int age) => Values.ElementAtOrDefault(age - FirstAge);
}

internal sealed record ObservedDurations(int Year, DurationCounts Counts, bool IsFromHistories);

/// <summary>
/// A year whose births and exposures were counted from birth histories. <c>IsWhole</c> is false if they end within it.
/// </summary>
internal sealed record HistoryYear(int Year, bool IsWhole);

/// <summary>
/// What a country has beside its schedules of births: other events, counts by duration, and which years come from
/// histories.
/// </summary>
internal sealed record LifeCourseObservations(
    List<ObservedEvents> Events,
    List<ObservedDurations> Durations,
    List<HistoryYear> HistoryYears
)
{
    public LifeCourseObservations()
        : this([], [], []) { }

    /// <summary>The counts of the history years in each draw of <c>uncertainty.draws</c>.</summary>
    public List<SurveyDraw> Draws { get; init; } = [];

    public bool HasSurvey => Events.Exists(events => events.Quantity == EventQuantity.StandardError);

    /// <summary>The years that have more than exposures.</summary>
    public IEnumerable<int> Years =>
        Events
            .Where(events => events.Quantity is EventQuantity.Events or EventQuantity.Rate or EventQuantity.Intensity)
            .Select(events => events.Year)
            .Union(Durations.Select(durations => durations.Year))
            .Order();

    public bool IsEmpty => Events.Count + Durations.Count == 0;
}
