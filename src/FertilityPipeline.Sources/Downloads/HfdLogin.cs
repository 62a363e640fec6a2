using System.Net;
using System.Text.RegularExpressions;

namespace FertilityPipeline.Sources.Downloads;

/// <summary>HFD's login form. The credentials are read here and go nowhere but into that form.</summary>
internal static partial class HfdLogin
{
    public const string UserVariable = "HFD_USERNAME";
    public const string PasswordVariable = "HFD_PASSWORD";

    private const string TokenField = "__RequestVerificationToken";

    /// <summary>A refused login is answered with status 200 too, so only the download that follows tells.</summary>
    public static void Send(WebSession session, Download download)
    {
        var form = new Dictionary<string, string>
        {
            ["Email"] = Variable(UserVariable, download),
            ["Password"] = Variable(PasswordVariable, download),
        };
        var address = new Uri(download.Server, "Account/Login");
        using (var page = session.Get(download, address)!)
        {
            var input = Inputs()
                .Matches(page.Start)
                .FirstOrDefault(tag => tag.Value.Contains(TokenField, StringComparison.Ordinal));
            form[TokenField] = Value().Match(input?.Value ?? "") is { Success: true } token
                ? WebUtility.HtmlDecode(token.Groups[1].Value)
                : throw new DownloadFailedException("the login page has no login form");
        }

        session.Post(download, address, form);
    }

    private static string Variable(string name, Download download) =>
        Environment.GetEnvironmentVariable(name) is { Length: > 0 } value
            ? value
            : throw new RefusedInputException(
                $"{download.Name} needs a login. "
                    + $"Set {UserVariable} and {PasswordVariable} in the environment, or run with --offline."
            );

    [GeneratedRegex("<input[^<>]*>", RegexOptions.IgnoreCase)]
    private static partial Regex Inputs();

    [GeneratedRegex("""\svalue=["']?([^"'\s>]+)""", RegexOptions.IgnoreCase)]
    private static partial Regex Value();
}
