using System.Security.Cryptography;
using FertilityPipeline.Engine.Tables;
using FertilityPipeline.Sources.Reading;

namespace FertilityPipeline.Cli;

/// <summary>
/// A short command spends most of its time loading and compiling what it uses for the first time. So a second core uses
/// those things first, on a few made-up rows. It touches no file and changes no result.
/// </summary>
internal static class WarmUp
{
    private static readonly byte[] Sample = "country,year,age,births,exposure\nA,2000,30,1,10\n"u8.ToArray();

    /// <summary>Wait for it before the process ends, since it calls native code.</summary>
    public static Task For(string[] arguments) =>
        arguments switch
        {
            _ when Environment.ProcessorCount == 1 => Task.CompletedTask,
            ["run" or "sweep" or "backtest", ..] => Start(Reading, Records, Tables),
            ["export", ..] => Start(Records, Tables),
            _ => Task.CompletedTask,
        };

    private static Task Start(params Action[] steps) =>
        Task.Factory.StartNew(
            () => Array.ForEach(steps, step => step()),
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default
        );

    private static void Reading() =>
        SourceReader.Read([new Source("sample.csv", Content: () => new MemoryStream(Sample))], new(), threads: 1);

    private static void Records() => _ = (StorageJson.Default.ReleaseManifest, StorageJson.Default.Artifact);

    private static void Tables()
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        var file = new MemoryStream();
        var rows = new Frame(PeriodTable.Schema);
        rows.AddPeriod("A", new(2000, "tfr", "all"), default, null, null);
        using (var writer = new ParquetTableWriter(rows.Schema, file, hash))
        {
            writer.Write(rows);
            writer.Finish();
        }

        using var reader = new ParquetTableReader(rows.Schema.Name, file);
        reader.AppendTo(rows);
    }
}
