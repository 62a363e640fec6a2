namespace FertilityPipeline.Sources;

/// <summary>A fault in the input. The message says the cause and what to do.</summary>
internal sealed record InputProblem(string File, int? Line, string Message)
{
    public override string ToString() =>
        Line is { } line ? Invariant($"{File}, line {line}: {Message}") : $"{File}: {Message}";
}

/// <summary>Input or a call that is refused as a whole: nothing is computed or published.</summary>
internal sealed class RefusedInputException(string message) : Exception(message)
{
    public RefusedInputException(InputProblem problem)
        : this(problem.ToString()) { }
}
