using System.Net;
using System.Runtime.CompilerServices;
using Amazon.Runtime;
using Amazon.S3;
using Amazon.S3.Model;

namespace FertilityPipeline.Storage;

/// <summary>
/// A prefix in an S3 bucket. The server must honour conditional puts, which stand in for a folder's lock.
/// </summary>
internal sealed class S3Store(IAmazonS3 client, S3Address address) : IObjectStore
{
    private const int MaxBytesInMemory = 4 << 20;
    private const int MaxUpdateRaces = 100;

    private static readonly Lazy<IAmazonS3> SharedClient = new(
        () =>
            new AmazonS3Client(
                Configure(
                    Variable("AWS_ENDPOINT_URL_S3") ?? Variable("AWS_ENDPOINT_URL"),
                    Variable("AWS_REGION") ?? Variable("AWS_DEFAULT_REGION")
                )
            ),
        LazyThreadSafetyMode.PublicationOnly
    );

    public string Location { get; } = address.ToString();

    /// <summary>
    /// With the SDK's usual endpoint and credentials. Never inlined, so that only a run on S3 loads the SDK.
    /// </summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public static IObjectStore Open(S3Address address)
    {
        try
        {
            return new RetryingStore(new S3Store(SharedClient.Value, address));
        }
        catch (AmazonClientException error)
        {
            throw new UnreadableStoreException(
                $"{address} cannot be opened: "
                    + $"{error.Message} Set AWS_REGION, AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY."
            );
        }
    }

    /// <summary>
    /// Other makers' servers seldom have a host name for each bucket, or AWS's newer checksums. We check SHA-256
    /// ourselves.
    /// </summary>
    public static AmazonS3Config Configure(string? endpoint, string? region)
    {
        var config = new AmazonS3Config
        {
            MaxErrorRetry = 0,
            Timeout = TimeSpan.FromMinutes(10),
            ConnectTimeout = TimeSpan.FromSeconds(10),
            RequestChecksumCalculation = RequestChecksumCalculation.WHEN_REQUIRED,
            ResponseChecksumValidation = ResponseChecksumValidation.WHEN_REQUIRED,
        };
        if (endpoint is not null)
        {
            (config.ServiceURL, config.ForcePathStyle, config.AuthenticationRegion) = (
                endpoint,
                true,
                region ?? "us-east-1"
            );
        }
        else if (region is not null)
        {
            config.RegionEndpoint = Amazon.RegionEndpoint.GetBySystemName(region);
        }

        return config;
    }

    public Stream? OpenRead(string path) => Download(path)?.Content;

    public long? SizeOf(string path) =>
        Ask(
            async () =>
                (long?)(await client.GetObjectMetadataAsync(address.Bucket, address.Prefix + path)).ContentLength,
            unless: error => error.StatusCode == HttpStatusCode.NotFound
        );

    public IReadOnlyList<string> List(string folder) =>
        Ask(async () =>
        {
            var prefix = address.Prefix + (folder.Length == 0 ? "" : folder + "/");
            List<string> keys = [];
            await foreach (
                var page in client
                    .Paginators.ListObjectsV2(
                        new ListObjectsV2Request
                        {
                            BucketName = address.Bucket,
                            Prefix = prefix,
                            Delimiter = "/",
                        }
                    )
                    .Responses
            )
            {
                keys.AddRange([.. (page.S3Objects ?? []).Select(file => file.Key), .. page.CommonPrefixes ?? []]);
            }

            return keys.Select(key => key[prefix.Length..].TrimEnd('/')).Where(name => name.Length > 0).ToList();
        })!;

    public void Write(string path, Stream content, bool durable = false) =>
        Ask(() => client.PutObjectAsync(Put(path, content)));

    public bool TryCreate(string path, byte[] content) => TryReplace(path, content, tag: null);

    public void Update(string path, Func<byte[]?, byte[]> change)
    {
        for (var race = 0; race < MaxUpdateRaces; race++)
        {
            var old = Download(path);
            using var content = old?.Content;
            if (TryReplace(path, change(content?.ReadAll()), old?.Tag))
            {
                return;
            }
        }

        throw new IOException($"{path} in {Location} keeps changing while it is updated.");
    }

    public void Delete(string path) => Ask(() => client.DeleteObjectAsync(address.Bucket, address.Prefix + path));

    private static string? Variable(string name) =>
        Environment.GetEnvironmentVariable(name) is { Length: > 0 } value ? value : null;

    private static bool IsRefusal(HttpStatusCode status) =>
        status is HttpStatusCode.InsufficientStorage or HttpStatusCode.NotImplemented
        || (
            (int)status is >= 300 and < 500
            && status
                is not (HttpStatusCode.RequestTimeout or HttpStatusCode.Conflict or HttpStatusCode.TooManyRequests)
        );

    private (Stream Content, string Tag)? Download(string path) =>
        Ask<(Stream, string)?>(
            async () =>
            {
                using var response = await client.GetObjectAsync(address.Bucket, address.Prefix + path);
                using var stalled = new CancellationTokenSource(client.Config.Timeout ?? Timeout.InfiniteTimeSpan);
                Stream content = response.ContentLength <= MaxBytesInMemory ? new MemoryStream() : ScratchFile.Create();
                try
                {
                    await response.ResponseStream.CopyToAsync(content, stalled.Token);
                    content.Position = 0;
                    return (content, response.ETag);
                }
                catch
                {
                    await content.DisposeAsync();
                    throw;
                }
            },
            unless: error => error.ErrorCode == "NoSuchKey"
        );

    /// <summary>Writes only over the version with this tag or, given none, only where there is no file.</summary>
    private bool TryReplace(string path, byte[] content, string? tag)
    {
        var request = Put(path, new MemoryStream(content));
        (request.IfMatch, request.IfNoneMatch) = (tag, tag is null ? "*" : null);
        return Ask(
            () => client.PutObjectAsync(request),
            unless: error => error.StatusCode == HttpStatusCode.PreconditionFailed
        )
            is not null;
    }

    private PutObjectRequest Put(string path, Stream content)
    {
        content.Position = 0;
        return new PutObjectRequest
        {
            BucketName = address.Bucket,
            Key = address.Prefix + path,
            InputStream = content,
            AutoCloseStream = false,
            UseChunkEncoding = false,
        };
    }

    /// <summary>The answer, or the default after an error that is an answer too.</summary>
    private T? Ask<T>(Func<Task<T>> request, Func<AmazonS3Exception, bool>? unless = null)
    {
        try
        {
            return request().GetAwaiter().GetResult();
        }
        catch (AmazonS3Exception error) when (unless?.Invoke(error) == true)
        {
            return default;
        }
        catch (AmazonServiceException error) when (IsRefusal(error.StatusCode) && error.ErrorCode != "RequestTimeout")
        {
            throw new StoreRefusalException(
                $"{Location} refused a request ({error.ErrorCode ?? error.StatusCode.ToString()}): {error.Message}",
                error
            );
        }
        catch (AmazonClientException error)
        {
            throw new StoreRefusalException($"{Location} cannot be used: {error.Message}", error);
        }
        catch (Exception error) when (error is not (IOException or OutOfMemoryException))
        {
            throw new IOException($"{Location} cannot be reached: {error.Message}", error);
        }
    }
}
