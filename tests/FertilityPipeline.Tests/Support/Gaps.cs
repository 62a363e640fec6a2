namespace FertilityPipeline.Tests.Support;

/// <summary>
/// Compares many values with an outside source, and logs the largest gap, which docs/validation.md quotes.
/// </summary>
internal static class Gaps
{
    public static void AtMost(double tolerance, string what, IEnumerable<double> expected, IEnumerable<double> actual)
    {
        List<double> left = [.. expected],
            right = [.. actual];
        Assert.Equal(left.Count, right.Count);
        AtMost(tolerance, what, left.Zip(right, (x, y) => y - x));
    }

    public static void AtMost(double tolerance, string what, IEnumerable<double> gaps)
    {
        var sizes = gaps.Select(gap => double.IsNaN(gap) ? double.PositiveInfinity : Math.Abs(gap)).ToList();
        Assert.NotEmpty(sizes);
        var message = Invariant(
            $"{what}: the largest of {sizes.Count} gaps is {sizes.Max():G3}, at index {sizes.IndexOf(sizes.Max())}; "
                + $"{tolerance} is allowed"
        );
        TestContext.Current.TestOutputHelper?.WriteLine(message);
        Assert.True(sizes.Max() <= tolerance, message);
    }
}
