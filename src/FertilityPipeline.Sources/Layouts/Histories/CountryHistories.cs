using FertilityPipeline.Demography;
using FertilityPipeline.Demography.Preparation;
using FertilityPipeline.Sources.Cells;

namespace FertilityPipeline.Sources.Layouts.Histories;

/// <summary>What some histories are whole enough to give.</summary>
internal enum HistoryUse
{
    All,
    RecentRates,
    None,
}

/// <summary>Judges one country's women, counts those that are kept, and hands the counts on as observations.</summary>
internal sealed class CountryHistories(CountryCells country, HistoryRules rules)
{
    private const int LinesShown = 20;

    private static readonly (HistoryDoubts Doubt, string Cause)[] Doubts =
    [
        (HistoryDoubts.YoungMother, "a birth before the mother's 12th birthday"),
        (HistoryDoubts.OldMother, "a birth at age 56 or later"),
        (HistoryDoubts.ShortInterval, "births under seven months apart"),
        (HistoryDoubts.LargeDelivery, "five or more births on one date"),
    ];

    private readonly HistoryTabulation _tabulation = new(rules.OpenParity);
    private readonly List<(int Line, string Cause)> _impossible = [];
    private readonly Dictionary<HistoryDoubts, List<int>> _unlikely = [];
    private readonly SampleMakeUp _makeUp = new();

    /// <summary>A group of a survey's women shares that of the whole.</summary>
    public SurveyDesign Design { get; init; } = new();

    private RecentFertility Recent => field ??= new(Design);

    private SurveyBootstrap? Bootstrap => rules.Draws == 0 ? null : field ??= new(Design, rules.OpenParity);

    /// <summary>
    /// Counts a woman. <paramref name="birthLines"/> is empty if her births are all on her own line.
    /// <paramref name="allWomen"/> is over 1 if she stands for never-married women too.
    /// </summary>
    public void Add(
        WomanRow woman,
        ReadOnlySpan<HistoryDate> births,
        int line,
        ReadOnlySpan<int> birthLines,
        double allWomen = 1
    )
    {
        if (BirthHistory.Impossibility(woman.Born, woman.Until, births, woman.Union) is var (cause, birth))
        {
            Reject(birth is { } index && !birthLines.IsEmpty ? birthLines[index] : line, cause);
            return;
        }

        var history = new BirthHistory(woman.Born, woman.Until, births, woman.Weight, woman.Union);
        _tabulation.Add(history, allWomen);
        Recent.Add(history, woman.Cluster, allWomen);
        Bootstrap?.Add(history, woman.Cluster, allWomen);
        _makeUp.Add(history);
        if (allWomen > 1)
        {
            _makeUp.Add(history.NeverMarried(allWomen));
        }

        var doubts = history.Doubts;
        foreach (var (doubt, _) in Doubts)
        {
            if ((doubts & doubt) != 0)
            {
                (_unlikely.GetValueOrDefault(doubt) ?? (_unlikely[doubt] = [])).Add(line);
            }
        }
    }

    public void Reject(int line, string cause) => _impossible.Add((line, cause));

    public void Finish(FileCells file, bool hasUnions, HistoryUse use = HistoryUse.All)
    {
        _impossible.Sort((one, other) => one.Line.CompareTo(other.Line));
        if (_impossible.Count > 0 && !rules.DropsImpossible)
        {
            var shown = _impossible
                .Take(LinesShown)
                .Select(fault => new InputProblem(
                    country.File.Path,
                    fault.Line,
                    $"impossible history: {fault.Cause}."
                ));
            throw new RefusedInputException(
                Invariant(
                    $"{string.Join('\n', shown)}\nImpossible histories in {country.Country}: {_impossible.Count}. "
                        + $"Correct them, or set histories.impossible to drop to leave those women out."
                )
            );
        }

        foreach (
            var faults in _impossible.GroupBy(
                fault =>
                    fault.Cause.Contains(" on line ", StringComparison.Ordinal)
                        ? "rows that contradict each other"
                        : fault.Cause,
                fault => fault.Line
            )
        )
        {
            country.Warn(
                null,
                "impossible_history",
                $"Left out of {country.File.ShortName} for {faults.Key}: {Women([.. faults])}."
            );
        }

        foreach (var (doubt, cause) in Doubts.Where(doubt => _unlikely.ContainsKey(doubt.Doubt)))
        {
            country.Warn(
                null,
                "unlikely_history",
                $"Kept in {country.File.ShortName} despite {cause}: {Women(_unlikely[doubt])}."
            );
        }

        if (use != HistoryUse.None)
        {
            _makeUp.WarnIfSelected(country);
        }

        if (use == HistoryUse.All)
        {
            DeliverYears(file, hasUnions);
        }

        if (_tabulation.InterviewYear is { } last && file.KeepsYear(last) && file.KeepsYear(last - 3))
        {
            DeliverRecent(last, hasWomen: use != HistoryUse.None);
        }
    }

    private static string Women(List<int> lines) =>
        Invariant($"{lines.Count} {(lines.Count == 1 ? "woman, on line" : "women, on lines")} ")
        + string.Join(", ", lines.Take(LinesShown).Select(line => Invariant($"{line}")))
        + (lines.Count > LinesShown ? " and others" : "");

    /// <summary>An event under age 12 is counted at 12, and has no rate in a year with no woman of 12.</summary>
    private static double[] WhereSeen(double[] events, double[] women) =>
        [.. events.Zip(women, (count, years) => years > 0 ? count : 0)];

    private void DeliverYears(FileCells file, bool hasUnions)
    {
        var years = _tabulation.Years.Where(file.KeepsYear).ToList();
        years.ForEach(year => DeliverYear(year, hasUnions));
        country.LifeCourse.Durations.AddRange(
            _tabulation
                .DurationCountsByYear()
                .Where(year => file.KeepsYear(year.Key))
                .Select(year => new ObservedDurations(year.Key, year.Value, IsFromHistories: true))
        );

        // The earlier years see too few ages to give period rates, even pooled with their neighbours.
        var oldestNeeded = SeenAges.LastNeeded - (rules.PoolYears - 1);
        var withRates = years.FindAll(year => SeenAges.Of(_tabulation.AllWomen(year)).Last >= oldestNeeded);
        country.LifeCourse.Draws.AddRange(Bootstrap?.Draw(rules.Draws, rules.Seed, withRates) ?? []);
    }

    private void DeliverRecent(int year, bool hasWomen)
    {
        if (!hasWomen)
        {
            // Births without their women give the figure its row, and no value.
            country.LifeCourse.Events.Add(
                new(
                    ObservedEvents.RecentBirths,
                    Sex.Female,
                    year,
                    EventQuantity.Events,
                    Ages.Youngest,
                    _tabulation.Recent.Events(year),
                    IsFromHistories: true
                )
            );
            return;
        }

        DeliverEvents(ObservedEvents.RecentBirths, year, _tabulation.Recent, _tabulation.Recent.PersonYears(year));
        if (Recent.StandardError() is { } error)
        {
            country.LifeCourse.Events.Add(
                new(
                    ObservedEvents.RecentBirths,
                    Sex.Female,
                    year,
                    EventQuantity.StandardError,
                    0,
                    [error],
                    IsFromHistories: true
                )
            );
        }
    }

    private void DeliverYear(int year, bool hasUnions)
    {
        var all = _tabulation.AllWomen(year);
        for (var parity = 0; parity < _tabulation.ByParity.Count; parity++)
        {
            var tally = _tabulation.ByParity[parity];
            foreach (
                var (quantity, values) in new[]
                {
                    (Quantity.Births, WhereSeen(tally.Events(year), all)),
                    (Quantity.Exposure, tally.PersonYears(year)),
                }
            )
            {
                values.CopyTo(country.At(year, quantity, parity + 1).Values, 0);
                country.Values.SeeDecimals(ValueSort.Of((Measure)quantity), 9);
            }

            country.LifeCourse.Events.Add(
                new(
                    ObservedEvents.Sample(parity),
                    Sex.Female,
                    year,
                    EventQuantity.Exposure,
                    Ages.Youngest,
                    _tabulation.SampleByParity[parity].PersonYears(year),
                    IsFromHistories: true
                )
            );
        }

        all.CopyTo(country.At(year, Quantity.Exposure, 0).Values, 0);
        country.LifeCourse.HistoryYears.Add(new HistoryYear(year, _tabulation.Completes(year)));
        if (hasUnions)
        {
            DeliverEvents(ObservedEvents.FirstMarriage, year, _tabulation.BeforeUnion, all);
            country.LifeCourse.Events.Add(
                new(
                    ObservedEvents.FirstMarriage,
                    Sex.Female,
                    year,
                    EventQuantity.AtRisk,
                    Ages.Youngest,
                    _tabulation.BeforeUnion.PersonYears(year),
                    IsFromHistories: true
                )
            );
        }
    }

    private void DeliverEvents(string name, int year, LexisTally tally, double[] all)
    {
        country.LifeCourse.Events.Add(
            new(
                name,
                Sex.Female,
                year,
                EventQuantity.Events,
                Ages.Youngest,
                WhereSeen(tally.Events(year), tally.PersonYears(year)),
                IsFromHistories: true
            )
        );
        country.LifeCourse.Events.Add(
            new(name, Sex.Female, year, EventQuantity.Exposure, Ages.Youngest, all, IsFromHistories: true)
        );
    }
}
