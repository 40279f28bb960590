using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace VirtualClock.Ambient;

[Replaces(typeof(WaitHandle))]
[Replaces(typeof(EventWaitHandle))]
[Replaces(typeof(Semaphore))]
[Replaces(typeof(Mutex))]
[StackTraceHidden]
internal static class HandleShims
{
    private static readonly LockKind MutexKind = new("a Mutex", static (mutex, milliseconds) => ((Mutex)mutex).WaitOne(milliseconds));

    // A mutex does not say whether its caller still holds it.
    private static readonly ConditionalWeakTable<Mutex, StrongBox<int>> Depths = [];

    public static bool WaitOne(WaitHandle handle) => BlockingCall.For() is { } call ? One(handle, call) : handle.WaitOne();

    public static bool WaitOne(WaitHandle handle, int milliseconds) =>
        BlockingCall.For(milliseconds) is { } call ? One(handle, call) : handle.WaitOne(milliseconds);

    public static bool WaitOne(WaitHandle handle, TimeSpan timeout) =>
        BlockingCall.For(timeout) is { } call ? One(handle, call) : handle.WaitOne(timeout);

    public static bool WaitOne(WaitHandle handle, int milliseconds, bool exitContext) =>
        BlockingCall.For(milliseconds) is { } call ? One(handle, call) : handle.WaitOne(milliseconds, exitContext);

    public static bool WaitOne(WaitHandle handle, TimeSpan timeout, bool exitContext) =>
        BlockingCall.For(timeout) is { } call ? One(handle, call) : handle.WaitOne(timeout, exitContext);

    public static int WaitAny(WaitHandle[] handles) => WaitAny(handles, Timeout.Infinite);

    public static int WaitAny(WaitHandle[] handles, int milliseconds) =>
        BlockingCall.For(milliseconds) is { } call ? Any(handles, call) : WaitHandle.WaitAny(handles, milliseconds);

    public static int WaitAny(WaitHandle[] handles, TimeSpan timeout) =>
        BlockingCall.For(timeout) is { } call ? Any(handles, call) : WaitHandle.WaitAny(handles, timeout);

    public static int WaitAny(WaitHandle[] handles, int milliseconds, bool _) => WaitAny(handles, milliseconds);

    public static int WaitAny(WaitHandle[] handles, TimeSpan timeout, bool _) => WaitAny(handles, timeout);

    public static bool WaitAll(WaitHandle[] handles) => WaitAll(handles, Timeout.Infinite);

    public static bool WaitAll(WaitHandle[] handles, int milliseconds) =>
        BlockingCall.For(milliseconds) is { } call ? All(handles, call) : WaitHandle.WaitAll(handles, milliseconds);

    public static bool WaitAll(WaitHandle[] handles, TimeSpan timeout) =>
        BlockingCall.For(timeout) is { } call ? All(handles, call) : WaitHandle.WaitAll(handles, timeout);

    public static bool WaitAll(WaitHandle[] handles, int milliseconds, bool _) => WaitAll(handles, milliseconds);

    public static bool WaitAll(WaitHandle[] handles, TimeSpan timeout, bool _) => WaitAll(handles, timeout);

    public static bool SignalAndWait(WaitHandle toSignal, WaitHandle toWaitOn) =>
        SignalAndWait(toSignal, toWaitOn, Timeout.Infinite, false);

    public static bool SignalAndWait(WaitHandle toSignal, WaitHandle toWaitOn, int milliseconds, bool exitContext) =>
        (BlockingCall.MayBeInRun && milliseconds >= -1 && toWaitOn is not null && TrySignal(toSignal))
            ? WaitOne(toWaitOn, milliseconds)
            : WaitHandle.SignalAndWait(toSignal, toWaitOn!, milliseconds, exitContext);

    public static bool SignalAndWait(WaitHandle toSignal, WaitHandle toWaitOn, TimeSpan timeout, bool exitContext) =>
        (BlockingCall.MayBeInRun && BlockingCall.TryRead(timeout, out _) && toWaitOn is not null && TrySignal(toSignal))
            ? WaitOne(toWaitOn, timeout)
            : WaitHandle.SignalAndWait(toSignal, toWaitOn!, timeout, exitContext);

    public static bool Set(EventWaitHandle handle) => Signals.After(handle.Set(), handle);

    public static int Release(Semaphore semaphore) => Release(semaphore, 1);

    public static int Release(Semaphore semaphore, int count) => Signals.After(semaphore.Release(count), semaphore);

    public static void ReleaseMutex(Mutex mutex)
    {
        var isStillHeld = Locks.Caller?.Holds(mutex) == true && --Depths.GetOrCreateValue(mutex).Value > 0;
        mutex.ReleaseMutex();
        if (Locks.Caller is { } thread)
            Locks.Exited(thread, mutex, isStillHeld);
        Signals.Send(mutex);
    }

    private static bool TrySignal(WaitHandle handle)
    {
        if (handle is Mutex mutex)
            ReleaseMutex(mutex);
        return handle is Mutex
            || (handle is EventWaitHandle signal ? Set(signal) : handle is Semaphore semaphore && Release(semaphore) >= 0);
    }

    private static bool One(WaitHandle handle, BlockingCall call)
    {
        if (handle is not Mutex mutex)
            return call.Until(Signals.Name(handle), [handle], () => handle.WaitOne(0));
        var wasHeld = call.Piece.Thread!.Holds(mutex);
        if (!Locks.Enter(call.Piece.Thread, mutex, MutexKind, call.Timeout ?? Timeout.InfiniteTimeSpan))
            return false;
        NoteEntered(mutex, wasHeld);
        return true;
    }

    private static int Any(WaitHandle[] handles, BlockingCall call)
    {
        var index = WaitHandle.WaitAny(handles, 0);
        if (index == WaitHandle.WaitTimeout)
            Several("any", handles, call, () => (index = WaitHandle.WaitAny(handles, 0)) != WaitHandle.WaitTimeout);
        if (index != WaitHandle.WaitTimeout)
            NoteEntered([handles[index]], call);
        return index;
    }

    private static bool All(WaitHandle[] handles, BlockingCall call)
    {
        if (!WaitHandle.WaitAll(handles, 0) && !Several("all", handles, call, () => WaitHandle.WaitAll(handles, 0)))
            return false;
        NoteEntered(handles, call);
        return true;
    }

    // A mutex belongs to the thread that took it, so no other may do that for the waiter.
    private static bool Several(string how, WaitHandle[] handles, BlockingCall call, Func<bool> attempt) => call.Until(
        $"{how} of several wait handles",
        [.. handles.Distinct()],
        attempt,
        kind: Array.Exists(handles, handle => handle is Mutex) ? WaitKind.Asked : WaitKind.Signalled);

    private static void NoteEntered(WaitHandle[] handles, BlockingCall call)
    {
        foreach (var mutex in handles.OfType<Mutex>())
        {
            var wasHeld = call.Piece.Thread!.Holds(mutex);
            if (!wasHeld)
                call.Piece.Thread.Locks.Add(mutex);
            NoteEntered(mutex, wasHeld);
        }
    }

    private static void NoteEntered(Mutex mutex, bool wasHeld)
    {
        var depth = Depths.GetOrCreateValue(mutex);
        depth.Value = wasHeld ? depth.Value + 1 : 1;
    }
}

[Replaces(typeof(ManualResetEventSlim))]
[StackTraceHidden]
internal static class EventShims
{
    public static void Wait(ManualResetEventSlim signal) => Wait(signal, Timeout.Infinite, default);

    public static void Wait(ManualResetEventSlim signal, CancellationToken token) => Wait(signal, Timeout.Infinite, token);

    public static bool Wait(ManualResetEventSlim signal, int milliseconds) => Wait(signal, milliseconds, default);

    public static bool Wait(ManualResetEventSlim signal, TimeSpan timeout) => Wait(signal, timeout, default);

    public static bool Wait(ManualResetEventSlim signal, int milliseconds, CancellationToken token) =>
        !signal.IsSet && BlockingCall.For(milliseconds, token) is { } call ? Wait(signal, call) : signal.Wait(milliseconds, token);

    public static bool Wait(ManualResetEventSlim signal, TimeSpan timeout, CancellationToken token) =>
        !signal.IsSet && BlockingCall.For(timeout, token) is { } call ? Wait(signal, call) : signal.Wait(timeout, token);

    public static void Set(ManualResetEventSlim signal)
    {
        signal.Set();
        Signals.Send(signal);
    }

    public static WaitHandle WaitHandle(ManualResetEventSlim signal) => Signals.Link(signal, signal.WaitHandle);

    private static bool Wait(ManualResetEventSlim signal, BlockingCall call) =>
        signal.Wait(0) || call.Until("a ManualResetEventSlim", [signal], () => signal.IsSet);
}

/// <summary>The handles that the runtime sets itself.</summary>
[Replaces(typeof(CancellationToken))]
[Replaces(typeof(IAsyncResult))]
[StackTraceHidden]
internal static class DerivedHandleShims
{
    public static WaitHandle WaitHandle(in CancellationToken token)
    {
        var handle = token.WaitHandle;
        if (Locks.Caller is not null && Signals.TryName(handle, "a token's cancellation"))
            token.UnsafeRegister(static handle => Signals.Send(handle!), handle);
        return handle;
    }

    public static WaitHandle AsyncWaitHandle(IAsyncResult result)
    {
        var handle = result.AsyncWaitHandle;
        if (Locks.Caller is not null && result is Task { IsCompleted: false } task && Signals.TryName(handle, "a task"))
            SignalWhenDone(task, handle);
        return handle;
    }

    private static void SignalWhenDone(Task task, WaitHandle handle) =>
        task.ConfigureAwait(false).GetAwaiter().UnsafeOnCompleted(() => Signals.Send(handle));
}
