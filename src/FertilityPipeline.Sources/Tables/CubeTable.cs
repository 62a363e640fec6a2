using FertilityPipeline.Sources.Files;

namespace FertilityPipeline.Sources.Tables;

/// <summary>A cube as a long table: a column for each dimension, one for the value and one for its status.</summary>
internal sealed class CubeTable : Table
{
    public const string ValueColumn = "value";
    public const string StatusColumn = "obs_status";

    private readonly string[] _header;

    public CubeTable(InputFile file, Cube cube)
        : base(file)
    {
        Cube = cube with { Dimensions = Array.ConvertAll(cube.Dimensions, WithDistinctLabels) };
        _header = [.. Cube.Dimensions.Select(dimension => dimension.Name), ValueColumn, StatusColumn];
        Head.Add(new HeadLine(1, string.Join('\t', _header), _header));
        Head.AddRange(Top(2).Skip(1).Select(row => new HeadLine(row.Line, string.Join('\t', row.Cells), row.Cells)));
    }

    public Cube Cube { get; }

    public override Rows AllRows() => new CubeRows(Cube, _header);

    public override Rows RowsBelow(HeadLine header)
    {
        var rows = AllRows();
        rows.Next();
        return rows;
    }

    /// <summary>A county and its main town may have one name, and must not pass for one place.</summary>
    private static CubeDimension WithDistinctLabels(CubeDimension dimension)
    {
        var uses = dimension.Labels.CountBy(label => TableMapping.Key(label)).ToDictionary();
        string Distinct(CubeCategory category) =>
            uses[TableMapping.Key(category.Label)] > 1 ? $"{category.Code} {category.Label}" : category.Label;
        return dimension with
        {
            Name = Cell.Of(dimension.Name).Text.ToString(),
            Categories = Array.ConvertAll(dimension.Categories, category =>
                category with
                {
                    Label = Cell.Of(Distinct(category)).Text.ToString(),
                }
            ),
        };
    }

    private sealed class CubeRows(Cube cube, string[] header) : Rows
    {
        private const int AtHeader = -1;

        private readonly string[] _texts = [.. header];
        private int _place = AtHeader - 1;

        public override Cell this[int column] =>
            column == cube.Dimensions.Length && _place > AtHeader
                ? Cell.Of(cube.Values[_place])
                : new Cell(_texts.ElementAtOrDefault(column).AsSpan());

        public override bool Next()
        {
            if (++_place >= cube.Values.Length)
            {
                return false;
            }

            Count = header.Length;
            Line = _place == AtHeader ? 1 : Math.Max(2, cube.LineOf(_place));
            if (_place > AtHeader)
            {
                _texts[^1] = cube.StatusOf(_place);
                for (int axis = cube.Dimensions.Length - 1, rest = _place; axis >= 0; axis--)
                {
                    var categories = cube.Dimensions[axis].Categories;
                    (rest, var index) = Math.DivRem(rest, categories.Length);
                    _texts[axis] = categories[index].Label;
                }
            }

            return true;
        }

        public override void Dispose() { }
    }
}
