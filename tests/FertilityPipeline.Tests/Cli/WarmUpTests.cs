using FertilityPipeline.Cli;

namespace FertilityPipeline.Tests.Cli;

public sealed class WarmUpTests
{
    /// <summary>The command would not show it, and would only be slower.</summary>
    [Theory]
    [InlineData("run")]
    [InlineData("export")]
    public async Task No_step_fails(string command) =>
        Assert.Null(await Record.ExceptionAsync(() => WarmUp.For([command])));
}
