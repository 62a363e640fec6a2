using System.Diagnostics;
using System.Xml;
using System.Xml.Linq;

namespace FertilityPipeline.Sources.Downloads;

/// <summary>
/// Eurostat's asynchronous API: a large request is answered with a key, whose status is polled until the data are
/// there.
/// </summary>
internal static class EurostatQueue
{
    private static readonly TimeSpan FirstPause = TimeSpan.FromMilliseconds(250);
    private static readonly TimeSpan LongestPause = TimeSpan.FromSeconds(20);

    /// <returns>The answer itself, unless it was an envelope.</returns>
    public static Payload Collect(Payload answer, WebSession session, Download download)
    {
        if (!answer.IsMarkup || Field(answer.Start, "id") is not { } key)
        {
            return answer;
        }

        answer.Dispose();
        var waited = Stopwatch.StartNew();
        for (
            var pause = FirstPause;
            waited.Elapsed < download.Timeout;
            pause = 2 * pause < LongestPause ? 2 * pause : LongestPause
        )
        {
            Thread.Sleep(pause);
            using var report = session.Get(download, Address("status"))!;
            switch (Field(report.Start, "status"))
            {
                case "AVAILABLE":
                    return session.Get(download, Address("data"))!;
                case "SUBMITTED" or "PROCESSING":
                    break;
                case var status:
                    throw new DownloadFailedException(
                        "Eurostat's queue ended the "
                            + $"request{(status is "EXPIRED" or "UNKNOWN_REQUEST" or "ERROR" ? $" as {status}" : "")}"
                            + ServiceWords.In(report.Start, download)
                    );
            }
        }

        throw new DownloadFailedException(
            Invariant($"the request was still in Eurostat's queue after {download.Timeout.TotalSeconds} s")
        );

        Uri Address(string what) => new(download.Server, $"1.0/async/{what}/{Uri.EscapeDataString(key)}");
    }

    /// <summary>By local name, as the prefixes vary. The status stands within an element of the same name.</summary>
    public static string? Field(string envelope, string name)
    {
        try
        {
            using var reader = XmlReader.Create(
                new StringReader(envelope),
                new XmlReaderSettings { DtdProcessing = DtdProcessing.Prohibit }
            );
            return XDocument
                .Load(reader)
                .Descendants()
                .FirstOrDefault(element => element.Name.LocalName == name && !element.HasElements)
                ?.Value.Trim();
        }
        catch (XmlException)
        {
            return null;
        }
    }
}
