using System.Runtime.CompilerServices;
using FertilityPipeline.Demography;
using FertilityPipeline.Sources.Cells;

namespace FertilityPipeline.Sources.Layouts.LongTables;

/// <summary>Checks that a country's ages and orders make sense together, though each row is sound.</summary>
internal sealed class LabelUse(CountryCells cells, LongTable layout)
{
    /// <summary>Above this, an order can be so rare that a sparse file never has it.</summary>
    private const int HighestCommonOrder = 5;

    private const int YoungestMother = 8;
    private const int OldestMother = 75;

    private readonly int[] _ageLines = new int[InputLimits.OldestAge + 1];
    private readonly int[] _orderLines = new int[InputLimits.HighestOrder + 1];
    private (int Age, int Line) _openYoung = (-1, 0);
    private (int Age, int Line) _openOld = (int.MaxValue, 0);
    private (int Order, int Line) _openOrder = (int.MaxValue, 0);
    private int _oddAge = -1;

    public void See(int age, bool ageIsOpen, int order, bool orderIsOpen, int line)
    {
        _ageLines[age] = _ageLines[age] > 0 ? _ageLines[age] : line;
        if (ageIsOpen && age <= Ages.Youngest && age > _openYoung.Age)
        {
            _openYoung = (age, line);
        }

        if (ageIsOpen && age >= Ages.Oldest && age < _openOld.Age)
        {
            _openOld = (age, line);
        }

        SeeOrder(order, orderIsOpen, line);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void SeeOrder(int order, bool isOpen, int line)
    {
        _orderLines[order] = _orderLines[order] > 0 ? _orderLines[order] : line;
        if (isOpen && order < _openOrder.Order)
        {
            _openOrder = (order, line);
        }
    }

    public void SeeBirthsAtOuterAge(int age) =>
        _oddAge = age is < YoungestMother or > OldestMother ? Math.Max(_oddAge, age) : _oddAge;

    public void Check()
    {
        CheckAges();
        CheckOrders();
    }

    private void CheckAges()
    {
        var ages = Enumerable.Range(0, _ageLines.Length).Where(a => _ageLines[a] > 0).ToList();
        if (ages.FindIndex(a => a < _openYoung.Age || a > _openOld.Age) is var overlap and >= 0)
        {
            var openLine = ages[overlap] < _openYoung.Age ? _openYoung.Line : _openOld.Line;
            cells.Fail(
                _ageLines[ages[overlap]],
                Invariant(
                    $"age {ages[overlap]} is also counted in the open age on line {openLine}. Keep one of the two."
                )
            );
        }

        var inner = ages.FindAll(a => a is >= Ages.FirstRequired and <= Ages.LastRequired);
        if (Labels.GroupsInDisguise(inner) is { } fault)
        {
            cells.Fail(_ageLines[inner[1]], fault);
        }

        if (_oddAge >= 0)
        {
            cells.Warn(
                null,
                "odd_age",
                Invariant(
                    $"{cells.File.ShortName} has births at age {_oddAge}, "
                        + $"counted at {Math.Clamp(_oddAge, Ages.Youngest, Ages.Oldest)}. "
                        + $"If that is a code for an unknown age, write 'unknown' instead."
                )
            );
        }
    }

    private void CheckOrders()
    {
        var highest = Array.FindLastIndex(_orderLines, line => line > 0);
        if (highest > _openOrder.Order)
        {
            cells.Fail(
                _orderLines[highest],
                Invariant(
                    $"{Name(highest)} is also counted in the open {Name(_openOrder.Order)}+ on line {_openOrder.Line}. "
                        + $"Use one open group in all years, or a file for each period."
                )
            );
        }
        else if (
            highest > 1
            && !cells.Pending.HasCells
            && Array.IndexOf(_orderLines, 0, 1, Math.Min(highest, HighestCommonOrder)) is var absent and > 0
        )
        {
            cells.Fail(
                _orderLines[highest],
                $"{cells.Country} has {Name(highest)} but no row of {Name(absent)}. "
                    + "Add those rows; parities start at 0 and orders at 1."
            );
        }
        else if (highest == 1 && _openOrder.Line == 0 && !cells.Pending.HasCells)
        {
            cells.HasFirstOrderAlone = true;
        }
    }

    private string Name(int order) => RowFaults.OrderName(order, layout);
}
