using Mono.Cecil;
using Mono.Cecil.Cil;

namespace VirtualClock.Ambient.Rewriter;

/// <summary>Follows the stack back to the user's name for what an instruction works on. Macros must have been simplified.</summary>
internal sealed class OperandNames(MethodDefinition method)
{
    // How far back to look, so that a huge method stays cheap.
    private const int Reach = 200;

    /// <summary>A field as it is written: a property for its backing field, a variable for its hoisted one. Null if it is not.</summary>
    public static string? Of(FieldReference field) =>
        field.Name is ['<', .. var rest] ? rest.Split('>')[0] is [_, ..] written ? written : null
        : field.Name.Contains('<', StringComparison.Ordinal) ? null
        : field.Name;

    /// <summary>The name of the first thing that the instruction takes from the stack, or null.</summary>
    public string? OfFirstOperand(Instruction user, int hops = 4) => OfOperand(user, Pops(user) - 1, hops);

    private string? OfOperand(Instruction user, int depth, int hops)
    {
        var source = hops == 0 ? null : SourceOf(user, depth);
        return source?.Operand switch
        {
            FieldReference field => Of(field) ?? OfLastStore(source, hops),
            ParameterDefinition parameter => parameter.Index < 0 ? "this" : parameter.Name,
            VariableDefinition local => method.DebugInformation.TryGetName(local, out var name) ? name : OfLastStore(source, hops),
            MethodReference { Name: "get_Reader" or "get_Writer" or "get_Token" } getter =>
                $"{OfFirstOperand(source, hops - 1)}.{getter.Name[4..]}".TrimStart('.'),
            MethodReference { Name: ['g', 'e', 't', '_', .. var property] } => property,
            MethodReference { Name: "EnterScope" } => OfFirstOperand(source, hops - 1),
            _ => source?.OpCode.Code is Code.Ldelema or Code.Ldelem_Ref ? $"{OfFirstOperand(source, hops - 1) ?? "an array"}[]" : null,
        };
    }

    // The instruction that pushed the value which is so far below the top of the stack. Branches end the search.
    private static Instruction? SourceOf(Instruction user, int depth)
    {
        var steps = 0;
        for (var earlier = user.Previous; earlier is not null && depth >= 0 && steps++ < Reach; earlier = earlier.Previous)
        {
            if (earlier.OpCode.FlowControl is FlowControl.Branch or FlowControl.Return or FlowControl.Throw)
                return null;
            if (earlier.OpCode.Code == Code.Dup)
                depth = Math.Max(0, depth - 1);
            else if (depth < Pushes(earlier))
                return earlier;
            else
                depth += Pops(earlier) - Pushes(earlier);
        }
        return null;
    }

    private static int Pushes(Instruction instruction) => instruction.OpCode.StackBehaviourPush switch
    {
        StackBehaviour.Push0 => 0,
        StackBehaviour.Varpush =>
            ((IMethodSignature)instruction.Operand).ReturnType.GetElementType().MetadataType == MetadataType.Void ? 0 : 1,
        _ => 1,
    };

    // The names of the behaviours list what is popped, as in Popref_popi.
    private static int Pops(Instruction instruction) => instruction.OpCode.StackBehaviourPop switch
    {
        StackBehaviour.Pop0 or StackBehaviour.PopAll => 0,
        StackBehaviour.Varpop => instruction.Operand is not IMethodSignature call ? 0
            : call.Parameters.Count + (call.HasThis && instruction.OpCode.Code != Code.Newobj ? 1 : 0),
        var behaviour => behaviour.ToString().Count(letter => letter == '_') + 1,
    };

    // A lock statement keeps its object in a variable of the compiler's.
    private string? OfLastStore(Instruction load, int hops)
    {
        for (var earlier = load.Previous; earlier is not null; earlier = earlier.Previous)
        {
            if (earlier.OpCode.Code is Code.Stloc or Code.Stfld && earlier.Operand == load.Operand)
                return OfOperand(earlier, 0, hops - 1);
        }
        return null;
    }
}
