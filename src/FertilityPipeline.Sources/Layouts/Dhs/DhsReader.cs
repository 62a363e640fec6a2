using FertilityPipeline.Demography;
using FertilityPipeline.Sources.Cells;
using FertilityPipeline.Sources.Layouts.Histories;
using FertilityPipeline.Sources.Tables;

namespace FertilityPipeline.Sources.Layouts.Dhs;

/// <summary>Reads a DHS file's women. No message holds a cell's content.</summary>
internal sealed class DhsReader(HeadLine header, int[] birthColumns, FileCells cells)
{
    /// <summary>DHS writes weights without their decimal point.</summary>
    private const double WeightUnit = 1e6;

    private const double LeastUndivided = 100;
    private const int LastMonthCode = 3000;

    private readonly Dictionary<string, int> _columns = header
        .Names.Index()
        .DistinctBy(name => name.Item)
        .ToDictionary(name => name.Item, name => name.Index);

    private readonly Dictionary<CountryCells, DhsSample> _samples = [];

    private readonly LabelReader _groups = new(Role.Group, cells.File.Mapping);

    /// <summary>The countries that the filter leaves out, though it may keep some of their groups.</summary>
    private readonly Dictionary<string, CountryCells> _unkept = [];

    private readonly string? _groupColumn = cells.File.Mapping.GroupColumn is { } name ? CellText.Name(name) : null;

    private double? _unit;

    /// <summary>
    /// Those who never married are not spread evenly, so DHS gives some columns a factor of their own.
    /// </summary>
    private string FactorOfGroups =>
        _groupColumn switch
        {
            "v025" or "v102" => "awfactu",
            "v024" or "v101" => "awfactr",
            "v106" => "awfacte",
            "v190" => "awfactw",
            _ => "",
        };

    public void Read(Rows rows)
    {
        var column = cells.File.Country is null ? _columns["v000"] : (int?)null;
        new RecordTable(header, column, cells.File.Country) { Enter = EnterWhole }.Read(rows, cells, ReadRow);
        foreach (var sample in _samples.Values)
        {
            sample.Finish(cells);
        }
    }

    /// <summary>v000 is the country's two letters and the survey's phase, as in KE7.</summary>
    private static string Letters(string survey) => survey.Length == 3 ? survey[..2] : survey;

    private CountryCells? EnterWhole(string written)
    {
        var code = cells.File.Country ?? Letters(written);
        if (cells.File.Country is null)
        {
            cells.DhsCodes.Add(code);
        }

        return cells.Enter(code)
            ?? (_groupColumn is null ? null : _unkept.GetValueOrDefault(code) ?? (_unkept[code] = new(code, cells)));
    }

    /// <summary>A woman whose group is not known counts in the whole alone.</summary>
    private CountryCells? GroupOf(CountryRow row, string survey)
    {
        var text = _groupColumn is null ? "" : TextOf(row, _groupColumn);
        if (text == "" || _groups.Read(text) is not { Fault: null, IsSkipped: false } label || label.Band == Band.All)
        {
            return null;
        }

        cells.Group = label.Text;
        var group = cells.Enter(cells.File.Country ?? Letters(survey));
        cells.Group = null;
        return group;
    }

    private Cell At(CountryRow row, string name) => _columns.TryGetValue(name, out var column) ? row[column] : default;

    private int? Whole(CountryRow row, string name) => Labels.TryReadWhole(At(row, name), out var whole) ? whole : null;

    private string TextOf(CountryRow row, params ReadOnlySpan<string> names)
    {
        foreach (var name in names)
        {
            if (At(row, name).Text is var text && !CellWords.IsMissing(text))
            {
                return text.ToString();
            }
        }

        return "";
    }

    private void ReadRow(CountryRow row)
    {
        if (!_samples.TryGetValue(row.Country, out var sample))
        {
            _samples[row.Country] = sample = new DhsSample(row.Country, cells.HistoryRulesOf(row.Country.Country));
        }

        var survey = TextOf(row, "v000");
        var calendar = DhsCalendar.Of(
            survey == "" ? row.Country.Country : Letters(survey),
            Whole(row, "v008") ?? 0,
            Whole(row, "v007")
        );
        var (born, until) = (Month(row, _columns["v011"], calendar), Month(row, _columns["v008"], calendar));
        var dated = Array.FindAll(birthColumns, column => !CellWords.IsMissing(row[column].Text));
        var births = Array.ConvertAll(dated, column => Month(row, column, calendar) ?? default);
        var (weight, factor) = (Weight(row), AllWomenFactor(row));
        if (row.Country.Problems.Count > 0)
        {
            return;
        }

        var cluster = TextOf(row, "v021", "v001");
        var woman = new WomanRow(born!.Value, until!.Value, null, weight)
        {
            Cluster =
                cluster == "" ? SurveyDesign.NoCluster : sample.Design.NumberOf(TextOf(row, "v022", "v023"), cluster),
        };
        var fillsAllColumns = dated.Length == birthColumns.Length;
        var described = new DhsWoman(woman, births, row.Line, survey, calendar)
        {
            AllWomen = factor,
            SaysWhoWasAsked = _columns.ContainsKey("v020") || _columns.ContainsKey("awfactt"),
            MayLackBirths = Whole(row, "v201") is { } children ? children > births.Length : fillsAllColumns,
            FillsAllColumns = fillsAllColumns,
        };
        sample.Add(described);
        if (GroupOf(row, survey) is { } group)
        {
            sample.AddTo(group, described, Factor(row, FactorOfGroups));
        }
    }

    private HistoryDate? Month(CountryRow row, int column, DhsCalendar? calendar)
    {
        if (Labels.TryReadWhole(row[column], out var code) && code <= LastMonthCode)
        {
            return HistoryDate.FromMonthCode(code + (calendar?.Months ?? 0));
        }

        row.Fail($"{header.Names[column]} is not a month code, as DHS writes them. Extract the file again.");
        return null;
    }

    private double Weight(CountryRow row)
    {
        // The gate's own message would show the cell.
        var fault = row.Country.Values.Read(At(row, "v005"), ValueSort.Weight, "v005", row.Line, out var weight);
        if (fault is not null || double.IsNaN(weight))
        {
            row.Fail("the weight v005 is not a number from 0 to 1e9. Extract the file again.");
        }

        // An extract may have been divided already. One unit serves the whole file, or a tiny weight would be vast.
        _unit ??= weight switch
        {
            >= LeastUndivided => WeightUnit,
            > 0 => 1,
            _ => null,
        };
        return weight / (_unit ?? 1);
    }

    /// <summary>All women of her age for each one who has married, in hundredths.</summary>
    private double? Factor(CountryRow row, string name) =>
        Whole(row, name) is >= 100 and <= 99_999 and var factor ? factor / 100.0 : null;

    private double AllWomenFactor(CountryRow row)
    {
        var isOfMarried =
            Whole(row, "v020") == 1 || TextOf(row, "v020").Contains("married", StringComparison.OrdinalIgnoreCase);
        var factor = Factor(row, "awfactt");
        if (factor is null && (isOfMarried || TextOf(row, "awfactt") != ""))
        {
            row.Fail(
                "only ever-married women were asked, so rates need the factor awfactt, a whole number from 100, "
                    + "to count the others. Extract the file again with it."
            );
        }

        return factor ?? 1;
    }
}
