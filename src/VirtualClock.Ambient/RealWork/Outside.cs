using System.Reactive.Disposables;

namespace VirtualClock.Ambient;

/// <summary>
/// The rewriter puts these around static constructors and the start of real I/O, which belong to the process and to no run.
/// </summary>
internal static class Outside
{
    public static object? Enter() => CurrentRun.Clock is null ? null : CurrentRun.Leave();

    /// <summary>Other threads wait for a static constructor where no run can see, so it must never lose the turn.</summary>
    public static object? EnterInitializer() => Locks.Caller is null ? Enter() : Disown(isWaitedFor: false);

    public static void Exit(object? scope) => ((IDisposable?)scope)?.Dispose();

    /// <summary>Until the result is disposed, the caller keeps the turn, and what it queues starts at once, on real time.</summary>
    /// <param name="isWaitedFor">Whether virtual time stands still for that work.</param>
    public static IDisposable Disown(bool isWaitedFor)
    {
        var (flow, left, disowned) = (RunFlow.Value, CurrentRun.Leave(), TrackedThread.Current.Disown(isWaitedFor));
        RunFlow.Value = null;
        RunFlow.SetTripwire();
        return Disposable.Create(() =>
        {
            RunFlow.Value = flow;
            disowned.Dispose();
            left.Dispose();
        });
    }
}
