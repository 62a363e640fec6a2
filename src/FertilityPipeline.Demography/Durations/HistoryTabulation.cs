namespace FertilityPipeline.Demography;

/// <summary>
/// Turns birth histories into counts, one woman at a time, and keeps nothing else of them. A woman's age changes at the
/// start of the day or month of her birth, as in the DHS, and her events fall in the middle of theirs.
/// </summary>
public sealed class HistoryTabulation
{
    /// <summary>The length of the period before each woman's interview that <see cref="RecentRates"/> covers.</summary>
    public const int RecentMonths = 36;

    private readonly LexisTally[] _byParity;
    private readonly LexisTally[] _sampleByParity;
    private readonly SpellTally _spells = new();
    private (int First, int Last) _ends = (int.MaxValue, 0);

    /// <summary>Starts with no women.</summary>
    /// <param name="openParity">
    /// In the counts by year and age, this parity is pooled with all higher ones. The counts by duration pool none.
    /// </param>
    public HistoryTabulation(int openParity = 4)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(openParity, 1);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(openParity, BirthHistory.MostBirths);
        _byParity = [.. Enumerable.Range(0, openParity + 1).Select(_ => new LexisTally())];
        _sampleByParity = Array.ConvertAll(_byParity, _ => new LexisTally());
    }

    /// <summary>The calendar years in which any woman was seen at one of the <see cref="Ages"/>.</summary>
    public IReadOnlyList<int> Years =>
        [
            .. _byParity
                .SelectMany(tally => tally.Years)
                .Distinct()
                .Where(year => AllWomen(year).Any(years => years > 0))
                .Order(),
        ];

    /// <summary>The rates of the 36 months before each woman's interview: the usual measure of a survey.</summary>
    public IncidenceSchedule RecentRates => new(Ratios(Recent.Events(0), Recent.PersonYears(0)));

    internal IReadOnlyList<LexisTally> ByParity => _byParity;

    /// <summary>Person-years with every weight taken as 1.</summary>
    internal IReadOnlyList<LexisTally> SampleByParity => _sampleByParity;

    internal LexisTally BeforeUnion { get; } = new();

    internal LexisTally Recent { get; } = new(byYear: false);

    /// <summary>
    /// The year of the last observed moment, if all observation ends within two years, as in a survey.
    /// </summary>
    internal int? InterviewYear =>
        _ends.Last > 0 && _ends.Last - _ends.First <= 2 * HistoryDate.TicksPerYear
            ? (_ends.Last - 1) / HistoryDate.TicksPerYear
            : null;

    /// <summary>Counts one woman.</summary>
    public void Add(BirthHistory history)
    {
        ArgumentNullException.ThrowIfNull(history);
        Add(history, isAsked: true);
    }

    /// <summary>
    /// The person-years of a calendar year at one age. Zero means that the histories cannot see that age.
    /// </summary>
    public double PersonYears(int year, int age) => AllWomen(year)[Ages.IndexOf(age)];

    /// <summary>A year's incidence rates, of one order or of all. Ages that are not seen have rate zero.</summary>
    public IncidenceSchedule Rates(int year, BirthOrder? order = null) =>
        new(Ratios(order is { } one ? Of(one.AtRisk).Events(year) : AllBirths(year), AllWomen(year)));

    /// <summary>A year's births to the women of one parity, over their person-years.</summary>
    public IntensitySchedule Intensities(int year, Parity parity) =>
        new(Ratios(Of(parity).Events(year), Of(parity).PersonYears(year)));

    /// <summary>The counts by age reached, parity and duration, for each year that is seen to its end.</summary>
    public IReadOnlyDictionary<int, DurationCounts> DurationCountsByYear() => _spells.ByYear();

    /// <summary>
    /// Counts a woman of a sample of the ever married, and with her those of her age who never married and are taken
    /// to be childless. Together they are <paramref name="allWomen"/> times as many as she stands for.
    /// </summary>
    internal void Add(BirthHistory history, double allWomen)
    {
        Add(history, isAsked: true);
        if (allWomen > 1)
        {
            Add(history.NeverMarried(allWomen), isAsked: false);
        }
    }

    internal double[] AllWomen(int year) => Sum(tally => tally.PersonYears(year));

    /// <summary>Whether anyone is seen to the end of the year.</summary>
    internal bool Completes(int year) => _ends.Last >= (year + 1) * HistoryDate.TicksPerYear;

    private static double[] Ratios(double[] events, double[] exposure) =>
        [.. events.Zip(exposure, (count, years) => years > 0 ? count / years : 0)];

    private void Add(BirthHistory history, bool isAsked)
    {
        var (born, end, weight) = (
            history.Born.Start,
            history.End,
            (long)Math.Round(history.Weight * LexisTally.WeightUnit)
        );
        if (weight == 0)
        {
            return;
        }

        var (from, parity, recent) = (born, 0, end - (RecentMonths * HistoryDate.TicksPerMonth));
        foreach (var birth in history.Births)
        {
            if (history.TimeOf(birth) is var time && time < end)
            {
                AddTime(parity, born, from, time, weight, isAsked);
                _byParity[parity].AddEvent(born, time, weight);
                (from, parity) = (time, Math.Min(parity + 1, _byParity.Length - 1));
                if (time >= recent)
                {
                    Recent.AddEvent(born, time, weight);
                }
            }
        }

        AddTime(parity, born, from, end, weight, isAsked);
        Recent.AddTime(born, recent, end, weight);
        var union = history.FirstUnion is { } date ? history.TimeOf(date) : end;
        BeforeUnion.AddTime(born, born, union, weight);
        if (union < end)
        {
            BeforeUnion.AddEvent(born, union, weight);
        }

        _spells.Add(history, weight);
        _ends = (Math.Min(_ends.First, end), Math.Max(_ends.Last, end));
    }

    private void AddTime(int parity, int born, int from, int to, long weight, bool isAsked)
    {
        _byParity[parity].AddTime(born, from, to, weight);
        _sampleByParity[parity].AddTime(born, from, to, isAsked ? (long)LexisTally.WeightUnit : 0);
    }

    private double[] AllBirths(int year) => Sum(tally => tally.Events(year));

    private double[] Sum(Func<LexisTally, double[]> values) =>
        _byParity.Select(values).Aggregate((sum, next) => [.. sum.Zip(next, (x, y) => x + y)]);

    private LexisTally Of(Parity parity) =>
        parity.Children < _byParity.Length
            ? _byParity[parity.Children]
            : throw new ArgumentOutOfRangeException(nameof(parity), "The parity is above the open one.");
}
