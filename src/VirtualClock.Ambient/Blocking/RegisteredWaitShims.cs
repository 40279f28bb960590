using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace VirtualClock.Ambient;

/// <remarks>In a run, each registered wait is a thread of the run. The real one that the caller gets waits for nothing.</remarks>
[Replaces(typeof(ThreadPool))]
[Replaces(typeof(RegisteredWaitHandle))]
[StackTraceHidden]
internal static class RegisteredWaitShims
{
    private static readonly ManualResetEvent NeverSet = new(false);
    private static readonly ConditionalWeakTable<RegisteredWaitHandle, Registration> All = [];

    public static RegisteredWaitHandle RegisterWaitForSingleObject(
        WaitHandle handle, WaitOrTimerCallback callback, object? state, TimeSpan timeout, bool once) =>
        Register(handle, callback, state, timeout, once, ExecutionContext.Capture())
        ?? ThreadPool.RegisterWaitForSingleObject(handle, callback, state, timeout, once);

    public static RegisteredWaitHandle RegisterWaitForSingleObject(
        WaitHandle handle, WaitOrTimerCallback callback, object? state, long milliseconds, bool once) =>
        Register(handle, callback, state, TimerShims.Span(milliseconds), once, ExecutionContext.Capture())
        ?? ThreadPool.RegisterWaitForSingleObject(handle, callback, state, milliseconds, once);

    public static RegisteredWaitHandle RegisterWaitForSingleObject(
        WaitHandle handle, WaitOrTimerCallback callback, object? state, int milliseconds, bool once) =>
        RegisterWaitForSingleObject(handle, callback, state, (long)milliseconds, once);

    public static RegisteredWaitHandle RegisterWaitForSingleObject(
        WaitHandle handle, WaitOrTimerCallback callback, object? state, uint milliseconds, bool once) =>
        RegisterWaitForSingleObject(handle, callback, state, TimerShims.Span(milliseconds), once);

    public static RegisteredWaitHandle UnsafeRegisterWaitForSingleObject(
        WaitHandle handle, WaitOrTimerCallback callback, object? state, TimeSpan timeout, bool once) =>
        Register(handle, callback, state, timeout, once, null)
        ?? ThreadPool.UnsafeRegisterWaitForSingleObject(handle, callback, state, timeout, once);

    public static RegisteredWaitHandle UnsafeRegisterWaitForSingleObject(
        WaitHandle handle, WaitOrTimerCallback callback, object? state, long milliseconds, bool once) =>
        Register(handle, callback, state, TimerShims.Span(milliseconds), once, null)
        ?? ThreadPool.UnsafeRegisterWaitForSingleObject(handle, callback, state, milliseconds, once);

    public static RegisteredWaitHandle UnsafeRegisterWaitForSingleObject(
        WaitHandle handle, WaitOrTimerCallback callback, object? state, int milliseconds, bool once) =>
        UnsafeRegisterWaitForSingleObject(handle, callback, state, (long)milliseconds, once);

    public static RegisteredWaitHandle UnsafeRegisterWaitForSingleObject(
        WaitHandle handle, WaitOrTimerCallback callback, object? state, uint milliseconds, bool once) =>
        UnsafeRegisterWaitForSingleObject(handle, callback, state, TimerShims.Span(milliseconds), once);

    public static bool Unregister(RegisteredWaitHandle registered, WaitHandle? whenDone)
    {
        if (!All.TryGetValue(registered, out var registration))
            return registered.Unregister(whenDone);
        using var kept = TrackedThread.Current.KeepTurn();
        if (!registered.Unregister(null))
            return false;
        registration.Stop(whenDone as EventWaitHandle);
        return true;
    }

    private static RegisteredWaitHandle? Register(
        WaitHandle handle, WaitOrTimerCallback callback, object? state, TimeSpan timeout, bool once, ExecutionContext? context)
    {
        if (handle is null || callback is null || CurrentRun.Clock is null || !BlockingCall.TryRead(timeout, out _))
            return null;
        var registration = new Registration(timedOut => callback(state, timedOut), context);
        var thread = ThreadShims.New(() => registration.Serve(handle, timeout, once));
        (thread.Name, thread.IsBackground) = ("a registered wait", true);
        ThreadShims.Start(thread);
        var registered = ThreadPool.UnsafeRegisterWaitForSingleObject(NeverSet, static (_, _) => { }, null, Timeout.Infinite, true);
        All.Add(registered, registration);
        return registered;
    }

    private sealed class Registration(Action<bool> callback, ExecutionContext? context)
    {
        private readonly WaitHandle[] _stop = [new ManualResetEvent(false)];
        private EventWaitHandle? _whenDone;

        // The registration itself, and each callback that has not returned.
        private int _open = 1;

        public void Serve(WaitHandle handle, TimeSpan timeout, bool once)
        {
            for (int index; (index = Next(handle, timeout)) != 0;)
            {
                Interlocked.Increment(ref _open);
                ThreadPool.UnsafeQueueUserWorkItem(Call, index == WaitHandle.WaitTimeout, preferLocal: false);
                if (once)
                    return;
                Polls.Yield();
            }
        }

        public void Stop(EventWaitHandle? whenDone)
        {
            _whenDone = whenDone;
            HandleShims.Set((EventWaitHandle)_stop[0]);
            Close();
        }

        private int Next(WaitHandle handle, TimeSpan timeout)
        {
            try
            {
                return HandleShims.WaitAny([_stop[0], handle], timeout);
            }
            catch (ObjectDisposedException)
            {
                return 0;
            }
        }

        private void Call(bool timedOut)
        {
            if (context is null)
                callback(timedOut);
            else
                ExecutionContext.Run(context, _ => callback(timedOut), null);
            Close();
        }

        private void Close()
        {
            if (Interlocked.Decrement(ref _open) == 0 && _whenDone is { } whenDone)
                HandleShims.Set(whenDone);
        }
    }
}
