using System.Runtime.InteropServices;
using System.Text;

namespace FertilityPipeline.Storage;

/// <summary>A second name for a file. .NET 10 has no call of its own for it.</summary>
internal static class HardLink
{
    /// <returns>False if the file system has no such links, or refuses this one.</returns>
    public static bool TryCreate(string existing, string name) =>
        OperatingSystem.IsWindows()
            ? CreateHardLinkW(name, existing, IntPtr.Zero)
            : Link(Encoding.UTF8.GetBytes(existing + '\0'), Encoding.UTF8.GetBytes(name + '\0')) == 0;

    [DllImport("libc", EntryPoint = "link")]
    private static extern int Link(byte[] existing, byte[] name);

    [DllImport("kernel32", CharSet = CharSet.Unicode, ExactSpelling = true)]
    [DefaultDllImportSearchPaths(DllImportSearchPath.System32)]
    private static extern bool CreateHardLinkW(string name, string existing, IntPtr security);
}
