using System.Reflection;
using System.Runtime.CompilerServices;
using System.Text.RegularExpressions;

namespace VirtualClock;

/// <summary>Names work for people, seeing through the lambdas and wrappers of the compiler, Rx and the runtime.</summary>
internal static partial class WorkNames
{
    public const string Cancelled = "cancelled work";

    private const int MaxDepth = 4;

    public static string Of(Delegate? callback, object? state)
    {
        if (callback is null)
            return Cancelled;
        if (callback.Method.DeclaringType is not { } type || !IsPlumbing(type))
            return Of(callback.Method);
        return Unwrap(state, MaxDepth) ?? Unwrap(callback.Target, MaxDepth) ?? Operation(type) ?? Of(callback.Method);
    }

    /// <summary><c>Type.Method</c>; for a lambda, local function or async method, the method that it is written in.</summary>
    public static string Of(MethodBase method)
    {
        var (type, name) = (method.DeclaringType, method.Name);
        for (; type is { Name: ['<', ..], DeclaringType: not null }; type = type.DeclaringType)
        {
            if (name == nameof(IAsyncStateMachine.MoveNext))
                name = type.Name;
        }
        if (WrittenName().Match(name) is { Success: true } written)
            name = written.Value;
        return type is null ? name : $"{Plain(type)}.{name}";
    }

    public static bool IsPlumbing(Type type) =>
        type.Assembly == typeof(WorkNames).Assembly
        || type.Namespace is "System" or "VirtualClock" or "VirtualClock.Testing" or "VirtualClock.Ambient"
        || type.Namespace?.StartsWith("System.", StringComparison.Ordinal) == true;

    /// <summary>The operation of the runtime or of Rx that a type serves, or null.</summary>
    public static string? Operation(Type type)
    {
        var isPeriodic = false;
        for (; type.DeclaringType is not null; type = type.DeclaringType)
        {
            if (type.DeclaringType == typeof(Task))
                return type.Name.StartsWith("Delay", StringComparison.Ordinal) ? "Task.Delay" : "Task.WaitAsync";
            isPeriodic |= type.Name == "Periodic";
        }
        if (type == typeof(CancellationTokenSource) || type == typeof(PeriodicTimer))
            return type.Name;
        return type.Namespace != "System.Reactive.Linq.ObservableImpl" ? null
            : isPeriodic && type.Name == "Timer" ? "Observable.Interval"
            : "Observable." + Plain(type);
    }

    // Rx passes the user's action, or the operator that waits, as state: bare, in a tuple, or in a field of a small wrapper.
    private static string? Unwrap(object? state, int depth) => state switch
    {
        _ when depth == 0 => null,
        null => null,
        INamedWork named => named.Name,
        Delegate { Method.DeclaringType: { } type } action =>
            IsPlumbing(type) ? Operation(type) ?? Unwrap(action.Target, depth - 1) : Of(action.Method),
        ITuple tuple => First(Enumerable.Range(0, tuple.Length).Select(index => tuple[index]), depth),
        _ when Operation(state.GetType()) is { } operation => operation,
        _ when state.GetType().Namespace == "System.Reactive.Concurrency" => First(
            state.GetType().GetFields(BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic)
                .Select(field => field.GetValue(state)),
            depth),
        _ => null,
    };

    private static string? First(IEnumerable<object?> parts, int depth) =>
        parts.Select(part => Unwrap(part, depth - 1)).FirstOrDefault(name => name is not null);

    private static string Plain(Type type) => type.Name.Split('`')[0];

    // <Poll>b__0 and <Poll>d__1 give Poll; <Test>g__Local|0_0 gives Local.
    [GeneratedRegex(@"(?<=g__)\w+(?=\|)|(?<=<)[\w.]+(?=>(?!.*g__))")]
    private static partial Regex WrittenName();
}
