using System.Buffers;
using FertilityPipeline.Sources.Files;

namespace FertilityPipeline.Sources.Tables;

/// <summary>The syntax of PC-Axis: statements such as <c>VALUES[en]("age")="15","16";</c>, and then the data.</summary>
internal sealed class PcAxisText(string text, InputFile file)
{
    private const string Signs = "=;,()[]";

    private static readonly SearchValues<char> EndsOfWords = SearchValues.Create(Signs + "\"" + CellText.Padding);

    private int _position;

    public int Line { get; private set; } = 1;

    /// <summary>The token last read, without its quotes.</summary>
    public ReadOnlyMemory<char> Token { get; private set; }

    public bool IsQuoted { get; private set; }

    public int CharactersLeft => text.Length - _position;

    /// <summary>Whether a semicolon has followed the last of the data that were read.</summary>
    public bool IsClosed { get; private set; }

    /// <summary>
    /// Reads up to the data. A statement's subject is its variable or value, or both, joined by a tab.
    /// </summary>
    public Dictionary<(string Keyword, string Language, string Subject), List<string>> ReadStatements()
    {
        var statements = new Dictionary<(string, string, string), List<string>>();
        while (NextToken())
        {
            if (Is(';'))
            {
                continue;
            }

            var keyword = Token.ToString().ToUpperInvariant();
            var (language, subjects) = ("", new List<string>());
            while (NextToken() && !Is('='))
            {
                if (IsQuoted)
                {
                    subjects.Add(Token.ToString());
                }
                else if (!Signs.Contains(Token.Span[0]))
                {
                    language = Token.ToString().ToLowerInvariant();
                }
            }

            if (keyword == "DATA")
            {
                return statements;
            }

            statements[(keyword, language, string.Join('\t', subjects))] = ReadList();
        }

        throw Fault("the file ends before its DATA, so it is cut off or a quotation mark is missing");
    }

    /// <summary>Moves on to the next key, number or symbol of the data.</summary>
    public bool NextDatum()
    {
        while (NextToken())
        {
            IsClosed = Is(';');
            if (!IsClosed && !Is(','))
            {
                return true;
            }
        }

        return false;
    }

    public RefusedInputException Fault(string cause) => file.Refusal(Line, $"{cause}. Download the file again.");

    private bool Is(char sign) => !IsQuoted && Token.Span[0] == sign;

    /// <summary>A long text is written as several strings with no comma between them.</summary>
    private List<string> ReadList()
    {
        var (items, pieces) = (new List<string>(), new List<string>());
        while (NextToken())
        {
            if (!Is(',') && !Is(';'))
            {
                pieces.Add(Token.ToString());
                continue;
            }

            if (pieces.Count > 0)
            {
                items.Add(string.Concat(pieces));
                pieces.Clear();
            }

            if (Is(';'))
            {
                break;
            }
        }

        return items;
    }

    private bool NextToken()
    {
        var rest = text.AsSpan(_position).TrimStart(CellText.Padding);
        if (rest.IsEmpty)
        {
            return false;
        }

        var start = text.Length - rest.Length;
        IsQuoted = rest[0] == '"';
        var length = IsQuoted ? rest[1..].IndexOf('"') : rest.IndexOfAny(EndsOfWords);
        Line += text.AsSpan(_position..start).Count('\n');
        if (length < 0)
        {
            // Even a whole file has a semicolon or a line end after its last number.
            throw Fault("the file is cut off, or a quotation mark is not closed");
        }

        Token = IsQuoted ? text.AsMemory(start + 1, length) : text.AsMemory(start, Math.Max(1, length));
        Line += Token.Span.Count('\n');
        _position = start + Token.Length + (IsQuoted ? 2 : 0);
        return true;
    }
}
