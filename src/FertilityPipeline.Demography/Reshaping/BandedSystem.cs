namespace FertilityPipeline.Demography;

/// <summary>
/// A positive definite band matrix, by its lower half. Math.NET's Cholesky is dense, and a database has thousands to
/// solve.
/// </summary>
internal sealed class BandedSystem(int size, int band)
{
    private readonly double[] _cells = new double[size * (band + 1)];

    public ref double this[int row, int column] => ref _cells[(row * (band + 1)) + row - column];

    /// <summary>Overwrites the matrix with its factor, and the right-hand side with the solution.</summary>
    public double[] Solve(double[] values)
    {
        Factor();
        return Substitute(values);
    }

    /// <summary>Overwrites the matrix with its Cholesky factor.</summary>
    public void Factor()
    {
        for (var row = 0; row < size; row++)
        {
            var first = Math.Max(0, row - band);
            for (var column = first; column <= row; column++)
            {
                var rest = this[row, column];
                for (var k = first; k < column; k++)
                {
                    rest -= this[row, k] * this[column, k];
                }

                this[row, column] = column == row ? Math.Sqrt(rest) : rest / this[column, column];
            }
        }
    }

    /// <summary>Once the matrix is factored, overwrites a right-hand side with its solution.</summary>
    public double[] Substitute(double[] values)
    {
        for (var row = 0; row < size; row++)
        {
            var rest = values[row];
            for (var column = Math.Max(0, row - band); column < row; column++)
            {
                rest -= this[row, column] * values[column];
            }

            values[row] = rest / this[row, row];
        }

        for (var row = size - 1; row >= 0; row--)
        {
            var solved = values[row] /= this[row, row];
            for (var column = Math.Max(0, row - band); column < row; column++)
            {
                values[column] -= this[row, column] * solved;
            }
        }

        return values;
    }
}
