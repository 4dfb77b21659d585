using System.Reflection;
using System.Reflection.Metadata;
using System.Reflection.PortableExecutable;

namespace Compat;

internal static class PublicTypes
{
    /// <summary>Loads each public type of a released library from today's libraries, and returns how many there are.</summary>
    public static int LoadAll(string releasedLibrary)
    {
        // The released file is only read. Loading it would put it in the place of today's.
        using var file = new PEReader(File.OpenRead(releasedLibrary));
        var metadata = file.GetMetadataReader();
        var assembly = metadata.GetAssemblyDefinition().GetAssemblyName();
        var names = metadata.TypeDefinitions.Select(type => PublicName(metadata, type)).OfType<string>().ToList();
        foreach (var name in names)
        {
            var type = Type.GetType($"{name}, {assembly}", throwOnError: true)!;
            Expect.That(type.IsVisible, $"{name} is public");
        }

        return names.Count;
    }

    /// <summary>Null if other programs cannot see the type.</summary>
    private static string? PublicName(MetadataReader metadata, TypeDefinitionHandle handle)
    {
        var type = metadata.GetTypeDefinition(handle);
        var name = metadata.GetString(type.Name);
        return (type.Attributes & TypeAttributes.VisibilityMask) switch
        {
            TypeAttributes.Public => $"{metadata.GetString(type.Namespace)}.{name}",
            TypeAttributes.NestedPublic when PublicName(metadata, type.GetDeclaringType()) is { } outer => $"{outer}+{name}",
            _ => null,
        };
    }
}
