using System.Globalization;
using System.Runtime.CompilerServices;

namespace FertilityPipeline.Demography;

/// <summary>
/// An interpolated string whose numbers read the same in every locale. Unlike a <see cref="FormattableString"/>, it may
/// be written in pieces that are joined by <c>+</c>.
/// </summary>
[InterpolatedStringHandler]
internal ref struct InvariantText(int literalLength, int formattedCount)
{
    private DefaultInterpolatedStringHandler _text = new(literalLength, formattedCount, CultureInfo.InvariantCulture);

    public static string Invariant(InvariantText text) => text._text.ToStringAndClear();

    public void AppendLiteral(string value) => _text.AppendLiteral(value);

    public void AppendFormatted<T>(T value, int alignment = 0, string? format = null) =>
        _text.AppendFormatted(value, alignment, format);
}
