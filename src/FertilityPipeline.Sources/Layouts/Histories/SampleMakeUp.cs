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

    /// <summary>The share that is childless where the young are asked too.</summary>
    private const double LeastShareWithYoung = 0.05;

    private int _women;
    private int _young;
    private double _weights;
    private double _childless;
    private double _single;

    public void Add(BirthHistory history)
    {
        _women++;
        _young += history.ObservedUntil.Year - history.Born.Year < 25 ? 1 : 0;
        _weights += history.Weight;
        _childless += history.Births.IsEmpty ? history.Weight : 0;
        _single += history.FirstUnion is null ? history.Weight : 0;
    }

    public void WarnIfSelected(CountryCells country)
    {
        var least = (_young >= FewWomen ? LeastShareWithYoung : LeastShare) * _weights;
        if (_women < FewWomen || Math.Min(_childless, _single) >= least)
        {
            return;
        }

        var (lacking, state, kind) =
            _childless < least
                ? (_childless, "childless", "mothers")
                : (_single, "without a first union", "ever-married women");
        var found =
            lacking == 0
                ? $"no woman is {state}"
                : Invariant($"only {100 * lacking / _weights:G2}% of the women are {state}");
        country.Warn(
            null,
            SourceDoubts.SelectedSample,
            $"In {country.File.ShortName} {found}, so it looks like a sample of {kind}, and its rates are too high. "
                + $"Add a row, with her weight, for each woman who is {state}."
        );
    }
}
