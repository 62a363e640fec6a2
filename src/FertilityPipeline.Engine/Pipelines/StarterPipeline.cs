using FertilityPipeline.Engine.Configuration;

namespace FertilityPipeline.Engine.Pipelines;

/// <summary>A pipeline file that runs as it is, with every setting at its default and explained.</summary>
internal static class StarterPipeline
{
    public static string Text =>
        With(
            """
              - simulate: {countries: 3}   # Simulated countries: replace them with your data
              # - hfd/
              # - {path: births.csv, country: NO}
            """
        );

    public static string With(string sources) =>
        $$"""
            # Run this file with: fertility run FILE. Paths are relative to it.
            out: database

            # Files, zips and folders. Where they overlap, the later one wins.
            sources:
            {{sources}}

            {{SettingLines}}

            # Settings of one country, and breaks, across which nothing is smoothed.
            # countries:
            #   NO:
            #     smoothing: {nvr: 100}
            #     breaks: [{year: 1986, reason: Biological birth order from here on}]

            # Your own paces of postponement, by parity, beside "stops" and "continues".
            # scenarios:
            #   slower: {gamma: [0.1, 0.05, 0], delta: 0}

            """;

    private static string SettingLines =>
        string.Join(
            '\n',
            Setting
                .All.GroupBy(setting => setting.Key.Split('.')[0])
                .SelectMany(section =>
                    section
                        .Select(setting => $"  {setting.Key.Split('.')[1]}: {setting.Default}   # {setting.Meaning}")
                        .Prepend($"{section.Key}:")
                )
        );
}
