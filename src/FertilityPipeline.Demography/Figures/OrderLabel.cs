using System.Globalization;

namespace FertilityPipeline.Demography.Figures;

/// <summary>A birth order as the tables hold it: <c>2</c>, <c>5+</c>, or <c>all</c> for null.</summary>
internal static class OrderLabel
{
    public const string All = "all";

    public static string Of(BirthOrder? order) => order?.ToString() ?? All;

    public static BirthOrder? Parse(string label) =>
        label == All
            ? null
            : new BirthOrder(int.Parse(label.TrimEnd('+'), CultureInfo.InvariantCulture), isOpen: label.EndsWith('+'));
}
