using FertilityPipeline.Sources.Cells;
using FertilityPipeline.Sources.Files;
using FertilityPipeline.Sources.Layouts.Breakdowns;
using FertilityPipeline.Sources.Layouts.Mapped;
using FertilityPipeline.Sources.Tables;

namespace FertilityPipeline.Sources.Layouts.Cubes;

/// <summary>Gives each dimension of a cube its meaning, unless the source's own keys do.</summary>
internal sealed class CubeMapping(Cube cube, CubeSubject subject, InputFile file)
{
    private readonly Dictionary<string, string> _columns = new() { ["flags"] = CubeTable.StatusColumn };
    private readonly Dictionary<string, IReadOnlyList<string>> _where = [];
    private readonly Dictionary<(Role, string), string> _labels = [];
    private readonly List<QualityNote> _notes = [];

    private ValueKind Kind => subject.Kind!;

    private TableMapping Own => file.Mapping;

    public Recognition? Apply(Table table)
    {
        var age = Take(Role.Age, dimension => dimension.Role == CubeRole.Other && TableWords.NamesAge(dimension.Name));
        _ = Take(Role.Year, dimension => dimension.Role == CubeRole.Time)
            ?? Take(Role.Year, dimension =>
                TableWords.NamesYear(dimension.Name) && !TableWords.NamesCohort(dimension.Name)
            );
        var order = Kind.CountsWomen ? null : Take(Role.Order, dimension => TableWords.NamesOrder(dimension.Name));
        TakePlace();
        if (
            (
                FaultOf(age)
                ?? FaultOfOrders(order)
                ?? cube.Dimensions.Where(IsOpen).Select(TakeWhole).FirstOrDefault(fault => fault is not null)
            ) is
            { } reason
        )
        {
            return new Unusable(reason) { MayBeMapped = true };
        }

        if (subject.IsUndated)
        {
            Warn(
                "population_date",
                $"{file.ShortName} does not say on which day it counts, and is taken as of 1 January. "
                    + "If it is not, give the source 'columns: {year_end_population: value}' or 'mid_year_population'."
            );
        }

        _columns[Kind.Name] = CubeTable.ValueColumn;
        var isPerThousand = TableWords.SaysThousand($"{subject.Contents.Label} {subject.Contents.Unit} {cube.Title}");
        var mapping = new TableMapping
        {
            Columns = _columns,
            Where = _where,
            Labels = _labels,
            Ignored = [.. cube.Dimensions.Select(dimension => dimension.Name)],
            Per = isPerThousand && Kind.Measure == Measure.Rate ? 1000 : 1,
            AgeIsReached = age is not null && IsReached(age),
        };
        var preset = new Preset("labelled", mapping) { Finish = country => country.Notes.AddRange(_notes) };
        return preset.Of(table);
    }

    private static bool IsAmong(CubeDimension dimension, IEnumerable<string> names) =>
        names.Any(name => TableMapping.Key(name) == TableMapping.Key(dimension.Name));

    /// <summary>Urban and rural are parts of a place, and no places.</summary>
    private static bool IsOfKindsOfPlace(CubeDimension dimension) =>
        dimension.Labels.Any(BreakdownWords.IsPart) && dimension.Categories.Length <= 3;

    private bool IsMapped(CubeDimension dimension) => IsAmong(dimension, Own.Columns.Values.Concat(_columns.Values));

    private bool IsOpen(CubeDimension dimension) =>
        !IsMapped(dimension) && !IsAmong(dimension, Own.Where.Keys.Concat(Own.Ignored));

    private void Warn(string check, string message) => _notes.Add(new(null, check, Severity.Warning, message));

    private CubeDimension? Take(Role role, Func<CubeDimension, bool> fits)
    {
        var name = TableMapping.NameOf(role);
        var dimension = Own.Columns.TryGetValue(name, out var chosen)
            ? Array.Find(cube.Dimensions, one => IsAmong(one, [chosen]))
            : Array.Find(cube.Dimensions, one => !IsMapped(one) && one.Role != CubeRole.Contents && fits(one));
        if (dimension is null)
        {
            return null;
        }

        _columns[name] = dimension.Name;
        if (role is Role.Age or Role.Order && WholeOfDimension.TotalOf(dimension) is { } total)
        {
            // Beside rates, the total of all ages may be the TFR or the general fertility rate.
            var isOfNoUse = role == Role.Age && Kind.Measure == Measure.Rate;
            _labels[(role, TableMapping.Key(total.Label))] = isOfNoUse ? TableMapping.Skip : "total";
        }

        return dimension;
    }

    /// <summary>Each place is a population of its own, so places within each other are never added up.</summary>
    private void TakePlace()
    {
        bool IsPlace(CubeDimension dimension) =>
            (
                dimension.Role == CubeRole.Place
                    ? !TableWords.NamesOrigin(dimension.Name)
                    : TableWords.NamesPlace(dimension.Name)
            )
            && !IsOfKindsOfPlace(dimension)
            && (file.Country is null || IsOpen(dimension));
        if (Take(Role.Country, IsPlace) is not { } places || file.Country is not { } country)
        {
            return;
        }

        var whole = places.Categories is [var only]
            ? only
            : WholeOfDimension.TotalOf(places) ?? Array.Find(places.Categories, place => place.Code.Trim('0') == "");
        if (whole is not null)
        {
            _labels[(Role.Country, TableMapping.Key(whole.Label))] = country;
        }
    }

    /// <summary>Some offices say only in a note that they count births by the age at the end of the year.</summary>
    private bool IsReached(CubeDimension age)
    {
        var isNoted = !Kind.CountsWomen && Own.AgeIsReached is null && TableWords.NamesAgeReached(age.Note);
        if (isNoted)
        {
            Warn(
                "age_reached",
                $"By its note, {file.ShortName} gives the age that mothers reach in the year, and is read so. "
                    + "Confirm that with 'age: reached' in the pipeline file, or give 'age: completed'."
            );
        }

        return isNoted || TableWords.NamesAgeReached(age.Name);
    }

    /// <summary>Without a total, an extract of the first orders would pass for all births.</summary>
    private string? FaultOfOrders(CubeDimension? order) =>
        order is null
        || WholeOfDimension.TotalOf(order) is not null
        || Own.Labels.Keys.Any(label => label.Role == Role.Order)
        || order.Labels.Any(label => BandLabels.Order(label, isParity: false) is null or { IsOpen: true })
            ? null
            : $"a table whose {CellText.Quote(order.Name)} has neither a total nor an open order such as 4+. "
                + "Download it with all orders";

    private string? FaultOf(CubeDimension? age)
    {
        if (age is null && !Own.Columns.ContainsKey("age") && !Own.Columns.ContainsKey("cohort"))
        {
            return $"a table of {CellText.Quote(cube.Title)} with no variable that is named as an age";
        }

        if (Preset.IsDeclined(Own))
        {
            return null;
        }

        if (age is not null && TableWords.OtherSubjectIn(age.Name) is not null)
        {
            return $"a table by {CellText.Quote(age.Name)}, and not by the age of the mother";
        }

        var isOfWomen = TableWords.SexIn(TableWords.SubjectOf($"{subject.Contents.Label} {cube.Title}")) == Sex.Female;
        return Kind.CountsWomen && !isOfWomen && !cube.Dimensions.Any(WholeOfDimension.IsSex)
            ? "a population that is not given by sex, so its women are not known"
            : null;
    }

    /// <returns>The fault, if the dimension has only parts.</returns>
    private string? TakeWhole(CubeDimension dimension)
    {
        if (dimension.Role == CubeRole.Contents)
        {
            _where[dimension.Name] = [subject.Contents.Label];
            return dimension.Categories.Contains(subject.Contents)
                ? null
                : $"a table with several contents. "
                    + $"Choose one, as in 'where: {{{dimension.Name}: {dimension.Categories[0].Label}}}'";
        }

        var words = string.Join(
            ' ',
            cube.Dimensions.Select(one => one.Name).Concat(dimension.Labels).Append(cube.Title)
        );
        var labels = WholeOfDimension.LabelsOf(dimension, Kind, TableWords.SexIsChilds(words));
        var isSex = WholeOfDimension.IsSex(dimension);
        var mayHideTotal = labels.Length != 1 && Kind.Measure != Measure.Rate && !(isSex && Kind.CountsWomen);
        if (mayHideTotal && WholeOfDimension.SumOfTheOthers(cube, dimension) is { } sum)
        {
            labels = [sum.Label];
            Warn(
                "parts_added",
                $"In {file.ShortName}, {CellText.Quote(sum.Label)} is the sum of the other labels of "
                    + $"{CellText.Quote(dimension.Name)}, and is read as their total."
            );
        }

        if (labels.Length > 1 && !isSex && !WholeOfDimension.HasEveryMaritalStatus(dimension))
        {
            Warn(
                "parts_added",
                Invariant(
                    $"{file.ShortName} has no total of {CellText.Quote(dimension.Name)}, so its {labels.Length} parts "
                        + $"are added up, as it allows. Check that the download has them all."
                )
            );
        }

        _where[dimension.Name] = labels;
        return labels switch
        {
            [] when isSex && Kind.CountsWomen => $"a table with no women under {CellText.Quote(dimension.Name)}",
            [] => UnreadColumns.WithoutTotal(dimension.Name, [.. dimension.Labels]),
            _ => null,
        };
    }
}
