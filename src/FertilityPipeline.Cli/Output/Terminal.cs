using System.Text;

namespace FertilityPipeline.Cli;

/// <summary>
/// Results go to <see cref="Out"/>, or as bytes to <see cref="Data"/>; progress and warnings go to <see cref="Error"/>.
/// </summary>
internal sealed class Terminal(Stream output, Stream error, bool showsProgress = false) : IDisposable
{
    private static readonly UTF8Encoding Utf8 = new(encoderShouldEmitUTF8Identifier: false);

    public Stream Data => output;

    public TextWriter Out { get; } = new StreamWriter(output, Utf8, leaveOpen: true) { NewLine = "\n" };

    public TextWriter Error { get; } =
        TextWriter.Synchronized(new StreamWriter(error, Utf8, leaveOpen: true) { NewLine = "\n", AutoFlush = true });

    public bool ShowsProgress => showsProgress;

    public static Terminal OfProcess() =>
        new(Console.OpenStandardOutput(), Console.OpenStandardError(), !Console.IsErrorRedirected);

    /// <summary>Users' text cannot move the cursor or recolour the terminal.</summary>
    public static string Plain(string text) =>
        string.Concat(text.Select(letter => char.IsControl(letter) && letter != '\n' ? '\uFFFD' : letter));

    public void Print(string line = "") => Out.WriteLine(Plain(line));

    public void Note(string message) => Error.WriteLine(Plain(message));

    public void Warn(string message) => Note($"warning: {message}");

    public void Fail(string message) => Note($"error: {message}");

    public void Flush() => Out.Flush();

    public void Dispose()
    {
        Out.Dispose();
        Error.Dispose();
    }
}
