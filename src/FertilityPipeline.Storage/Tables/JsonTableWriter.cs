using System.Text.Encodings.Web;
using System.Text.Json;

namespace FertilityPipeline.Storage;

/// <summary>One array with an object for each row.</summary>
internal sealed class JsonTableWriter(Stream stream) : ITableWriter
{
    private bool _hasRows;

    public void Write(Frame rows)
    {
        var line = new System.Buffers.ArrayBufferWriter<byte>();
        using var json = new Utf8JsonWriter(
            line,
            new JsonWriterOptions { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping }
        );
        for (var row = 0; row < rows.RowCount; row++)
        {
            json.WriteStartObject();
            for (var i = 0; i < rows.Columns.Count; i++)
            {
                json.WritePropertyName(rows.Schema.Columns[i].Name);
                switch (rows.Columns[i])
                {
                    case TextColumn text:
                        json.WriteStringValue(text[row]);
                        break;
                    case IntegerColumn integers when integers[row] is { } integer:
                        json.WriteNumberValue(integer);
                        break;
                    case NumberColumn numbers when numbers[row] is { } number:
                        json.WriteNumberValue(number);
                        break;
                    default:
                        json.WriteNullValue();
                        break;
                }
            }

            json.WriteEndObject();
            json.Flush();
            stream.Write(_hasRows ? ",\n"u8 : "[\n"u8);
            stream.Write(line.WrittenSpan);
            line.ResetWrittenCount();
            json.Reset();
            _hasRows = true;
        }
    }

    public void Finish() => stream.Write(_hasRows ? "\n]\n"u8 : "[]\n"u8);
}
