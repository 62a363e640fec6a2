using FertilityPipeline.Demography;
using FertilityPipeline.Sources.Cells;
using FertilityPipeline.Sources.Layouts.Histories;

namespace FertilityPipeline.Sources.Layouts.Dhs;

/// <summary>A row of a DHS file. <c>Survey</c> is its v000, if it has that.</summary>
internal sealed record DhsWoman(WomanRow Row, HistoryDate[] Births, int Line, string Survey, DhsCalendar? Calendar)
{
    public double AllWomen { get; init; } = 1;

    /// <summary>Whether the file tells a sample of all women from one of the ever married.</summary>
    public bool SaysWhoWasAsked { get; init; }

    public bool MayLackBirths { get; init; }

    public bool FillsAllColumns { get; init; }

    public int Age => (Row.Until.Start - Row.Born.Start) / HistoryDate.TicksPerYear;

    /// <summary>Whether the columns ran out before her last 36 months did.</summary>
    public bool MayLackRecentBirths =>
        MayLackBirths
        && FillsAllColumns
        && Births.All(birth => Row.Until.Start - birth.Start <= HistoryTabulation.RecentMonths * HistoryDate.TicksPerMonth);
}

/// <summary>One population's women in a DHS file, and what an extract of it may have lost.</summary>
internal sealed class DhsSample(CountryCells country, HistoryRules rules)
{
    /// <summary>The few women with the most children fill all of a whole file's columns.</summary>
    private const double MostShareCutShort = 0.005;

    /// <summary>Fewer may be anything by chance.</summary>
    private const int FewWomen = 100;

    private readonly CountryHistories _histories = new(country, rules);

    private DhsWoman? _first;
    private (int All, int LackingBirths, int LackingRecent, int Teenagers, int TeenageMothers, int From25To29) _women;

    public SurveyDesign Design => _histories.Design;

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
        _women.All++;
        _women.LackingBirths += woman.MayLackBirths ? 1 : 0;
        _women.LackingRecent += woman.MayLackRecentBirths ? 1 : 0;
        _women.Teenagers += woman.Age is >= 15 and < 20 ? 1 : 0;
        _women.TeenageMothers += woman is { Age: >= 15 and < 20, Births: not [] } ? 1 : 0;
        _women.From25To29 += woman.Age is >= 25 and < 30 ? 1 : 0;
    }

    public void Finish(FileCells file)
    {
        if (_women.LackingRecent > MostShareCutShort / 5 * _women.All)
        {
            country.Fail(null, "it has too few of the columns b3_01 to b3_20 to hold the births. Extract them all.");
        }

        if (_first is null || country.Problems.Count > 0)
        {
            return;
        }

        if (_first.Calendar is { } calendar)
        {
            Note("calendar", Invariant($"is dated by the {calendar.Name} calendar, and its months are moved by {calendar.Months}"));
        }

        if (!_first.SaysWhoWasAsked)
        {
            JudgeWhoWasAsked();
        }

        var isCutShort = _women.LackingBirths > MostShareCutShort * _women.All;
        if (isCutShort)
        {
            country.Warn(
                null,
                "short_histories",
                Invariant(
                    $"In {country.File.ShortName}, {_women.LackingBirths} women's earlier births are not dated, so it "
                        + $"gives only tfr_36_months. If it is an extract, add the columns up to b3_20."
                )
            );
        }

        _histories.Finish(file, hasUnions: false, isRecentOnly: isCutShort);
    }

    private void Note(string check, string clause) =>
        country.Notes.Add(new(null, check, Severity.Info, $"{country.File.ShortName} {clause}."));

    /// <summary>Among the ever married, teenagers are few, and about half of them are mothers.</summary>
    private void JudgeWhoWasAsked()
    {
        var lacksTheSingle =
            (_women.From25To29 >= FewWomen && _women.Teenagers < 0.5 * _women.From25To29)
            || (_women.Teenagers >= FewWomen && _women.TeenageMothers > 0.4 * _women.Teenagers);
        if (!lacksTheSingle)
        {
            Note("all_women", "has neither v020 nor awfactt, and is taken as a sample of all women");
            return;
        }

        country.Warn(
            null,
            SourceDoubts.SelectedSample,
            $"{country.File.ShortName} has so few childless teenagers that it looks like a sample of ever-married "
                + "women, whose rates are too high. Extract it again with v020 and awfactt."
        );
    }
}
