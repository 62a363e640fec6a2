using System.Globalization;

namespace FertilityPipeline.Demography;

/// <summary>
/// Fitted constants that are too many to write out in code. Each file is compiled into the library, and has the columns
/// <c>part,index,value</c>, with each part in order.
/// </summary>
internal static class BuiltInNumbers
{
    public static ILookup<string, double> Read(string file)
    {
        using var reader = new StreamReader(typeof(BuiltInNumbers).Assembly.GetManifestResourceStream(file)!);
        return reader
            .ReadToEnd()
            .Split('\n', StringSplitOptions.RemoveEmptyEntries)
            .Skip(1)
            .Select(line => line.Split(','))
            .ToLookup(cells => cells[0], cells => double.Parse(cells[2], CultureInfo.InvariantCulture));
    }
}
