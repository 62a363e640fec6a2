namespace FertilityPipeline.Storage;

/// <summary>The store answered, and said no. Asking again will not help.</summary>
internal sealed class StoreRefusalException(string message, Exception cause) : IOException(message, cause);

internal static class StoreFaults
{
    /// <summary>Whether a fault may pass by itself. A full disk and a lack of rights need a person.</summary>
    public static bool MayPass(Exception error) =>
        error is IOException and not (StoreRefusalException or PathTooLongException)
        && error.InnerException is not UnauthorizedAccessException
        && !IsFullDisk(error);

    /// <summary>ENOSPC, EDQUOT on Linux and on macOS, and Windows' two codes.</summary>
    public static bool IsFullDisk(Exception error) =>
        error is IOException
        && error.HResult is 28 or 122 or 69 or unchecked((int)0x80070070) or unchecked((int)0x80070027);
}
