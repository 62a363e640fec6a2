using System.Runtime.CompilerServices;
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

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Dot(ReadOnlySpan<double> x, ReadOnlySpan<double> y)
    {
        var left = MemoryMarshal.Cast<double, Vector512<double>>(x);
        var right = MemoryMarshal.Cast<double, Vector512<double>>(y)[..left.Length];
        Vector512<double> sums = default;
        for (var i = 0; i < left.Length; i++)
        {
            sums += left[i] * right[i];
        }

        var sum = sums.GetLower() + sums.GetUpper();
        return sum[0] + sum[1] + (sum[2] + sum[3]);
    }

    /// <summary>target += factor · x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddScaled(Span<double> target, double factor, ReadOnlySpan<double> x)
    {
        var sums = MemoryMarshal.Cast<double, Vector512<double>>(target);
        var terms = MemoryMarshal.Cast<double, Vector512<double>>(x)[..sums.Length];
        for (var i = 0; i < sums.Length; i++)
        {
            sums[i] += factor * terms[i];
        }
    }

    public static void Subtract(ReadOnlySpan<double> x, ReadOnlySpan<double> y, Span<double> difference)
    {
        var target = MemoryMarshal.Cast<double, Vector512<double>>(difference);
        var left = MemoryMarshal.Cast<double, Vector512<double>>(x)[..target.Length];
        var right = MemoryMarshal.Cast<double, Vector512<double>>(y)[..target.Length];
        for (var i = 0; i < target.Length; i++)
        {
            target[i] = left[i] - right[i];
        }
    }

    /// <summary>
    /// From the first place at which a block lies within one cache line. If the array is moved, only speed is lost.
    /// </summary>
    public static Span<double> Aligned(double[] array) =>
        array.AsSpan((int)((-Marshal.UnsafeAddrOfPinnedArrayElement(array, 0) / sizeof(double)) & (Block - 1)));

    /// <summary>Infinity if any value is not a number.</summary>
    public static double LargestMagnitude(ReadOnlySpan<double> x)
    {
        Vector512<double> largest = default;
        foreach (var values in MemoryMarshal.Cast<double, Vector512<double>>(x))
        {
            largest = Vector512.Max(largest, Vector512.Abs(values));
        }

        var half = Vector256.Max(largest.GetLower(), largest.GetUpper());
        var result = Math.Max(Math.Max(half[0], half[1]), Math.Max(half[2], half[3]));
        return double.IsNaN(result) ? double.PositiveInfinity : result;
    }
}
