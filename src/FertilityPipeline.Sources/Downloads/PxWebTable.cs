using System.Text;
using System.Text.Json;

namespace FertilityPipeline.Sources.Downloads;

/// <summary>
/// Fetches a table from PxWeb as JSON-stat, in as many parts as the server's limit on cells calls for.
/// </summary>
internal sealed class PxWebTable(WebSession session, Download download)
{
    /// <summary>Under a collection's <c>extension</c>, says that its items are the parts of one table.</summary>
    public const string PartsMark = "partsOfOneTable";

    private const int MostRequests = 1000;
    private const int LongestWindow = 300;

    // For a server that states no limits: lower than any that we know of.
    private const int UsualCells = 1000;
    private const int UsualRequests = 10;
    private const int UsualSeconds = 10;

    private readonly PxWebApi _api = new(download.Address);

    public Payload Fetch()
    {
        var all = Read(_api.Metadata, _api.VariablesIn);
        var (cells, requests, seconds) = Limits();
        session.Pace.Limit = (
            requests ?? UsualRequests,
            TimeSpan.FromSeconds(Math.Min(seconds ?? UsualSeconds, LongestWindow))
        );
        var wanted = Selected(all);
        var parts = Parts(wanted, cells ?? UsualCells).Take(MostRequests + 1).ToList();
        if (CellsOf(wanted) > InputLimits.CellsPerFile || parts.Count > MostRequests)
        {
            throw new DownloadFailedException(
                Invariant(
                    $"the table has {CellsOf(wanted):N0} cells, and the limits are {InputLimits.CellsPerFile:N0} cells "
                        + $"and {MostRequests:N0} requests; ask for less with 'select' or 'sum'"
                )
            );
        }

        return parts is [var whole] ? Post(whole) : Payload.Of(file => WriteCollection(parts, file));
    }

    private static double CellsOf(IEnumerable<PxWebVariable> variables) =>
        variables.Aggregate(1.0, (cells, variable) => cells * variable.Values.Length);

    /// <summary>Cuts the longest variable, and then the next if one of its values is still too much.</summary>
    private static IEnumerable<List<PxWebVariable>> Parts(List<PxWebVariable> variables, int mostCells)
    {
        if (CellsOf(variables) <= mostCells)
        {
            return [variables];
        }

        var longest = variables.MaxBy(variable => variable.Values.Length)!;
        var fitting = (int)(mostCells / CellsOf(variables.Where(variable => variable != longest)));
        return longest
            .Values.Chunk(Math.Max(1, fitting))
            .Select(values => variables.ConvertAll(one => one == longest ? one with { Values = values } : one))
            .SelectMany(part => Parts(part, mostCells));
    }

    private static bool IsNamed(PxWebVariable variable, string name) =>
        TableMapping.Key(name) == TableMapping.Key(variable.Code)
        || TableMapping.Key(name) == TableMapping.Key(variable.Name);

    private (int? Cells, int? Requests, int? Seconds) Limits()
    {
        try
        {
            return Read(_api.Config, PxWebApi.LimitsIn);
        }
        catch (DownloadFailedException failure) when (!failure.IsTransient)
        {
            return default;
        }
    }

    private List<PxWebVariable> Selected(List<PxWebVariable> all)
    {
        var names = download.Selected.Keys.Concat(download.Summed);
        if (names.FirstOrDefault(name => !all.Exists(variable => IsNamed(variable, name))) is { } absent)
        {
            throw new DownloadFailedException(
                $"the table has no variable {CellText.Quote(absent)}; choose among "
                    + $"{string.Join(", ", all.Take(20).Select(variable => CellText.Quote(variable.Code)))}"
            );
        }

        var isSummed = all.ToLookup(variable => download.Summed.Any(name => IsNamed(variable, name)));
        return isSummed[true].FirstOrDefault(variable => !variable.MayBeLeftOut) is { } needed
            ? throw new DownloadFailedException(
                $"the server gives no total of {CellText.Quote(needed.Code)}; take it out of 'sum'"
            )
            : [.. isSummed[false].Select(WithSelectedValues)];
    }

    private PxWebVariable WithSelectedValues(PxWebVariable variable)
    {
        var selected = download.Selected.FirstOrDefault(choice => IsNamed(variable, choice.Key)).Value;
        if (variable.Values.Length > 0 && selected?.Except(variable.Values).FirstOrDefault() is { } absent)
        {
            throw new DownloadFailedException(
                $"{CellText.Quote(variable.Code)} has no code {CellText.Quote(absent)}; its codes start with "
                    + $"{string.Join(", ", variable.Values.Take(6).Select(code => CellText.Quote(code)))}"
            );
        }

        return (selected ?? variable.Values) is { Count: > 0 } values
            ? variable with
            {
                Values = [.. values.Distinct()],
            }
            : throw new DownloadFailedException(
                $"the server does not list the codes of {CellText.Quote(variable.Code)}; name them under 'select'"
            );
    }

    private T Read<T>(Uri address, Func<JsonElement, T> read)
    {
        using var answer = session.Get(download, address)!;
        try
        {
            using var stream = answer.Open();
            using var document =
                stream.Length <= InputLimits.BytesPerCube ? JsonDocument.Parse(stream) : throw new FormatException();
            return read(document.RootElement);
        }
        catch (Exception error)
            when (error is JsonException or InvalidOperationException or KeyNotFoundException or FormatException)
        {
            throw new DownloadFailedException(
                "the answer is not that of a table in PxWeb's API; give the table's API address"
            );
        }
    }

    private Payload Post(List<PxWebVariable> part) => session.PostJson(download, _api.Data, _api.Query(part));

    private void WriteCollection(List<List<PxWebVariable>> parts, Stream file)
    {
        file.Write(
            Encoding.UTF8.GetBytes(
                $$"""{"class":"collection","version":"2.0","extension":{"{{PartsMark}}":true},"link":{"item":["""
            )
        );
        foreach (var (index, part) in parts.Index())
        {
            using var answer = Post(part);
            using var body = answer.Open();
            if (answer.Start is not ['{', ..] || file.Position + body.Length > InputLimits.BytesPerCube)
            {
                throw new DownloadFailedException(
                    Invariant(
                        $"a part of the table is not JSON, "
                            + $"or the parts pass the limit of {InputLimits.BytesPerCube:N0} bytes"
                    )
                );
            }

            // Only a whole file may start with a byte order mark.
            body.Position = body.ReadByte() == Encoding.UTF8.Preamble[0] ? Encoding.UTF8.Preamble.Length : 0;
            file.Write(index == 0 ? [] : ","u8);
            body.CopyTo(file);
        }

        file.Write("]}}"u8);
    }
}
