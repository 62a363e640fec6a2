using System.Collections;
using System.Collections.ObjectModel;
using System.Data.Common;

namespace FertilityPipeline.Storage;

/// <summary>Shows a frame to libraries that write from a data reader.</summary>
internal sealed class FrameDataReader(Frame frame, Func<string, string> mapText)
    : DbDataReader,
        IDbColumnSchemaGenerator
{
    private int _row = -1;

    public override int Depth => 0;

    public override int FieldCount => frame.Columns.Count;

    public override bool HasRows => frame.RowCount > 0;

    public override bool IsClosed => false;

    public override int RecordsAffected => -1;

    public override object this[int ordinal] => GetValue(ordinal);

    public override object this[string name] => GetValue(GetOrdinal(name));

    public ReadOnlyCollection<DbColumn> GetColumnSchema() =>
        [.. frame.Schema.Columns.Select((column, ordinal) => new Described(column, GetFieldType(ordinal)))];

    public override bool Read() => ++_row < frame.RowCount;

    public override bool NextResult() => false;

    public override string GetName(int ordinal) => frame.Schema.Columns[ordinal].Name;

    public override int GetOrdinal(string name) => frame.Schema.IndexOf(name);

    public override string GetDataTypeName(int ordinal) => GetFieldType(ordinal).Name;

    public override Type GetFieldType(int ordinal) =>
        frame.Schema.Columns[ordinal].Type switch
        {
            ColumnType.Text => typeof(string),
            ColumnType.Integer => typeof(int),
            _ => typeof(double),
        };

    public override bool IsDBNull(int ordinal) =>
        frame.Columns[ordinal] switch
        {
            NumberColumn numbers => numbers[_row] is null,
            IntegerColumn integers => integers[_row] is null,
            _ => false,
        };

    public override string GetString(int ordinal) => mapText(((TextColumn)frame.Columns[ordinal])[_row]);

    public override int GetInt32(int ordinal) => ((IntegerColumn)frame.Columns[ordinal])[_row]!.Value;

    public override double GetDouble(int ordinal) => ((NumberColumn)frame.Columns[ordinal])[_row]!.Value;

    public override object GetValue(int ordinal) =>
        IsDBNull(ordinal)
            ? DBNull.Value
            : frame.Schema.Columns[ordinal].Type switch
            {
                ColumnType.Text => GetString(ordinal),
                ColumnType.Integer => (object)GetInt32(ordinal),
                _ => GetDouble(ordinal),
            };

    public override int GetValues(object[] values)
    {
        var count = Math.Min(values.Length, FieldCount);
        for (var i = 0; i < count; i++)
        {
            values[i] = GetValue(i);
        }

        return count;
    }

    public override IEnumerator GetEnumerator() => new DbEnumerator(this);

    public override bool GetBoolean(int ordinal) => throw new InvalidCastException();

    public override byte GetByte(int ordinal) => throw new InvalidCastException();

    public override long GetBytes(int ordinal, long dataOffset, byte[]? buffer, int bufferOffset, int length) =>
        throw new InvalidCastException();

    public override char GetChar(int ordinal) => throw new InvalidCastException();

    public override long GetChars(int ordinal, long dataOffset, char[]? buffer, int bufferOffset, int length) =>
        throw new InvalidCastException();

    public override DateTime GetDateTime(int ordinal) => throw new InvalidCastException();

    public override decimal GetDecimal(int ordinal) => throw new InvalidCastException();

    public override float GetFloat(int ordinal) => throw new InvalidCastException();

    public override Guid GetGuid(int ordinal) => throw new InvalidCastException();

    public override short GetInt16(int ordinal) => throw new InvalidCastException();

    public override long GetInt64(int ordinal) => throw new InvalidCastException();

    private sealed class Described : DbColumn
    {
        public Described(ColumnSpec column, Type type) =>
            (ColumnName, DataType, AllowDBNull) = (column.Name, type, column.IsNullable);
    }
}
