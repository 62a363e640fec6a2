namespace FertilityPipeline.Storage;

/// <summary>A bucket, and a prefix that is empty or ends in '/'.</summary>
internal sealed record S3Address(string Bucket, string Prefix)
{
    public const string Scheme = "s3://";

    public static S3Address Parse(string url)
    {
        var parts = url.StartsWith(Scheme, StringComparison.OrdinalIgnoreCase)
            ? url[Scheme.Length..].Split('/', StringSplitOptions.RemoveEmptyEntries)
            : [];

        // The text is not repeated in the message: a URL that we do not know may hold a password.
        return
            parts is [var bucket, .. var folders]
            && bucket.All(letter => char.IsAsciiLetterOrDigit(letter) || letter is '.' or '-' or '_')
            && !folders.Any(name => name is "." or "..")
            ? new S3Address(bucket, string.Concat(folders.Select(name => name + "/")))
            : throw new UnreadableStoreException(
                "The output must be a folder or s3://bucket/prefix. "
                    + "Credentials go in AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY."
            );
    }

    public override string ToString() => $"{Scheme}{Bucket}/{Prefix}".TrimEnd('/');
}
