using Mono.Cecil;
using Mono.Cecil.Cil;

namespace VirtualClock.Ambient.Rewriter;

/// <summary>The methods of VirtualClock.Ambient that rewritten code calls. ReplacesAttribute there says how they are matched.</summary>
internal sealed class Shims
{
    private readonly ModuleDefinition _module;
    private readonly Dictionary<string, MethodDefinition> _bySignature = [];
    private readonly HashSet<(string Type, string Name)> _names = [];

    public Shims(string path)
    {
        _module = ModuleDefinition.ReadModule(path, new ReaderParameters { InMemory = true });
        foreach (var type in _module.Types.Where(type => type.Name.EndsWith("Shims", StringComparison.Ordinal)))
        {
            foreach (var attribute in type.CustomAttributes.Where(attribute => attribute.AttributeType.Name == "ReplacesAttribute"))
            {
                var replaced = ((TypeReference)attribute.ConstructorArguments[0].Value).FullName;
                foreach (var method in type.Methods.Where(method => method.IsPublic))
                {
                    _bySignature.Add(Signature(replaced, method.Name, method.Parameters.Select(each => each.ParameterType)), method);
                    _names.Add((replaced, Plain(method.Name)));
                }
            }
        }
    }

    public string AssemblyName => _module.Assembly.Name.Name;

    /// <summary>Whether some overload of a member has a shim.</summary>
    public bool Covers(string type, string member) => _names.Contains((type, member == ".ctor" ? "New" : Plain(member)));

    /// <summary>What to call instead of an instruction's method, as the module will refer to it; or null.</summary>
    public MethodReference? Replacing(Instruction call, ModuleDefinition module)
    {
        // A library may have a type of its own under a framework's name, as a polyfill.
        if (call.Operand is not MethodReference { DeclaringType.Scope: AssemblyNameReference scope } target || !IsFramework(scope.Name))
            return null;
        var isNew = call.OpCode == OpCodes.Newobj;
        var parameters = target.GetElementMethod().Parameters.Select(each => each.ParameterType);
        var signature = Signature(
            target.DeclaringType.GetElementType().FullName,
            isNew ? "New" : target.Name == ".ctor" ? "Construct" : target.Name,
            target.HasThis && !isNew ? parameters.Prepend(target.DeclaringType) : parameters);
        return _bySignature.TryGetValue(signature, out var shim)
            ? Import(shim, module, target as IGenericInstance ?? target.DeclaringType as IGenericInstance)
            : null;
    }

    /// <summary>
    /// A helper that is called from new code. Among overloads, its first parameter is of the type of <paramref name="first"/>.
    /// </summary>
    public MethodReference Helper(string type, string name, ModuleDefinition module, TypeReference? first = null)
    {
        lock (_module)
        {
            var helper = _module.Types.Single(each => each.Name == type).Methods.Single(method => method.Name == name
                && (first is null || method.Parameters[0].ParameterType.GetElementType().FullName == first.GetElementType().FullName));
            return Import(helper, module, first as IGenericInstance);
        }
    }

    private MethodReference Import(MethodDefinition method, ModuleDefinition module, IGenericInstance? withArgumentsOf)
    {
        MethodReference imported;
        lock (_module)
            imported = module.ImportReference(method);
        return imported.HasGenericParameters && withArgumentsOf is { } generic
            ? new GenericInstanceMethod(imported) { GenericArguments = { generic.GenericArguments[0] } }
            : imported;
    }

    private static bool IsFramework(string assembly) =>
        assembly is "System" or "mscorlib" or "netstandard"
        || assembly.StartsWith("System.", StringComparison.Ordinal)
        || assembly.StartsWith("Microsoft.Bcl.", StringComparison.Ordinal);

    private static string Signature(string type, string name, IEnumerable<TypeReference> parameters) =>
        $"{type}.{Plain(name)}({string.Join(',', parameters.Select(NameOf))})";

    private static string NameOf(TypeReference type) =>
        type.GetElementType() is var plain && plain.IsGenericParameter ? "T" : plain.FullName;

    private static string Plain(string name) => name switch
    {
        ['g', 'e', 't', '_', .. var property] => property,
        "op_Implicit" => "Implicit",
        _ => name,
    };
}
