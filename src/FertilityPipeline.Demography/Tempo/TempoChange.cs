using System.Numerics;
using System.Runtime.CompilerServices;

namespace FertilityPipeline.Demography;

/// <summary>
/// How one parity's schedule is moving in one year: r(a) = γ + δ·(a + 0.5 − ā) (Kohler and Ortega 2002, eq. 13).
/// </summary>
public sealed record TempoChange
{
    /// <summary>The largest r that is applied, so that no rate is raised more than tenfold.</summary>
    public const double Cap = 0.9;

    private const double Extreme = 0.6;

    /// <summary>Creates a tempo change from its parameters.</summary>
    public TempoChange(Pace pace, double meanAge, AgeWindow window)
    {
        ArgumentNullException.ThrowIfNull(window);
        Pace = pace;
        MeanAge = double.IsFinite(meanAge) ? meanAge : throw new ArgumentOutOfRangeException(nameof(meanAge));
        Window = window;
    }

    /// <summary>γ and δ.</summary>
    public Pace Pace { get; }

    /// <summary>ā, the mean age of the adjusted schedule within the window.</summary>
    public double MeanAge { get; }

    /// <summary>The ages within which r varies.</summary>
    public AgeWindow Window { get; }

    /// <summary>Whether r would pass the <see cref="Cap"/> at some age.</summary>
    public bool IsCapped => Highest > Cap;

    /// <summary>Whether r passes 0.6 at some age, where small errors in it have large effects.</summary>
    public bool IsExtreme => Highest > Extreme;

    private double Highest => Math.Max(Uncapped(Window.From), Uncapped(Window.To));

    /// <summary>The tempo change of one year at a known pace, with the ā that its own adjusted schedule has.</summary>
    /// <exception cref="ArgumentException">The schedule is zero throughout the window.</exception>
    public static TempoChange For(IntensitySchedule observed, Pace pace, AgeWindow window)
    {
        ArgumentNullException.ThrowIfNull(observed);
        ArgumentNullException.ThrowIfNull(window);
        double Gap(double meanAge) =>
            (
                new TempoChange(pace, meanAge, window).Adjust(observed).Moments(window.From, window.To)?.Mean
                ?? throw new ArgumentException("The schedule has no births within the window.", nameof(observed))
            ) - meanAge;

        return new TempoChange(
            pace,
            MathNet.Numerics.RootFinding.Brent.FindRoot(Gap, window.From, window.To + 1, 1e-12),
            window
        );
    }

    /// <summary>r at an age in completed years.</summary>
    public double At(int age) => Math.Min(Uncapped(Math.Clamp(age, Window.From, Window.To)), Cap);

    /// <summary>m′(a) = m(a) / (1 − r(a)) (Kohler and Ortega 2002, eq. 9).</summary>
    public IntensitySchedule Adjust(IntensitySchedule observed) => new(Divide(observed));

    /// <summary>The same parity's incidence rates over 1 − r(a) (Ortega and Kohler 2002, Table 2).</summary>
    public IncidenceSchedule Adjust(IncidenceSchedule observed) => new(Divide(observed));

    /// <summary>As <see cref="Adjust(IntensitySchedule)"/>, for all the <see cref="Ages"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    internal void Divide(ReadOnlySpan<double> values, Span<double> adjusted)
    {
        Vector<double> youngest = new(Window.From + 0.5),
            oldest = new(Window.To + 0.5);
        for (var next = 0; next < Ages.Count; next += Vector<double>.Count)
        {
            var i = Math.Min(next, Ages.Count - Vector<double>.Count);
            var age = Vector.MinNative(Vector.MaxNative(Vector.CreateSequence(Ages.Midpoint(i), 1), youngest), oldest);
            var r = Vector.MinNative(
                new Vector<double>(Pace.Gamma) + (Pace.Delta * (age - new Vector<double>(MeanAge))),
                new Vector<double>(Cap)
            );
            (new Vector<double>(values[i..]) / (Vector<double>.One - r)).CopyTo(adjusted[i..]);
        }
    }

    private double Uncapped(int age) => Pace.Gamma + (Pace.Delta * (age + 0.5 - MeanAge));

    private double[] Divide(AgeSchedule observed)
    {
        ArgumentNullException.ThrowIfNull(observed);
        var adjusted = new double[Ages.Count];
        Divide(observed.Values, adjusted);
        return adjusted;
    }
}
