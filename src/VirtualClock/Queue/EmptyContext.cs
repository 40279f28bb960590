namespace VirtualClock;

/// <summary>The execution context with no <see cref="AsyncLocal{T}"/> values, which .NET does not expose.</summary>
internal static class EmptyContext
{
    public static ExecutionContext Value => field ??= CaptureOnNewThread();

    private static ExecutionContext CaptureOnNewThread()
    {
        ExecutionContext? context = null;
        var thread = new Thread(() => context = ExecutionContext.Capture());
        thread.UnsafeStart();
        thread.Join();
        return context!;
    }
}
