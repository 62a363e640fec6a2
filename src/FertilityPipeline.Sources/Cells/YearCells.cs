namespace FertilityPipeline.Sources.Cells;

/// <summary>What one file gives for one country and year. Order 0 stands for all orders together.</summary>
internal sealed class YearCells(int year)
{
    public const int QuantityCount = (int)Quantity.Intensity + 1;

    // By order first, so that a file without orders pays for none.
    private AgeCells?[] _schedules = new AgeCells?[QuantityCount];

    public int Year => year;

    public AgeCells? this[Quantity quantity, int order]
    {
        get => Index(quantity, order) < _schedules.Length ? _schedules[Index(quantity, order)] : null;
        set
        {
            if (Index(quantity, order) >= _schedules.Length)
            {
                Array.Resize(ref _schedules, (order + 1) * QuantityCount);
            }

            _schedules[Index(quantity, order)] = value;
        }
    }

    /// <summary>Keeps only what is of all orders together.</summary>
    public void DropOrders() => Array.Resize(ref _schedules, QuantityCount);

    private static int Index(Quantity quantity, int order) => (order * QuantityCount) + (int)quantity;
}
