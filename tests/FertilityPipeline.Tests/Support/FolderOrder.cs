using System.Reflection;
using System.Runtime.CompilerServices;
using NetArchTest.Rules;

namespace FertilityPipeline.Tests.Support;

/// <summary>
/// Holds a project's folders in order: each is a namespace, and uses only itself and those before it. The compiler
/// copies a constant into its users, so the use of one is not seen.
/// </summary>
internal static class FolderOrder
{
    private const string Root = "";

    /// <param name="assembly">The project.</param>
    /// <param name="rootNamespace">Its own namespace.</param>
    /// <param name="foldersInOrder">Each includes its subfolders. "" is the root, without its folders.</param>
    public static void Holds(Assembly assembly, string rootNamespace, params string[] foldersInOrder)
    {
        var faults = Faults(assembly.GetTypes(), rootNamespace, foldersInOrder);
        Assert.True(faults.Count == 0, string.Join('\n', faults));
    }

    public static List<string> Faults(Type[] types, string rootNamespace, params string[] foldersInOrder)
    {
        var byFolder = types.Where(IsWrittenByHand).ToLookup(type => FolderOf(type, rootNamespace));
        var unlisted = byFolder.Where(folder => !foldersInOrder.Contains(folder.Key)).SelectMany(folder => folder);
        List<string> faults =
        [
            .. unlisted.Select(type => $"{type.FullName} is in no listed folder."),
            .. foldersInOrder.Where(folder => !byFolder.Contains(folder)).Select(folder => $"'{folder}' has no type."),
        ];

        var compiled = Types.InAssembly(types[0].Assembly);
        foreach (var (index, folder) in foldersInOrder.Index())
        {
            // By type and not by namespace, since the root's name is a prefix of every folder's.
            var later = foldersInOrder
                .Skip(index + 1)
                .SelectMany(name => byFolder[name])
                .Select(type => type.FullName!)
                .ToArray();
            var own = byFolder[folder].Select(type => type.FullName).ToHashSet();
            var result = compiled
                .That()
                .MeetCustomRule(type => own.Contains(type.FullName.Split('/')[0]))
                .Should()
                .NotHaveDependencyOnAny(later)
                .GetResult();
            faults.AddRange(
                result.FailingTypes.Select(type => $"{type.FullName} uses a later folder. {type.Explanation}")
            );
        }

        return faults;
    }

    private static bool IsWrittenByHand(Type type) =>
        !type.IsNested && !type.Name.StartsWith('<') && !type.IsDefined(typeof(CompilerGeneratedAttribute));

    /// <returns>Null for a type outside the root.</returns>
    private static string? FolderOf(Type type, string rootNamespace)
    {
        if (type.Namespace == rootNamespace)
        {
            return Root;
        }

        var prefix = rootNamespace + ".";
        return type.Namespace?.StartsWith(prefix, StringComparison.Ordinal) == true
            ? type.Namespace[prefix.Length..].Split('.')[0]
            : null;
    }
}
