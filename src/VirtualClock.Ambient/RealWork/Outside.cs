namespace VirtualClock.Ambient;

/// <summary>
/// The rewriter puts these around static constructors and the start of real I/O, which belong to the process and to no run.
/// </summary>
internal static class Outside
{
    public static object? Enter() => CurrentRun.Clock is null ? null : CurrentRun.Leave();

    public static void Exit(object? scope) => ((IDisposable?)scope)?.Dispose();
}
