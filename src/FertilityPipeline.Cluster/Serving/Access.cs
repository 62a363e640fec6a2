using System.Net;
using System.Net.Http.Headers;
using System.Security.Cryptography;
using System.Text;
using FertilityPipeline.Engine.Configuration;
using Microsoft.AspNetCore.Http;

namespace FertilityPipeline.Cluster;

/// <summary>Where the server listens, and whom it answers.</summary>
internal sealed class Access
{
    public const string PasswordVariable = "FERTILITY_PASSWORD";

    private readonly byte[]? _passwordHash;

    public Access(string listen, string? password)
    {
        var text = listen.StartsWith("localhost:", StringComparison.OrdinalIgnoreCase)
            ? $"127.0.0.1{listen["localhost".Length..]}"
            : listen;
        Address =
            IPEndPoint.TryParse(text, out var address)
            && text.EndsWith(Invariant($":{address.Port}"), StringComparison.Ordinal)
                ? address
                : throw new Origin("--listen").Refuse(
                    $"'{listen}' is not an address and a port. Give one such as 127.0.0.1:8080."
                );
        _passwordHash = string.IsNullOrWhiteSpace(password) ? null : SHA256.HashData(Encoding.UTF8.GetBytes(password));
        if (_passwordHash is null && !IPAddress.IsLoopback(Address.Address))
        {
            throw new Origin("--listen").Refuse(
                $"Other machines could reach {listen}. Set a password in {PasswordVariable}, or listen on 127.0.0.1."
            );
        }
    }

    public IPEndPoint Address { get; }

    /// <summary>
    /// The password comes by basic authentication, under any name, or as a bearer token. Without one, the request must
    /// name this machine: a web page could otherwise point its own host name here and read the answers.
    /// </summary>
    public bool Admits(HttpRequest request) =>
        _passwordHash is null
            ? request.Host.Host.Equals("localhost", StringComparison.OrdinalIgnoreCase)
                || (IPAddress.TryParse(request.Host.Host, out var host) && IPAddress.IsLoopback(host))
            : Offered(request) is { } password
                && CryptographicOperations.FixedTimeEquals(SHA256.HashData(password), _passwordHash);

    public Task Refuse(HttpResponse response)
    {
        if (_passwordHash is null)
        {
            response.StatusCode = StatusCodes.Status403Forbidden;
            return response.WriteAsync(
                $"Without a password in {PasswordVariable}, this server answers only as localhost.\n"
            );
        }

        response.StatusCode = StatusCodes.Status401Unauthorized;
        response.Headers.WWWAuthenticate = "Basic realm=\"fertility\", charset=\"UTF-8\"";
        return Task.CompletedTask;
    }

    private static byte[]? Offered(HttpRequest request)
    {
        if (
            !AuthenticationHeaderValue.TryParse(request.Headers.Authorization, out var header)
            || header.Parameter is not { } value
        )
        {
            return null;
        }

        var pair = new byte[value.Length];
        return header.Scheme.Equals("Bearer", StringComparison.OrdinalIgnoreCase) ? Encoding.UTF8.GetBytes(value)
            : Convert.TryFromBase64String(value, pair, out var length)
            && Array.IndexOf(pair, (byte)':') is >= 0 and var colon
            && colon < length
                ? pair[(colon + 1)..length]
            : null;
    }
}
