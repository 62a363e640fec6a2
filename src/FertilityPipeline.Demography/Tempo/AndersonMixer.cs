using System.Buffers;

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

    private readonly double[] _rented;
    private readonly int _length;

    public AndersonMixer(int length)
    {
        _length = length;
        _rented = ArrayPool<double>.Shared.Rent((((3 * Memory) + 2) * length) + ((Memory + 2) * Memory));
    }

    private Span<double> LastResidual => Column(3 * Memory);

    private Span<double> LastDampedState => Column((3 * Memory) + 1);

    private Span<double> Triangle => _rented.AsSpan(((3 * Memory) + 2) * _length, Memory * Memory);

    private Span<double> InverseSquaredNorms =>
        _rented.AsSpan((((3 * Memory) + 2) * _length) + (Memory * Memory), Memory);

    private Span<double> Weights => _rented.AsSpan((((3 * Memory) + 2) * _length) + ((Memory + 1) * Memory), Memory);

    public void Dispose() => ArrayPool<double>.Shared.Return(_rented);

    /// <summary>Moves the state on. <paramref name="step"/> counts from 0, and the residual is overwritten.</summary>
    public void Advance(int step, Span<double> state, Span<double> residual)
    {
        Lanes.AddScaled(state, Damping, residual);
        if (step > 0)
        {
            Subtract(residual, LastResidual, ResidualChange(step - 1));
            Subtract(state, LastDampedState, StateChange(step - 1));
        }

        residual.CopyTo(LastResidual);
        state.CopyTo(LastDampedState);

        // Once the oldest column drops out, all are made orthogonal anew.
        var count = Math.Min(step, Memory);
        var oldest = step - count;
        for (var k = oldest > 0 ? 0 : Math.Max(count - 1, 0); k < count; k++)
        {
            ResidualChange(oldest + k).CopyTo(Basis(k));
            var before = Lanes.Dot(Basis(k), Basis(k));
            RemoveBasis(Basis(k), Triangle.Slice(k * Memory, k));
            var after = Lanes.Dot(Basis(k), Basis(k));
            InverseSquaredNorms[k] = after > RankTolerance * RankTolerance * before ? 1 / after : 0;
        }

        var weights = Weights[..count];
        RemoveBasis(residual, weights);
        for (var k = count - 1; k >= 0; k--)
        {
            var column = Triangle.Slice(k * Memory, k);
            for (var i = 0; i < column.Length; i++)
            {
                weights[i] -= column[i] * weights[k];
            }

            Lanes.AddScaled(state, -weights[k], StateChange(oldest + k));
        }
    }

    private static void Subtract(ReadOnlySpan<double> x, ReadOnlySpan<double> y, Span<double> difference)
    {
        x.CopyTo(difference);
        Lanes.AddScaled(difference, -1, y);
    }

    private void RemoveBasis(Span<double> vector, Span<double> coefficients)
    {
        var inverseSquaredNorms = InverseSquaredNorms;
        for (var i = 0; i < coefficients.Length; i++)
        {
            var basis = Basis(i);
            coefficients[i] = Lanes.Dot(basis, vector) * inverseSquaredNorms[i];
            Lanes.AddScaled(vector, -coefficients[i], basis);
        }
    }

    private Span<double> ResidualChange(int step) => Column(step % Memory);

    private Span<double> StateChange(int step) => Column(Memory + (step % Memory));

    private Span<double> Basis(int index) => Column((2 * Memory) + index);

    private Span<double> Column(int index) => _rented.AsSpan(index * _length, _length);
}
