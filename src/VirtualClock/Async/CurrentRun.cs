using System.Reactive.Disposables;

namespace VirtualClock;

/// <summary>The live run that owns the calling code, for code that is given no clock.</summary>
internal static class CurrentRun
{
    /// <summary>That run's clock, or null outside runs.</summary>
    public static VirtualTimeClock? Clock => TrackedThread.Owner?.Run?.Clock;

    /// <summary>Blocks the calling thread for a span of virtual time, while the rest of its run goes on.</summary>
    public static void Sleep(TimeSpan span) => Clock?.Advance(span);

    /// <summary>Calls an action when the run ends.</summary>
    public static void OnEnd(Action action) => TrackedThread.Owner!.Run!.Ended += action;

    /// <summary>Until the result is disposed, the calling code and the work that it starts belong to no run.</summary>
    public static IDisposable Leave()
    {
        var wasOutside = TrackedThread.IsOutside.Value;
        TrackedThread.IsOutside.Value = true;
        return Disposable.Create(() => TrackedThread.IsOutside.Value = wasOutside);
    }
}
