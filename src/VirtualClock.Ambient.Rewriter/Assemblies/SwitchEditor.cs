using Mono.Cecil;
using Mono.Cecil.Cil;
using Mono.Cecil.Rocks;

namespace VirtualClock.Ambient.Rewriter;

/// <summary>Puts calls of Ambient's <c>Switches</c> wherever a sweep may interrupt a task. It must edit a method first.</summary>
internal sealed class SwitchEditor(ModuleDefinition module, Shims shims, Plan plan)
{
    public const string Hooks = "Switches";
    public const string Before = "Before";

    private const string BeforeMinor = "BeforeMinor";

    private readonly Dictionary<string, MethodReference> _hooks = [];

    public void AddPoints(MethodDefinition method)
    {
        if (method is { IsConstructor: true, IsStatic: true })
            return;
        var instructions = method.Body.Instructions;
        if (!instructions.Any(each => ContactOf(each) != Contact.None))
            return;
        method.Body.SimplifyMacros();
        var names = new OperandNames(method);
        var lines = plan.IsUsers ? method.DebugInformation.GetSequencePointMapping() : new Dictionary<Instruction, SequencePoint>();
        List<Point> points = [];
        SequencePoint? line = null;
        foreach (var instruction in instructions)
        {
            line = lines.TryGetValue(instruction, out var next) && !next.IsHidden ? next : line;
            if (ContactOf(instruction) is var contact and not Contact.None)
                points.Add(new(instruction, contact, Describe(instruction, contact, names), IsMinor(instruction), line));
        }
        points.ForEach(point => Insert(point, method));
        method.Body.OptimizeMacros();
    }

    private static bool IsVolatile(Instruction access) => access.Previous?.OpCode.Code == Code.Volatile;

    private static bool IsWrite(Instruction access) => access.OpCode.Name.StartsWith("st", StringComparison.Ordinal);

    // A state machine's fields are its method's own variables.
    private static bool IsShared(FieldReference field) =>
        OperandNames.Of(field) is not null && !IsStateMachine(field.DeclaringType)
        && field.DeclaringType.Name != "<PrivateImplementationDetails>";

    private static bool IsStateMachine(TypeReference type) =>
        type.Name is ['<', not '>', ..] && type.Name.Contains(">d", StringComparison.Ordinal);

    private static bool IsMinor(Instruction instruction) => instruction.Operand is not MethodReference call
        ? !IsVolatile(instruction)
        : call.Name.StartsWith("Exit", StringComparison.Ordinal) || call.DeclaringType.Name == "Scope" || IsPlain(call);

    private static bool IsPlain(MethodReference call) =>
        call.DeclaringType.IsArray || SwitchedMembers.IsPlainCollection(call.DeclaringType.GetElementType().FullName, call.Name);

    private static string Describe(Instruction instruction, Contact contact, OperandNames names)
    {
        var verb = IsWrite(instruction) ? "writes" : "reads";
        return instruction.Operand switch
        {
            _ when contact == Contact.Awaits => "awaits what is done",
            FieldReference field => $"{verb} {OperandNames.Of(field) ?? field.Name}",
            MethodReference { DeclaringType.Name: var type } call => SwitchedMembers.Describe(
                type.Split('`')[0],
                call.Name,
                call.HasThis || type is "Monitor" or "Interlocked" or "Volatile" or "LazyInitializer" or "ImmutableInterlocked"
                    ? names.OfFirstOperand(instruction)
                    : null),
            _ when instruction.OpCode.Name.Contains("elem", StringComparison.Ordinal) =>
                $"{verb} {names.OfFirstOperand(instruction) ?? "an array"}[]",
            _ => $"{verb} {names.OfFirstOperand(instruction) ?? "a reference"}",
        };
    }

    // The type as it is written, the compiler's name for the method, and the file.
    private static string NameOf(MethodDefinition method, SequencePoint line)
    {
        var type = method.DeclaringType;
        var name = IsStateMachine(type) ? type.Name : method.Name;
        while (type is { Name: ['<', ..], DeclaringType: { } outer })
            type = outer;
        return $"{type.Name.Split('`')[0]}\n{name}\n{line.Document.Url.Split('/', '\\')[^1]}";
    }

    private Contact ContactOf(Instruction instruction)
    {
        switch (instruction)
        {
            case { OpCode.Code: Code.Call or Code.Callvirt, Operand: MethodReference call }:
                return instruction.Previous?.OpCode.Code == Code.Tail ? Contact.None
                    : plan.SwitchesAtFields && IsPlain(call) ? Contact.Looks
                    : SwitchedMembers.Of(call.DeclaringType.GetElementType().FullName, call.Name);
            case { OpCode.Code: Code.Ldfld or Code.Ldsfld or Code.Stfld or Code.Stsfld, Operand: FieldReference field }:
                return IsVolatile(instruction) ? IsWrite(instruction) ? Contact.Changes : Contact.Looks
                    : plan.SwitchesAtFields && IsShared(field) ? Contact.Looks
                    : Contact.None;
            default:
                return plan.SwitchesAtFields && instruction.OpCode.Code is (>= Code.Ldind_I1 and <= Code.Stind_R8) or Code.Stind_I
                    or (>= Code.Ldelem_I1 and <= Code.Stelem_Any) or Code.Ldobj or Code.Stobj
                    ? Contact.Looks
                    : Contact.None;
        }
    }

    private void Insert(Point point, MethodDefinition method)
    {
        var il = method.Body.GetILProcessor();
        var after = point.Contact switch
        {
            Contact.Awaits => ((MethodReference)point.At.Operand).DeclaringType.Name
                is "TaskAwaiter" or "TaskAwaiter`1" or "ConfiguredTaskAwaiter" ? "AtTaskAwait" : "AtOtherAwait",
            Contact.Changes or Contact.Starts => "After",
            _ => null,
        };
        if (after is not null)
            Array.ForEach([.. Enumerable.Reverse(CallOf(after))], instruction => il.InsertAfter(point.At, instruction));
        if (point.Contact is Contact.Looks or Contact.Changes)
            MethodEditor.Precede(il, point.At, CallOf(point.IsMinor ? BeforeMinor : Before));

        Instruction[] CallOf(string hook) =>
        [
            il.Create(OpCodes.Ldstr, point.What),
            point.Line is null ? il.Create(OpCodes.Ldnull) : il.Create(OpCodes.Ldstr, NameOf(method, point.Line)),
            il.Create(OpCodes.Ldc_I4, point.Line?.StartLine ?? point.At.Offset),
            il.Create(OpCodes.Call, _hooks.TryGetValue(hook, out var known) ? known : _hooks[hook] = shims.Helper(Hooks, hook, module)),
        ];
    }

    private sealed record Point(Instruction At, Contact Contact, string What, bool IsMinor, SequencePoint? Line);
}
