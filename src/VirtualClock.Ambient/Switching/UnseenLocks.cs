using System.Buffers.Binary;
using System.Collections.Concurrent;
using System.Diagnostics;
using System.Reflection;
using System.Reflection.Emit;
using System.Runtime.CompilerServices;

namespace VirtualClock.Ambient;

/// <summary>
/// Tells whether code that was not rewritten holds a lock beneath the caller, as a ConcurrentDictionary does while it calls a comparer.
/// Another task would wait for that lock where the run cannot see, so the caller must keep the turn.
/// </summary>
/// <remarks>Rewritten code leaves its locks through shims. So a frame holds one if its finally block calls the real member.</remarks>
internal static class UnseenLocks
{
    private const int MostRemembered = 100_000;

    private static readonly ConcurrentDictionary<(nint Depth, int Text, int Line), bool> ByStack = [];
    private static readonly ConcurrentDictionary<MethodBase, (int Start, int End)[]> LockedRanges = [];
    private static int _remembered;

    // A stack trace costs as much as a whole run. The same point at the very same address of the stack has the same callers.
    [MethodImpl(MethodImplOptions.NoInlining)]
    public static bool AreHeld(in SwitchPoint point)
    {
        byte marker = 0;
        var text = HashCode.Combine(RuntimeHelpers.GetHashCode(point.What), RuntimeHelpers.GetHashCode(point.Method));
        var key = (Unsafe.ByteOffset(ref Unsafe.NullRef<byte>(), ref marker), text, point.Line);
        if (ByStack.TryGetValue(key, out var areHeld))
            return areHeld;
        using var kept = TrackedThread.Current.KeepTurn();
        if (Interlocked.Increment(ref _remembered) % MostRemembered == 0)
            ByStack.Clear();
        var frames = new StackTrace().GetFrames().TakeWhile(frame => frame.GetMethod()?.DeclaringType != typeof(PlainRun)).ToList();

        // What a library makes lazily is mostly made once in a process. Points in there would make a replay depend on what ran before.
        return ByStack[key] = frames.Exists(HoldsLock) || (point.Method is null && frames.Exists(frame => IsLazy(frame.GetMethod())));
    }

    private static bool IsLazy(MethodBase? method) =>
        method?.DeclaringType is { Namespace: "System" or "System.Threading", Name: "Lazy`1" or nameof(LazyInitializer) };

    private static bool HoldsLock(StackFrame frame)
    {
        if (frame.GetMethod() is not { DeclaringType: not null } method)
            return false;
        var offset = frame.GetILOffset();
        return method is ConstructorInfo { IsStatic: true } || method.MethodImplementationFlags.HasFlag(MethodImplAttributes.Synchronized)
            || Array.Exists(
                LockedRanges.GetOrAdd(method, FindLockedRanges), range => offset < 0 || (offset >= range.Start && offset < range.End));
    }

    private static (int Start, int End)[] FindLockedRanges(MethodBase method)
    {
        // Disposing a registration spins until its callback has returned.
        if (method is { Name: "ExecuteCallbackHandlers", DeclaringType.Name: nameof(CancellationTokenSource) })
            return [(0, int.MaxValue)];

        // The shims of these take the same lock first, where the run sees it.
        if (IsLazy(method) || method.GetMethodBody() is not { } body || body.GetILAsByteArray() is not { } code)
            return [];
        return
        [
            .. from clause in body.ExceptionHandlingClauses
               where clause.Flags == ExceptionHandlingClauseOptions.Finally
               where Callees(method, code[clause.HandlerOffset..(clause.HandlerOffset + clause.HandlerLength)]).Any(LeavesLock)
               select (clause.TryOffset, clause.TryOffset + clause.TryLength),
        ];
    }

    // The lock may be left through a small wrapper, such as a scope's Dispose. An advance holds the driver's lock only outside runs.
    private static bool LeavesLock(MethodBase callee) => IsExit(callee)
        || (callee.Module != typeof(UnseenLocks).Module && callee.DeclaringType != typeof(Driver.Turn)
            && callee.GetMethodBody()?.GetILAsByteArray() is { } code && Callees(callee, code).Any(IsExit)
            && !Callees(callee, code).Any(IsEntry));

    private static bool IsExit(MethodBase method) => IsOfLock(method)
        && (method.Name.StartsWith("Exit", StringComparison.Ordinal) || method.Name.StartsWith("Release", StringComparison.Ordinal)
            || method is { Name: "Dispose", DeclaringType.Name: "Scope" });

    private static bool IsEntry(MethodBase method) => IsOfLock(method) && method.Name.Contains("Enter", StringComparison.Ordinal);

    private static bool IsOfLock(MethodBase method) => method.DeclaringType is
    {
        Namespace: "System.Threading",
        Name: nameof(Monitor) or "Lock" or "Scope" or nameof(SpinLock) or nameof(ReaderWriterLockSlim) or nameof(SemaphoreSlim)
            or nameof(Mutex),
    };

    // Bytes that only look like a call name no member, or at worst cost a switch point.
    private static IEnumerable<MethodBase> Callees(MethodBase caller, byte[] code)
    {
        for (var at = 0; at + sizeof(int) < code.Length; at++)
        {
            var token = BinaryPrimitives.ReadInt32LittleEndian(code.AsSpan(at + 1));
            var isCall = (code[at] == OpCodes.Call.Value || code[at] == OpCodes.Callvirt.Value) && token >> 24 is 0x06 or 0x0A or 0x2B;
            var isScope = at > 0 && BinaryPrimitives.ReadInt16BigEndian(code.AsSpan(at - 1)) == OpCodes.Constrained.Value;
            var member = isCall || isScope ? Resolve(caller, token) : null;
            if ((member is Type scope ? scope.GetMethod(nameof(IDisposable.Dispose), Type.EmptyTypes) : member) is MethodBase callee)
                yield return callee;
        }
    }

    private static MemberInfo? Resolve(MethodBase caller, int token)
    {
        try
        {
            return caller.Module.ResolveMember(
                token, caller.DeclaringType?.GetGenericArguments(), caller.IsGenericMethod ? caller.GetGenericArguments() : null);
        }
        catch (Exception error) when (error is ArgumentException or BadImageFormatException or TypeLoadException or IOException
            or MissingMemberException)
        {
            return null;
        }
    }
}
