using Mono.Cecil;
using Mono.Cecil.Cil;

namespace VirtualClock.Ambient.Rewriter;

/// <summary>Carries out a <see cref="Plan"/> on one assembly.</summary>
internal static class AssemblyRewriter
{
    /// <summary>Writes the result to <paramref name="target"/>, with its symbols beside it if the original's are.</summary>
    public static void Rewrite(Image image, HashSet<int> callers, Plan plan, Shims shims, string target)
    {
        using var module = ModuleDefinition.ReadModule(image.Path, new ReaderParameters
        {
            InMemory = true,
            MetadataResolver = new BlindResolver(),
            SymbolReaderProvider = new DefaultSymbolReaderProvider(throwIfNoSymbol: false),
            ThrowIfSymbolsAreNotMatching = false,
        });
        if (image.IsReadyToRun)
            (module.Attributes, module.Architecture) = (ModuleAttributes.ILOnly, TargetArchitecture.I386);
        else if (!module.Attributes.HasFlag(ModuleAttributes.ILOnly))
            throw new NotSupportedException("It mixes native code with managed code.");

        var (editor, switches) = (new MethodEditor(module, shims), new SwitchEditor(module, shims, plan));
        var methods = module.GetTypes().SelectMany(type => type.Methods).Where(method => method.HasBody).ToList();
        foreach (var method in methods.Where(method => plan.Types(Outermost(method.DeclaringType))))
        {
            if (plan.SwitchesAtFields || callers.Contains(method.MetadataToken.ToInt32()))
            {
                if (plan.CountsPolls)
                {
                    switches.AddPoints(method);
                    editor.CountPolls(method);
                }
                editor.RedirectCalls(method);
            }
            if (method is { IsConstructor: true, IsStatic: true } && MayTellTime(method))
                editor.RunAsInitializer(method);
            else if (method is { IsSynchronized: true, DeclaringType.IsValueType: false })
                editor.LockOpenly(method);
        }
        foreach (var method in Expect(methods, plan.RealIo))
            editor.RunOutside(method, holdsClock: true);
        foreach (var method in Expect(methods, plan.BlockingIo))
            editor.GiveUpTurn(method);
        foreach (var method in Expect(methods, plan.Outside))
            editor.RunOutside(method, holdsClock: false);
        foreach (var hook in plan.Hooks)
            editor.DivertToAdapter(Expect(methods, hook.Fits)[0], hook.Target);
        if (plan.IsRx)
            DivertRx(methods, editor);

        // The shims are internal, so that they are no part of the package's API.
        var access = new CustomAttribute(shims.Helper("IgnoresAccessChecksToAttribute", ".ctor", module));
        access.ConstructorArguments.Add(new(module.TypeSystem.String, shims.AssemblyName));
        module.Assembly.CustomAttributes.Add(access);
        module.Write(target, new WriterParameters { WriteSymbols = module.HasSymbols });
    }

    private static void DivertRx(List<MethodDefinition> methods, MethodEditor editor)
    {
        editor.DivertInRuns(
            Expect(methods, method => method is
            {
                DeclaringType.Name: "LocalScheduler", Name: "Schedule", Parameters: [_, { ParameterType.Name: "DateTimeOffset" }, _],
            })[0],
            "ScheduleAt");
        editor.DivertInRuns(
            Expect(methods, method => method is { DeclaringType.Name: "Scheduler", Name: "AsLongRunning" })[0], "AsLongRunning");
    }

    private static List<MethodDefinition> Expect(List<MethodDefinition> methods, Predicate<MethodDefinition>? isWanted) =>
        isWanted is null ? []
        : methods.FindAll(isWanted) is [_, ..] found ? found
        : throw new NotSupportedException("This version of it is not known to VirtualClock.Ambient; look for a newer package.");

    private static TypeDefinition Outermost(TypeDefinition type) => type.DeclaringType is { } outer ? Outermost(outer) : type;

    // Most static constructors only make a lambda's holder, a lock or a table.
    private static bool MayTellTime(MethodDefinition initializer) =>
        !initializer.DeclaringType.Name.StartsWith("<>", StringComparison.Ordinal)
        && initializer.Body.Instructions.Any(instruction => instruction.OpCode.FlowControl == FlowControl.Call && instruction.Operand is not
            (MethodReference { Name: ".ctor", DeclaringType.Namespace: "System" or "System.Collections.Generic" }
            or MethodReference { Name: "InitializeArray" or "GetTypeFromHandle" }));

    /// <summary>
    /// Cecil looks a type up only to learn the size of an enum constant, and the assembly that has it may not be there. An enum of
    /// objects makes it take the size from the constant itself.
    /// </summary>
    private sealed class BlindResolver : IMetadataResolver
    {
        public TypeDefinition Resolve(TypeReference type) =>
            new(type.Namespace, type.Name, TypeAttributes.Sealed, new TypeReference("System", "Enum", null, null))
            {
                Fields = { new FieldDefinition("value__", FieldAttributes.Public, type.Module.TypeSystem.Object) },
            };

        public FieldDefinition? Resolve(FieldReference field) => null;

        public MethodDefinition? Resolve(MethodReference method) => null;
    }
}
