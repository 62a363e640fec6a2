using FertilityPipeline.Demography;
using FertilityPipeline.Sources.Cells;
using FertilityPipeline.Sources.Layouts.Histories;

namespace FertilityPipeline.Sources.Layouts.Dhs;

/// <summary>One survey's women and their groups, and what an extract of it may have lost.</summary>
internal sealed class DhsSample(CountryCells country, HistoryRules rules)
{
    /// <summary>The few women with the most children fill all of a whole file's columns.</summary>
    private const double MostShareCutShort = 0.005;

    /// <summary>Each birth that is lost from the last 36 months lowers the TFR itself.</summary>
    private const double MostShareWithoutRecent = 0.001;

    /// <summary>Fewer may be anything by chance.</summary>
    private const int FewWomen = 100;

    private readonly CountryHistories _histories = new(country, rules);

    private readonly Dictionary<CountryCells, CountryHistories> _groups = [];
    private readonly HashSet<CountryCells> _groupsWithoutFactor = [];

    private bool _isOfMarried;
    private DhsWoman? _first;
    private (int All, int LackingBirths, int LackingRecent, int Teenagers, int TeenageMothers, int From25To29) _women;

    public SurveyDesign Design => _histories.Design;

    private bool IsCutShort => _women.LackingBirths > MostShareCutShort * _women.All;

    /// <summary>Among the ever married, teenagers are few, and about half of them are mothers.</summary>
    private bool LacksTheSingle =>
        (_women.From25To29 >= FewWomen && _women.Teenagers < 0.5 * _women.From25To29)
        || (_women.Teenagers >= FewWomen && _women.TeenageMothers > 0.4 * _women.Teenagers);

    public void Add(DhsWoman woman)
    {
        _first ??= woman;
        if (woman.Survey != _first.Survey)
        {
            country.Fail(
                woman.Line,
                "v000 changes here, so the file holds several surveys, whose weights do not go together. "
                    + "Give each as a source of its own."
            );
        }

        _histories.Add(woman.Row, woman.Births, woman.Line, [], woman.AllWomen);
        _isOfMarried |= woman.AllWomen > 1;
        _women.All++;
        _women.LackingBirths += woman.MayLackBirths ? 1 : 0;
        _women.LackingRecent += woman.MayLackRecentBirths ? 1 : 0;
        _women.Teenagers += woman.Age is >= 15 and < 20 ? 1 : 0;
        _women.TeenageMothers += woman is { Age: >= 15 and < 20, Births: not [] } ? 1 : 0;
        _women.From25To29 += woman.Age is >= 25 and < 30 ? 1 : 0;
    }

    /// <param name="group">Hers.</param>
    /// <param name="woman">Already added to the whole.</param>
    /// <param name="allWomen">Her factor within the group, if the file has one.</param>
    public void AddTo(CountryCells group, DhsWoman woman, double? allWomen)
    {
        var histories = _groups.GetValueOrDefault(group) ?? (_groups[group] = new(group, rules) { Design = Design });
        histories.Add(woman.Row, woman.Births, woman.Line, [], allWomen ?? 1);
        if (allWomen is null)
        {
            _groupsWithoutFactor.Add(group);
        }
    }

    public void Finish(FileCells file)
    {
        if (_women.LackingRecent > MostShareWithoutRecent * _women.All)
        {
            country.Fail(null, "it has too few of the columns b3_01 to b3_20 to hold the births. Extract them all.");
        }

        if (_first is null || country.Problems.Count > 0)
        {
            _groups.Keys.ToList().ForEach(group => group.Problems.AddRange(country.Problems));
            return;
        }

        var notes = Notes(_first, country.File.ShortName).ToList();
        foreach (var (population, histories) in _groups.Prepend(new(country, _histories)))
        {
            population.Notes.AddRange(notes);
            var lacksFactor = _isOfMarried && _groupsWithoutFactor.Contains(population);
            if (lacksFactor)
            {
                population.Warn(
                    null,
                    "no_group_factor",
                    $"{country.File.ShortName} is a sample of ever-married women, and has no factor to count the "
                        + "others of this group. "
                        + "DHS gives awfactu for v025, awfactr for v024, awfacte for v106 and awfactw for v190."
                );
            }

            histories.Finish(
                file,
                hasUnions: false,
                lacksFactor ? HistoryUse.None
                    : IsCutShort ? HistoryUse.RecentRates
                    : HistoryUse.All
            );
        }
    }

    private IEnumerable<QualityNote> Notes(DhsWoman first, string file)
    {
        if (first.Calendar is { } calendar)
        {
            yield return new(
                null,
                "calendar",
                Severity.Info,
                Invariant(
                    $"{file} is dated by the {calendar.Name} calendar, and its months are moved by {calendar.Months}."
                )
            );
        }

        if (!first.SaysWhoWasAsked)
        {
            yield return LacksTheSingle
                ? new(
                    null,
                    SourceDoubts.SelectedSample,
                    Severity.Warning,
                    $"{file} has so few childless teenagers that it looks like a sample of ever-married women, "
                        + "whose rates are too high. Extract it again with v020 and awfactt."
                )
                : new(
                    null,
                    "all_women",
                    Severity.Info,
                    $"{file} has neither v020 nor awfactt, and is taken as a sample of all women."
                );
        }

        if (IsCutShort)
        {
            yield return new(
                null,
                "short_histories",
                Severity.Warning,
                Invariant(
                    $"In {file}, {_women.LackingBirths} women's earlier births are not dated, so it gives only "
                        + $"tfr_36_months. If it is an extract, add the columns up to b3_20."
                )
            );
        }
    }
}
