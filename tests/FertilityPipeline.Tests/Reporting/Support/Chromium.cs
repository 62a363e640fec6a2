using PuppeteerSharp;

namespace FertilityPipeline.Tests.Reporting;

/// <summary>The machine's own Chromium, which the benchmarks use too.</summary>
internal static class Chromium
{
    /// <summary>A selector for a page that has nothing left to load or draw.</summary>
    public const string Idle = "body[aria-busy=false]";

    public static string? Executable { get; } =
        (Environment.GetEnvironmentVariable("PATH") ?? "")
            .Split(Path.PathSeparator)
            .SelectMany(folder =>
                new[] { "chromium", "chromium-browser", "google-chrome" }.Select(name => Path.Combine(folder, name))
            )
            .FirstOrDefault(File.Exists);

    public static Task<IBrowser> Launch() =>
        Puppeteer.LaunchAsync(
            new LaunchOptions
            {
                ExecutablePath = Executable ?? throw new FileNotFoundException("There is no chromium on the PATH."),
                Timeout = 120_000,
                DefaultViewport = new ViewPortOptions { Width = 1280, Height = 900 },
                Args =
                [
                    "--disable-gpu",
                    "--disable-quic",
                    "--no-first-run",
                    "--disable-background-networking",
                    "--disable-component-update",
                    "--disable-sync",
                    // It will not start as root with its sandbox.
                    .. Environment.IsPrivilegedProcess ? ["--no-sandbox"] : Array.Empty<string>(),
                ],
            }
        );
}
