using System.Text.RegularExpressions;
using Mono.Cecil;

namespace Roostcount.Tests.Architecture;

/// <summary>A file under src/, such as "Surveys/Keeping/Ledger.cs".</summary>
public sealed record SourceFile(string Path)
{
    public string Project => Path.Split('/')[0];

    /// <summary>Its folder within the project, or its own name if it lies at the top.</summary>
    public string Place => Path.Split('/') is [_, var file] ? file[..^".cs".Length] : Path[(Project.Length + 1)..Path.LastIndexOf('/')];

    public string Text => File.ReadAllText(System.IO.Path.Combine(Codebase.Source, Path));

    public override string ToString() => Path;
}

/// <summary>Code in one file names a type of the product, and perhaps one of its members.</summary>
public sealed record Use(SourceFile From, SourceFile To, TypeReference Type, MemberReference Member);

/// <summary>What the compiled product uses, file by file.</summary>
public static class Codebase
{
    public static string Source { get; } = Path.Combine(Needs.Repository, "src");

    public static List<SourceFile> Files { get; } =
    [
        .. from path in Directory.EnumerateFiles(Source, "*.cs", SearchOption.AllDirectories)
        let file = Within(path)
        where !Regex.IsMatch(file.Path, "/(bin|obj|Migrations|CompiledModel)/")
        select file,
    ];

    public static Dictionary<string, ModuleDefinition> Modules { get; } =
        Files.Select(file => file.Project).Distinct().ToDictionary(project => project, Load);

    // By project and full name. A type that also has a part in Compatibility/ belongs where its other part is.
    private static readonly ILookup<(string Project, string Name), SourceFile> Declarations = (
        from file in Files
        let text = file.Text
        let space = Regex.Match(text, @"^namespace (.*);", RegexOptions.Multiline).Groups[1].Value
        from type in Regex.Matches(
            text,
            @"^(?:public|internal) (?:[a-z]+ )*(?:class|record|struct|enum|interface|delegate \S+) ([A-Z]\w*)",
            RegexOptions.Multiline
        )
        orderby file.Place == "Compatibility"
        select (Key: (file.Project, $"{space}.{type.Groups[1].Value}"), File: file)
    ).ToLookup(one => one.Key, one => one.File);

    public static List<Use> Uses { get; } =
    [
        .. from module in Modules.Values
        from type in module.GetTypes()
        where FileOf(type) is not null
        from named in NamedBy(type)
        from used in Unwrapped(named.Member as TypeReference ?? named.Member.DeclaringType)
        let to = FileOf(used)
        where to is not null
        select new Use(named.In ?? FileOf(type), to, used, named.Member),
    ];

    public static string AssemblyOf(string project) => project == "Worker" ? "roostcount" : $"Roostcount.{project}";

    private static SourceFile Within(string path) => new(Path.GetRelativePath(Source, path).Replace('\\', '/'));

    private static ModuleDefinition Load(string project)
    {
        var resolver = new DefaultAssemblyResolver();
        resolver.AddSearchDirectory(AppContext.BaseDirectory);
        var path = Path.Combine(AppContext.BaseDirectory, $"{AssemblyOf(project)}.dll");
        return ModuleDefinition.ReadModule(path, new() { ReadSymbols = true, InMemory = true, AssemblyResolver = resolver });
    }

    /// <summary>Null for a type that is not the product's, or that the compiler made.</summary>
    private static SourceFile FileOf(TypeReference type)
    {
        while (type.DeclaringType is not null)
        {
            type = type.DeclaringType;
        }

        var assembly = Regex.Replace(type.Scope.Name, @"\.dll$", "");
        var project = assembly == "roostcount" ? "Worker" : assembly.Replace("Roostcount.", "");
        return Declarations[(project, type.FullName.Split('`')[0])].FirstOrDefault();
    }

    /// <summary>Each thing that a type names, with the file that does so where the symbols tell.</summary>
    private static IEnumerable<(SourceFile In, MemberReference Member)> NamedBy(TypeDefinition type)
    {
        var shape = type.Fields.Select(field => field.FieldType).Concat(type.Interfaces.Select(one => one.InterfaceType));
        return
        [
            .. shape.Append(type.BaseType).OfType<MemberReference>().Select(member => ((SourceFile)null, member)),
            .. type.Methods.SelectMany(NamedBy, (method, member) => (FileOf(method), member)),
        ];
    }

    private static IEnumerable<MemberReference> NamedBy(MethodDefinition method)
    {
        var operands = (method.Body?.Instructions ?? []).Select(step => step.Operand).OfType<MemberReference>().ToList();
        return
        [
            method.ReturnType,
            .. method.Parameters.Select(parameter => parameter.ParameterType),
            .. operands,
            .. operands.OfType<GenericInstanceMethod>().SelectMany(call => call.GenericArguments),
        ];
    }

    private static SourceFile FileOf(MethodDefinition method) =>
        method.DebugInformation.SequencePoints.Select(point => Within(point.Document.Url)).LastOrDefault(Files.Contains);

    private static IEnumerable<TypeReference> Unwrapped(TypeReference type) =>
        type switch
        {
            GenericInstanceType generic => generic.GenericArguments.SelectMany(Unwrapped).Append(generic.ElementType),
            TypeSpecification wrapped => Unwrapped(wrapped.ElementType),
            null or GenericParameter => [],
            _ => [type],
        };
}
