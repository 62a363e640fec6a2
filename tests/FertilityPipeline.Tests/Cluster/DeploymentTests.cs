using System.Text.RegularExpressions;
using FertilityPipeline.Tests.Sources.Downloads;
using YamlDotNet.Core;
using YamlDotNet.Serialization;

namespace FertilityPipeline.Tests.Cluster;

/// <summary>
/// What differs from one machine to the next: memory, credentials, variables and names of time zones.
/// </summary>
public sealed partial class DeploymentTests
{
    [Theory]
    [InlineData(12, 1)]
    [InlineData(52, 0)]
    public void Under_a_heap_limit_a_run_ends_or_says_that_memory_is_lacking(int megabytes, int status)
    {
        using var folder = new TempFolder();
        var input = Fertility.Simulate(folder["in"], "--countries", "2", "--years", "2005-2019");
        var limit = new Dictionary<string, string> { ["DOTNET_GCHeapHardLimit"] = Invariant($"{megabytes << 20:X}") };

        var run = Fertility.Start(["run", input, "--out", folder["out"], "--threads", "1"], limit).Finish();

        run.WithStatus(status);
        Assert.Equal(
            status == 1,
            run.Error.Contains($"memory: fertility may use {megabytes} MB", StringComparison.Ordinal)
        );
    }

    [Theory]
    [InlineData(20)]
    [InlineData(32)]
    [InlineData(48)]
    public void Many_threads_under_a_heap_limit_never_crash_the_process(int megabytes)
    {
        using var folder = new TempFolder();
        var input = Fertility.Simulate(folder["in"], "--countries", "12", "--years", "2012-2019", "--noise");
        var limit = new Dictionary<string, string> { ["DOTNET_GCHeapHardLimit"] = Invariant($"{megabytes << 20:X}") };

        var run = Fertility.Start(["run", input, "--out", folder["out"], "--threads", "8"], limit).Finish();

        run.WithStatus(run.Error.Contains("memory: fertility may use", StringComparison.Ordinal) ? 1 : 0);
    }

    /// <summary>The mock is the token service, the bucket and the proxy, so no request can go elsewhere.</summary>
    [Theory]
    [InlineData("AssumeRoleWithWebIdentity")]
    [InlineData("AssumeRole")]
    public void A_bucket_is_asked_with_the_key_of_an_assumed_role(string action)
    {
        const string Role = "arn:aws:iam::123456789012:role/fertility";
        using var folder = new TempFolder();
        using var aws = new MockServer(request =>
            request.Body.Contains($"Action={action}&", StringComparison.Ordinal)
                ? MockAnswer.Of(
                    200,
                    $"<{action}Response><{action}Result><Credentials><AccessKeyId>OF-THE-ROLE</AccessKeyId>"
                        + "<SecretAccessKey>hunter2</SecretAccessKey><SessionToken>session</SessionToken>"
                        + $"<Expiration>{DateTime.UtcNow.AddHours(1):O}</Expiration>"
                        + $"</Credentials></{action}Result></{action}Response>"
                )
                : MockAnswer.Of(404)
        );
        var variables = new Dictionary<string, string>
        {
            ["HOME"] = folder.Root,
            ["AWS_EC2_METADATA_DISABLED"] = "true",
            ["AWS_REGION"] = "us-east-1",
            ["AWS_ENDPOINT_URL"] = aws.Url,
            ["https_proxy"] = aws.Url,
            ["no_proxy"] = "127.0.0.1",
        };
        if (action == "AssumeRole")
        {
            folder.Write(".aws/credentials", "[own]\naws_access_key_id = OWN\naws_secret_access_key = hunter2\n");
            folder.Write(".aws/config", $"[default]\nrole_arn = {Role}\nsource_profile = own\n");
        }
        else
        {
            variables["AWS_ROLE_ARN"] = Role;
            variables["AWS_WEB_IDENTITY_TOKEN_FILE"] = folder.Write("token", "hunter2");
        }

        var error = Fertility.Start(["releases", "--out", "s3://bucket/empty"], variables).Finish().WithStatus(2).Error;

        Assert.Contains("has no store.json", error, StringComparison.Ordinal);
        Assert.Contains("Credential=OF-THE-ROLE/", aws.Requests.Last()["Authorization"], StringComparison.Ordinal);
    }

    /// <summary>Windows lacks Europe/Oslo as other systems lack its names, and one table serves both ways.</summary>
    [Fact]
    public void A_time_zone_is_known_by_another_systems_name()
    {
        using var folder = new TempFolder();
        var pipeline = folder.Write(
            "p.yaml",
            "out: out\nsources: [data]\nschedule: {cron: '0 2 * * *', time_zone: W. Europe Standard Time}"
        );
        var serve = Fertility.Start(
            ["serve", pipeline],
            new Dictionary<string, string> { ["FERTILITY_DATABASE"] = "" }
        );
        Assert.Contains("needs PostgreSQL", serve.Finish().WithStatus(2).Error, StringComparison.Ordinal);
    }

    [Fact]
    public void Compose_passes_on_every_variable_of_the_manual_and_keeps_the_HFD_login_from_workers()
    {
        using var file = File.OpenText(Path.Combine(Repository.Root, "docker-compose.yml"));
        var compose = new Deserializer().Deserialize<dynamic>(new MergingParser(new Parser(file)));
        List<string> Of(string service) =>
            [.. ((Dictionary<object, object>)compose["services"][service]["environment"]).Keys.Cast<string>()];
        var documented = Directory
            .GetFiles(Path.Combine(Repository.Root, "docs"), "*.md")
            .SelectMany(page => Variable().Matches(File.ReadAllText(page)))
            .Select(match => match.Value)
            .ToList();

        Assert.Empty(documented.Except(Of("scheduler")));
        Assert.Equal(["HFD_PASSWORD", "HFD_USERNAME"], documented.Except(Of("worker")).Order(StringComparer.Ordinal));
    }

    [GeneratedRegex(@"\b(AWS_[A-Z0-9_]+|HFD_(USERNAME|PASSWORD))")]
    private static partial Regex Variable();
}
