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

    /// <summary>In a wait: whether it is for a monitor's pulse or a handle, rather than for a contended lock.</summary>
    public static bool IsWaitingForSignal()
    {
        var isSignal = false;
        foreach (var method in Callers())
        {
            // On .NET 11 a monitor is a Lock, whose wait for a pulse goes through a Condition unless that is inlined.
            var type = method.DeclaringType;
            var isLock = type == typeof(Monitor) || type?.FullName is "System.Threading.Lock" or "System.Threading.Condition";
            if (isLock || type == typeof(ReaderWriterLockSlim))
                return isLock && method.Name.Contains("Wait", StringComparison.Ordinal);
            if (type == typeof(WaitHandle))
                isSignal = true;
            else if (type != typeof(SynchronizationContext))
                break;
        }

        // There, too, a contended lock always shows a frame of its own, whereas all those of a wait may have been inlined.
        return isSignal || Environment.Version.Major >= 11;
    }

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
