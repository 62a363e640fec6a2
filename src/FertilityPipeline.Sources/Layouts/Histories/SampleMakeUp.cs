using FertilityPipeline.Demography;
using FertilityPipeline.Sources.Cells;

namespace FertilityPipeline.Sources.Layouts.Histories;

/// <summary>
/// Tells a sample of all women from one of mothers, or of the ever married, whose rates are far too high.
/// </summary>
internal sealed class SampleMakeUp
{
    /// <summary>Fewer women may all be mothers by chance.</summary>
    private const int FewWomen = 30;

    /// <summary>More than this share of any population stay childless, and more never marry.</summary>
    private const double LeastShare = 0.01;

    private int _women;
    private int _childless;
    private int _single;

    public void Add(BirthHistory history)
    {
        _women++;
        _childless += history.Births.IsEmpty ? 1 : 0;
        _single += history.FirstUnion is null ? 1 : 0;
    }

    public void WarnIfSelected(CountryCells country)
    {
        if (_women < FewWomen || Math.Min(_childless, _single) >= LeastShare * _women)
        {
            return;
        }

        var (lacking, state, kind) =
            _childless < LeastShare * _women
                ? (_childless, "childless", "mothers")
                : (_single, "without a first union", "ever-married women");
        var found = lacking == 0 ? $"no woman is {state}" : Invariant($"only {lacking} of {_women} women are {state}");
        country.Warn(
            null,
            SourceDoubts.SelectedSample,
            $"In {country.File.ShortName} {found}, so it looks like a sample of {kind}, and its rates are too high. "
                + $"Add a row for each woman who is {state}."
        );
    }
}
