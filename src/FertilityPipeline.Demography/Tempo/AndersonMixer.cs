using System.Buffers;
using System.Runtime.CompilerServices;

namespace FertilityPipeline.Demography;

/// <summary>
/// Anderson acceleration (Walker and Ni 2011): the next state mixes the last few so that their residuals cancel as far
/// as they can. The least-squares problem is kept as a Gram-Schmidt factorisation that grows a column a step.
/// </summary>
internal readonly ref struct AndersonMixer : IDisposable
{
    private const int Memory = 10;
    private const double Damping = 0.5;

    /// <summary>A column of which less than this share is new gets no weight.</summary>
    private const double RankTolerance = 1e-10;

    /// <summary>The changes, the basis with the residual after it, and the last residual and state.</summary>
    private const int Columns = (3 * Memory) + 3;

    private readonly double[] _rented;
    private readonly Span<double> _columns;
    private readonly Span<double> _triangle;
    private readonly Span<double> _inverseSquaredNorms;
    private readonly int _length;

    public AndersonMixer(int length)
    {
        const int Triangle = (Memory + 1) * Memory;
        _length = length;
        _rented = ArrayPool<double>.Shared.Rent((Columns * length) + Triangle + Memory + Lanes.Block);
        var space = Lanes.Aligned(_rented);
        _columns = space[..(Columns * length)];
        _triangle = space.Slice(_columns.Length, Triangle);
        _inverseSquaredNorms = space.Slice(_columns.Length + Triangle, Memory);
    }

    private Span<double> LastResidual => Column(Columns - 2);

    private Span<double> LastDampedState => Column(Columns - 1);

    public void Dispose() => ArrayPool<double>.Shared.Return(_rented);

    /// <summary>Moves the state on. <paramref name="step"/> counts from 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Advance(int step, Span<double> state, ReadOnlySpan<double> residual)
    {
        Lanes.AddScaled(state, Damping, residual);
        if (step > 0)
        {
            Lanes.Subtract(residual, LastResidual, ResidualChange(step - 1));
            Lanes.Subtract(state, LastDampedState, StateChange(step - 1));
        }

        residual.CopyTo(LastResidual);
        state.CopyTo(LastDampedState);

        // Once the oldest column drops out, all are made orthogonal anew.
        var count = Math.Min(step, Memory);
        var oldest = step - count;
        residual.CopyTo(Basis(count));
        Factorise(oldest, oldest > 0 ? 0 : Math.Max(count - 1, 0), count);

        var weights = _triangle.Slice(count * Memory, count);
        for (var k = count - 1; k >= 0; k--)
        {
            var column = _triangle.Slice(k * Memory, k);
            for (var i = 0; i < column.Length; i++)
            {
                weights[i] -= column[i] * weights[k];
            }

            Lanes.AddScaled(state, -weights[k], StateChange(oldest + k));
        }
    }

    /// <summary>
    /// Takes each column out of the new ones after it, and out of the residual, which stands last. Those removals do
    /// not wait for each other.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Factorise(int oldest, int firstNew, int count)
    {
        for (var k = firstNew; k < count; k++)
        {
            ResidualChange(oldest + k).CopyTo(Basis(k));
        }

        for (var i = 0; i < count; i++)
        {
            var basis = Basis(i);
            if (i >= firstNew)
            {
                var whole = ResidualChange(oldest + i);
                var left = Lanes.Dot(basis, basis);
                _inverseSquaredNorms[i] = left > RankTolerance * RankTolerance * Lanes.Dot(whole, whole) ? 1 / left : 0;
            }

            var first = Math.Max(i + 1, firstNew);
            for (var k = first; k <= count; k++)
            {
                _triangle[(k * Memory) + i] = Lanes.Dot(basis, Basis(k)) * _inverseSquaredNorms[i];
            }

            for (var k = first; k <= count; k++)
            {
                Lanes.AddScaled(Basis(k), -_triangle[(k * Memory) + i], basis);
            }
        }
    }

    private Span<double> ResidualChange(int step) => Column(step % Memory);

    private Span<double> StateChange(int step) => Column(Memory + (step % Memory));

    private Span<double> Basis(int index) => Column((2 * Memory) + index);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<double> Column(int index) => _columns.Slice(index * _length, _length);
}
