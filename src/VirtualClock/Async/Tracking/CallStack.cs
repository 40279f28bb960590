using System.Diagnostics;
using System.Reflection;

namespace VirtualClock;

/// <summary>Answers, from the calling frames, the three questions that the runtime's events leave open. Each allows for inlining.</summary>
internal static class CallStack
{
    /// <summary>In a change handler: whether the pool is clearing the thread after an item, rather than code switching contexts.</summary>
    public static bool IsPoolClearingThread() =>
        Callers().SkipWhile(method => method.Name != "OnValuesChanged").Skip(1).FirstOrDefault() is { } caller
        && (caller.Name == "ResetThreadPoolThread" || IsDispatchLoop(caller));

    /// <summary>In an enqueue event: whether a retiring worker is only moving its own queue to the shared one.</summary>
    public static bool IsPoolMovingItem(bool isBetweenItems) =>
        Callers().FirstOrDefault(method => !IsEventing(method) && !IsEnqueue(method)) is { } caller
        && ((IsPoolQueue(caller) && caller.Name.StartsWith("Transfer", StringComparison.Ordinal))
            || (isBetweenItems && IsDispatchLoop(caller)));

    /// <summary>In a wait on handles: what it is for.</summary>
    public static (bool IsLock, bool IsTask, bool IsRealWork, bool IsInTestLibrary) CauseOfWait()
    {
        var callers = Callers().Where(method => method.DeclaringType != typeof(SynchronizationContext)).ToList();
        var inner = callers.Find(method => method.DeclaringType != typeof(WaitHandle));
        var threading = callers.TakeWhile(method => IsIn(method, "System.Threading", "System.Runtime.CompilerServices")).ToList();
        var caller = callers.ElementAtOrDefault(threading.Count);

        // On .NET 11 a monitor is a Lock. A contended one always shows a frame of its own, whereas all those of a wait may be inlined.
        var isJoin = inner?.DeclaringType == typeof(Thread);
        var isLock = inner?.DeclaringType?.FullName switch
        {
            "System.Threading.Monitor" or "System.Threading.Lock" or "System.Threading.Condition" =>
                !inner.Name.Contains("Wait", StringComparison.Ordinal),
            "System.Threading.ReaderWriterLockSlim" => true,
            _ => !isJoin && inner == callers.FirstOrDefault() && Environment.Version.Major < 11,
        };
        return (
            isLock || threading.Exists(IsRegisteredWaits),
            threading.Exists(method => method.DeclaringType == typeof(Task)),
            isJoin || (caller is not null && IsRealWork(caller)),
            caller?.DeclaringType is { } type && UserCode.IsInTestLibrary(type));
    }

    // Sockets, processes, databases and the like.
    private static bool IsRealWork(MethodBase method) =>
        IsIn(method, "System.") && !IsIn(method, "System.Collections", "System.Linq", "System.Reactive");

    private static bool IsRegisteredWaits(MethodBase method) => method.DeclaringType?.Name is nameof(RegisteredWaitHandle) or "WaitThread";

    private static bool IsIn(MethodBase method, params string[] namespaces) =>
        Array.Exists(namespaces, name => method.DeclaringType?.Namespace?.StartsWith(name, StringComparison.Ordinal) == true);

    private static IEnumerable<MethodBase> Callers() => new StackTrace(fNeedFileInfo: false).GetFrames()
        .Select(frame => frame.GetMethod())
        .OfType<MethodBase>()
        .SkipWhile(method => method.Module == typeof(CallStack).Module);

    private static bool IsEventing(MethodBase method) => method.DeclaringType?.Namespace == "System.Diagnostics.Tracing";

    private static bool IsPoolQueue(MethodBase method) =>
        method.DeclaringType?.FullName?.StartsWith("System.Threading.ThreadPoolWorkQueue", StringComparison.Ordinal) == true;

    private static bool IsEnqueue(MethodBase method) => IsPoolQueue(method) && method.Name.StartsWith("Enqueue", StringComparison.Ordinal);

    private static bool IsDispatchLoop(MethodBase method) => method.Name == "Dispatch" && IsPoolQueue(method);
}
