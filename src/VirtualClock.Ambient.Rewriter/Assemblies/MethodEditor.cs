using Mono.Cecil;
using Mono.Cecil.Cil;
using Mono.Cecil.Rocks;

namespace VirtualClock.Ambient.Rewriter;

/// <summary>
/// The edits to a method. Each changes instructions where they stand, so branches and line numbers keep their places.
/// </summary>
internal sealed class MethodEditor(ModuleDefinition module, Shims shims)
{
    // From .NET 11 on, such a method returns its result and the runtime makes the task.
    private const MethodImplAttributes RuntimeAsync = (MethodImplAttributes)0x2000;

    private const int PollSites = 64;

    private int _pollSite;

    /// <summary>Puts code before an instruction and its prefixes, so that whatever branches there runs that code first.</summary>
    public static void Precede(ILProcessor il, Instruction instruction, Instruction[] code)
    {
        var (first, moved) = (FirstPrefix(instruction), code[0]);
        (first.OpCode, first.Operand, moved.OpCode, moved.Operand) = (moved.OpCode, moved.Operand, first.OpCode, first.Operand);
        il.InsertAfter(first, moved);
        Array.ForEach(code[1..], each => il.InsertBefore(moved, each));
    }

    /// <summary>Puts <c>Polls.OfTime(site)</c> or <c>Polls.OfState(site)</c> before each read that a loop may repeat.</summary>
    public void CountPolls(MethodDefinition method)
    {
        var reads = method.Body.Instructions.Select(read => (read, Counter: CounterFor(read)))
            .Where(each => each.Counter is not null).ToList();
        if (reads.Count == 0)
            return;
        method.Body.SimplifyMacros();
        var il = method.Body.GetILProcessor();
        foreach (var (read, counter) in reads)
        {
            var site = il.Create(OpCodes.Ldc_I4, _pollSite++ % PollSites);
            if (counter == PolledMembers.OfState && FirstPrefix(read).Previous is
                { Operand: MethodReference { Name: SwitchEditor.Before, DeclaringType.Name: SwitchEditor.Hooks } } point)
            {
                point.Operand = shims.Helper(SwitchEditor.Hooks, "BeforePoll", module);
                il.InsertBefore(point, site);
                continue;
            }
            Precede(il, read, [site, il.Create(OpCodes.Call, shims.Helper("Polls", counter!, module))]);
        }
        method.Body.OptimizeMacros();
    }

    /// <summary>Sends calls, constructions and method groups to their shims. Expression trees keep the member that they name.</summary>
    public void RedirectCalls(MethodDefinition method)
    {
        foreach (var call in method.Body.Instructions)
        {
            // After "constrained." the receiver may be a struct, and a struct's method group is bound to a box. WaitOne and a stream's
            // IsAsync are virtual, so a plain call is an override's call of its base.
            var isGroup = call.OpCode.Code is Code.Ldftn or Code.Ldvirtftn;
            if (call is not { OpCode.OperandType: OperandType.InlineMethod, Operand: MethodReference target }
                || call.Previous?.OpCode.Code == Code.Constrained
                || (isGroup && target is { HasThis: true, DeclaringType.IsValueType: true })
                || (call.OpCode.Code == Code.Ldvirtftn && call.Previous?.OpCode.Code != Code.Dup)
                || (call.OpCode.Code == Code.Call
                    && (target.DeclaringType.Name, target.Name) is (_, "WaitOne") or ("FileStream", "get_IsAsync"))
                || shims.Replacing(call, module) is not { } shim)
            {
                continue;
            }
            if (call.OpCode.Code == Code.Ldvirtftn)
                call.Previous!.OpCode = OpCodes.Nop;
            (call.OpCode, call.Operand) = (isGroup ? OpCodes.Ldftn : OpCodes.Call, shim);
        }
    }

    public void RunOutside(MethodDefinition method, bool holdsClock) => Wrap(method, "Outside", "Enter", null, holdsClock);

    public void GiveUpTurn(MethodDefinition method) =>
        Wrap(method, "BlockingIo", method.Name == "Accept" ? "EnterListening" : "Enter", null, holdsClock: false);

    public void RunAsInitializer(MethodDefinition method) => Wrap(method, "Outside", "EnterInitializer", null, holdsClock: false);

    /// <summary>Makes a synchronized method take its lock as a lock statement does. The token of a generic type names no lock.</summary>
    public void LockOpenly(MethodDefinition method)
    {
        if (method is { IsStatic: true, DeclaringType.HasGenericParameters: true })
            return;
        method.IsSynchronized = false;
        var gate = method.IsStatic ? Instruction.Create(OpCodes.Ldtoken, method.DeclaringType) : Instruction.Create(OpCodes.Ldarg_0);
        Wrap(method, "Synchronized", method.IsStatic ? "EnterStatic" : "Enter", gate, holdsClock: false);
    }

    /// <summary>Begins a method of Rx with <c>if (RxInRuns.Applies()) return RxInRuns.Name(arguments);</c>.</summary>
    public void DivertInRuns(MethodDefinition method, string name)
    {
        var diversion = shims.Helper("RxInRuns", name, module);
        if (method.HasGenericParameters)
            diversion = new GenericInstanceMethod(diversion) { GenericArguments = { method.GenericParameters[0] } };
        var (il, first) = (method.Body.GetILProcessor(), method.Body.Instructions[0]);
        Instruction[] opening =
        [
            il.Create(OpCodes.Call, shims.Helper("RxInRuns", "Applies", module)),
            il.Create(OpCodes.Brfalse, first),
            .. LoadArguments(method),
            il.Create(OpCodes.Call, diversion),
            il.Create(OpCodes.Ret),
        ];
        Array.ForEach(opening, instruction => il.InsertBefore(first, instruction));
    }

    /// <summary>Makes a test framework's method <c>return (T)FrameworkCall.Divert(hook, body, this, [arguments]);</c>.</summary>
    public void DivertToAdapter(MethodDefinition method, string hook)
    {
        var twin = MoveBody(method, $"<{hook}>Body");
        var il = method.Body.GetILProcessor();
        il.Emit(OpCodes.Ldstr, hook);
        il.Emit(OpCodes.Ldstr, twin.Name);
        il.Emit(OpCodes.Ldarg_0);
        il.Emit(OpCodes.Ldc_I4, method.Parameters.Count);
        il.Emit(OpCodes.Newarr, module.TypeSystem.Object);
        foreach (var parameter in method.Parameters)
        {
            il.Emit(OpCodes.Dup);
            il.Emit(OpCodes.Ldc_I4, parameter.Index);
            il.Emit(OpCodes.Ldarg, parameter);
            il.Emit(OpCodes.Box, parameter.ParameterType);
            il.Emit(OpCodes.Stelem_Ref);
        }
        il.Emit(OpCodes.Call, shims.Helper("FrameworkCall", "Divert", module));
        var isVoid = method.ReturnType.MetadataType == MetadataType.Void;
        il.Append(isVoid ? il.Create(OpCodes.Pop) : il.Create(OpCodes.Unbox_Any, method.ReturnType));
        il.Emit(OpCodes.Ret);
    }

    private static Instruction FirstPrefix(Instruction instruction) =>
        instruction.Previous is { OpCode.OpCodeType: OpCodeType.Prefix } prefix ? FirstPrefix(prefix) : instruction;

    private static string? CounterFor(Instruction read) => read switch
    {
        { OpCode.Code: Code.Ldfld or Code.Ldsfld, Previous.OpCode.Code: Code.Volatile } => PolledMembers.OfState,
        { OpCode.Code: Code.Call or Code.Callvirt, Operand: MethodReference target } =>
            PolledMembers.CounterFor(target.DeclaringType.GetElementType().FullName, target.Name),
        _ => null,
    };

    private static VariableDefinition AddLocal(MethodBody body, TypeReference type)
    {
        body.Variables.Add(new VariableDefinition(type));
        return body.Variables[^1];
    }

    private static IEnumerable<Instruction> LoadArguments(MethodDefinition method) =>
    [
        .. method.HasThis ? [Instruction.Create(OpCodes.Ldarg_0)] : Array.Empty<Instruction>(),
        .. method.Parameters.Select(parameter => Instruction.Create(OpCodes.Ldarg, parameter)),
    ];

    // Leaves an ordinary method that returns the task of a private twin.
    private static void MoveBodyOut(MethodDefinition method)
    {
        var twin = MoveBody(method, $"<{method.Name}>Body");
        var il = method.Body.GetILProcessor();
        foreach (var load in LoadArguments(method))
            il.Append(load);
        il.Emit(OpCodes.Call, twin);
        il.Emit(OpCodes.Ret);
    }

    // Leaves the method empty.
    private static MethodDefinition MoveBody(MethodDefinition method, string name)
    {
        var twin = new MethodDefinition(name, method.Attributes & MethodAttributes.Static, method.ReturnType)
        {
            IsPrivate = true,
            HasThis = method.HasThis,
            ImplAttributes = method.ImplAttributes,
            Body = method.Body,
        };
        foreach (var parameter in method.Parameters)
            twin.Parameters.Add(new(parameter.Name, ParameterAttributes.None, parameter.ParameterType));
        method.DeclaringType.Methods.Add(twin);
        method.ImplAttributes &= ~RuntimeAsync;
        method.Body = new MethodBody(method);
        method.DebugInformation.SequencePoints.Clear();
        method.DebugInformation.Scope = null;
        return twin;
    }

    // Makes it: var scope = Enter(argument); try { result = body; } finally { Exit(scope); } return Await(result);
    private void Wrap(MethodDefinition method, string helper, string enter, Instruction? argument, bool holdsClock)
    {
        if (method.ImplAttributes.HasFlag(RuntimeAsync))
            MoveBodyOut(method);
        var body = method.Body;
        body.SimplifyMacros();
        var il = body.GetILProcessor();
        var scope = AddLocal(body, module.TypeSystem.Object);
        var result = method.ReturnType.MetadataType == MetadataType.Void ? null : AddLocal(body, method.ReturnType);
        var (first, cleanUp) = (body.Instructions[0], il.Create(OpCodes.Ldloc, scope));
        var after = result is null ? il.Create(OpCodes.Nop) : il.Create(OpCodes.Ldloc, result);

        foreach (var instruction in body.Instructions.Where(each => each.OpCode.Code is Code.Ret or Code.Tail).ToList())
        {
            if (instruction.OpCode.Code == Code.Ret)
                il.InsertAfter(instruction, il.Create(OpCodes.Leave, after));
            (instruction.OpCode, instruction.Operand) =
                instruction.OpCode.Code == Code.Ret && result is not null ? (OpCodes.Stloc, result) : (OpCodes.Nop, null);
        }
        foreach (var handler in body.ExceptionHandlers)
            handler.HandlerEnd ??= cleanUp;
        body.ExceptionHandlers.Add(
            new(ExceptionHandlerType.Finally) { TryStart = first, TryEnd = cleanUp, HandlerStart = cleanUp, HandlerEnd = after });

        if (argument is not null)
            il.InsertBefore(first, argument);
        il.InsertBefore(first, il.Create(OpCodes.Call, shims.Helper(helper, enter, module)));
        il.InsertBefore(first, il.Create(OpCodes.Stloc, scope));
        il.Append(cleanUp);
        il.Emit(OpCodes.Call, shims.Helper(helper, "Exit", module));
        il.Emit(OpCodes.Endfinally);
        il.Append(after);
        if (holdsClock)
            EmitAwait(method, il);
        il.Emit(OpCodes.Ret);
        body.OptimizeMacros();
    }

    private void EmitAwait(MethodDefinition method, ILProcessor il)
    {
        var helper = shims.Helper("RealIo", "Await", module, method.ReturnType);
        var isListening = method.Name.StartsWith("Accept", StringComparison.Ordinal) || method.Name == "WaitForConnectionAsync";
        il.Emit(isListening ? OpCodes.Ldc_I4_1 : OpCodes.Ldc_I4_0);
        if (method.Parameters.FirstOrDefault(parameter => parameter.ParameterType.Name == nameof(CancellationToken)) is { } token)
        {
            il.Emit(OpCodes.Ldarg, token);
        }
        else
        {
            method.Body.InitLocals = true;
            il.Emit(OpCodes.Ldloc, AddLocal(method.Body, helper.Parameters[^1].ParameterType));
        }
        il.Emit(OpCodes.Call, helper);
    }
}
