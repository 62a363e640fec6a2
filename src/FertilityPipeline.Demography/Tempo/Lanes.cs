using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace FertilityPipeline.Demography;

/// <summary>
/// Vector algebra on arrays whose length is a multiple of <see cref="Block"/>. Sums always run in the same eight lanes,
/// so unlike a library's they do not depend on the instruction set or on an array's address.
/// </summary>
internal static class Lanes
{
    public const int Block = 8;

    public static double Dot(ReadOnlySpan<double> x, ReadOnlySpan<double> y)
    {
        var left = MemoryMarshal.Cast<double, Vector256<double>>(x);
        var right = MemoryMarshal.Cast<double, Vector256<double>>(y)[..left.Length];
        Vector256<double> even = default,
            odd = default;
        for (var i = 1; i < left.Length; i += 2)
        {
            even += left[i - 1] * right[i - 1];
            odd += left[i] * right[i];
        }

        var sum = even + odd;
        return sum[0] + sum[1] + (sum[2] + sum[3]);
    }

    /// <summary>target += factor · x.</summary>
    public static void AddScaled(Span<double> target, double factor, ReadOnlySpan<double> x)
    {
        var sums = MemoryMarshal.Cast<double, Vector256<double>>(target);
        var terms = MemoryMarshal.Cast<double, Vector256<double>>(x)[..sums.Length];
        for (var i = 0; i < sums.Length; i++)
        {
            sums[i] += factor * terms[i];
        }
    }

    /// <summary>Infinity if any value is not a number.</summary>
    public static double LargestMagnitude(ReadOnlySpan<double> x)
    {
        Vector256<double> largest = default;
        foreach (var values in MemoryMarshal.Cast<double, Vector256<double>>(x))
        {
            largest = Vector256.Max(largest, Vector256.Abs(values));
        }

        var result = Math.Max(Math.Max(largest[0], largest[1]), Math.Max(largest[2], largest[3]));
        return double.IsNaN(result) ? double.PositiveInfinity : result;
    }
}
