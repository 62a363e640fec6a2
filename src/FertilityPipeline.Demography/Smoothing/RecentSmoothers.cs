namespace FertilityPipeline.Demography;

/// <summary>Keeps each thread's last two factorisations, which all parities of a country then share.</summary>
internal static class RecentSmoothers
{
    [ThreadStatic]
    private static IrwSystem? _latest;

    [ThreadStatic]
    private static IrwSystem? _previous;

    public static IrwSystem For(ReadOnlySpan<bool> observed, double nvr)
    {
        if (_latest?.Fits(observed, nvr) != true)
        {
            (_previous, _latest) = (
                _latest,
                _previous?.Fits(observed, nvr) == true ? _previous : new IrwSystem(observed, nvr)
            );
        }

        return _latest;
    }
}
