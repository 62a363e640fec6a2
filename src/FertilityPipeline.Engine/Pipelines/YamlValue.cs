using System.Text;
using FertilityPipeline.Engine.Configuration;
using YamlDotNet.Core;
using YamlDotNet.Core.Events;
using YamlDotNet.RepresentationModel;

namespace FertilityPipeline.Engine.Pipelines;

/// <summary>A node of a YAML file, with its line. Every scalar is text, so <c>NO</c> stays a country.</summary>
internal sealed class YamlValue
{
    private const int MaxBytes = 1 << 20;
    private const int MaxDepth = 16;
    private const int MaxVisits = 200_000;

    private readonly YamlNode _node;
    private readonly string _file;
    private readonly int _depth;

    /// <summary>Shared by all nodes of a file. Aliases can make a small file huge, so visits are counted.</summary>
    private readonly int[] _visits;

    private YamlValue(YamlNode node, string file, string name, int depth, int[] visits, YamlNode? key = null)
    {
        (_node, _file, Name, _depth, _visits) = (node, file, name, depth, visits);
        Origin = new Origin(file, (int)(key ?? node).Start.Line);
        if (++visits[0] > MaxVisits || depth > MaxDepth)
        {
            throw Origin.Refuse(
                Invariant(
                    $"With its aliases, the file has over {MaxVisits} values or {MaxDepth} levels. Use fewer aliases."
                )
            );
        }
    }

    /// <summary>The key that the value stands under.</summary>
    public string Name { get; }

    public Origin Origin { get; }

    public bool IsMapping => _node is YamlMappingNode;

    public bool IsList => _node is YamlSequenceNode;

    public bool IsEmpty => _node is YamlScalarNode { Value: null or "" };

    public string Text =>
        _node is YamlScalarNode { Value: { Length: > 0 } text }
            ? text
            : throw Origin.Refuse($"{Name} needs one value.");

    /// <summary>A scalar, or a list of scalars in brackets.</summary>
    public string TextOrList => IsList ? Values.List(Items.Select(item => item.Text)) : Text;

    /// <summary>The items of a list, or the value itself as the only one.</summary>
    public IEnumerable<YamlValue> Items =>
        _node is YamlSequenceNode list
            ? list.Children.Select(item => new YamlValue(item, _file, Name, _depth + 1, _visits))
        : IsEmpty ? []
        : [this];

    public IEnumerable<YamlValue> Entries =>
        _node is YamlMappingNode mapping
            ? mapping.Children.Select(pair => new YamlValue(
                pair.Value,
                _file,
                new YamlValue(pair.Key, _file, "A key", _depth, _visits).Text,
                _depth + 1,
                _visits,
                pair.Key
            ))
        : IsEmpty ? []
        : throw Origin.Refuse($"{Name} needs keys with values, as in 'key: value'.");

    public static YamlValue Read(string file)
    {
        var text = ReadText(file);
        try
        {
            CheckDepth(text, file);
            var stream = new YamlStream();
            stream.Load(new StringReader(text));
            return stream.Documents.Count == 1
                ? new YamlValue(stream.Documents[0].RootNode, file, "A pipeline file", 0, [0])
                : throw new Origin(file).Refuse(
                    "A pipeline file holds one YAML document. 'fertility init' prints one to start from."
                );
        }
        catch (YamlException error)
        {
            // The parser gives no line for a tab in the indentation.
            var tabbed = error.Message.Contains(" tab", StringComparison.Ordinal)
                ? Array.FindIndex(text.Split('\n'), line => line.TrimStart(' ').StartsWith('\t'))
                : -1;
            throw new Origin(file, tabbed >= 0 ? tabbed + 1 : (int)error.Start.Line).Refuse(
                $"This is not valid YAML: {error.Message.TrimEnd('.')}. Check the line, and indent with spaces."
            );
        }
        catch (Exception error) when (error is InvalidOperationException or ArgumentException)
        {
            throw new Origin(file).Refuse("This is not valid YAML. Check that its brackets and quotes are closed.");
        }
    }

    /// <summary>The entries by key, after refusing any key that is not known.</summary>
    public Dictionary<string, YamlValue> Fields(params string[] known)
    {
        var fields = Entries.ToDictionary(entry => entry.Name);
        return fields.Values.FirstOrDefault(field => !known.Contains(field.Name)) is { } unknown
            ? throw unknown.Origin.Refuse(
                $"There is no key '{unknown.Name}' in {Name}.{Suggestion.For(unknown.Name, known)}"
            )
            : fields;
    }

    public T Parse<T>(Func<string, T> parse) => Origin.Parse(Name, Text, parse);

    private static string ReadText(string file)
    {
        if (new FileInfo(file) is not { Exists: true, Length: <= MaxBytes })
        {
            throw new Origin(file).Refuse(
                File.Exists(file) ? "A pipeline file may have at most 1 MB." : "There is no such file. Check the path."
            );
        }

        try
        {
            return File.ReadAllText(file, new UTF8Encoding(false, throwOnInvalidBytes: true));
        }
        catch (DecoderFallbackException)
        {
            throw new Origin(file).Refuse("The file is not UTF-8. Save it as UTF-8.");
        }
    }

    /// <summary>
    /// The loader recurses, and hashes a key through its aliases, so both are limited before it runs.
    /// </summary>
    private static void CheckDepth(string text, string file)
    {
        var parser = new Parser(new StringReader(text));
        var open = new Stack<(bool IsMapping, int Children)>();
        while (parser.MoveNext())
        {
            var current = parser.Current!;
            var origin = new Origin(file, (int)current.Start.Line);
            if (current is NodeEvent or AnchorAlias && open.TryPop(out var parent))
            {
                open.Push(parent with { Children = parent.Children + 1 });
                if (parent.IsMapping && parent.Children % 2 == 0 && current is not Scalar)
                {
                    throw origin.Refuse("A key must be plain text.");
                }
            }

            if (current is MappingStart or SequenceStart)
            {
                open.Push((current is MappingStart, 0));
            }
            else if (current is MappingEnd or SequenceEnd)
            {
                open.Pop();
            }

            if (open.Count > MaxDepth)
            {
                throw origin.Refuse(Invariant($"The file is nested more than {MaxDepth} levels deep."));
            }
        }
    }
}
