using System.Reactive.Disposables;

namespace VirtualClock.Ambient;

/// <summary>A way out of virtual time, for part of a test.</summary>
public static class RealTime
{
    /// <summary>
    /// Until the result is disposed, the calling code sees real time, and the run's clock does not move by itself. Work and timers that
    /// it starts meanwhile stay on real time for good. Outside a run it does nothing.
    /// </summary>
    /// <remarks>The scope follows <c>await</c>. Dispose it in the method that began it.</remarks>
    public static IDisposable Begin()
    {
        if (CurrentRun.Clock is not { } clock)
            return Disposable.Empty;
        var hold = clock.Hold();
        return StableCompositeDisposable.Create(CurrentRun.Leave(), hold);
    }
}
