using System.Runtime.CompilerServices;

namespace VirtualClock.Ambient;

/// <summary>
/// Holds a run's clock while real I/O is under way. A read may wait for something that never comes, or that comes only when time moves,
/// so the hold lapses after a silence, and is taken again at the next sign of life. The run's watchdog measures that. Thread-safe.
/// </summary>
internal sealed class IoHold(VirtualTimeClock clock)
{
    private static readonly ConditionalWeakTable<VirtualTimeClock, IoHold> All = [];
    private static readonly TimeSpan ListenerPatience = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan PatienceWithoutStalls = TimeSpan.FromMinutes(1);

    private readonly object _gate = new();
    private AsyncRun? _watched;
    private IDisposable? _hold;
    private int _listeners;
    private int _transfers;
    private TimeSpan _silence;

    private TimeSpan Patience => _transfers > 0 ? PatienceOf(clock)
        : _listeners > 0 ? new(Math.Min(PatienceOf(clock).Ticks, ListenerPatience.Ticks))
        : TimeSpan.Zero;

    public static IoHold Of(VirtualTimeClock clock) => All.GetValue(clock, static clock => new(clock));

    /// <summary>How long something real may take. It is short of the time at which the run would be reported as stalled.</summary>
    public static TimeSpan PatienceOf(VirtualTimeClock clock) =>
        clock.StallTimeout == Timeout.InfiniteTimeSpan ? PatienceWithoutStalls : clock.StallTimeout * 0.8;

    /// <summary>Holds a piece's clock, as a transfer does, until the result is disposed.</summary>
    public static IDisposable? During(Piece piece)
    {
        if (piece.Turns.Run?.Clock is not { } clock)
            return null;
        var hold = Of(clock);
        hold.Count(isListener: false, +1);
        return System.Reactive.Disposables.Disposable.Create(() => hold.Count(isListener: false, -1));
    }

    public void Count(bool isListener, int change)
    {
        Interlocked.Add(ref isListener ? ref _listeners : ref _transfers, change);
        Renew();
    }

    public void Renew()
    {
        if (clock.Driver.Run is { } run && Interlocked.Exchange(ref _watched, run) != run)
        {
            run.Watch.Looked += since => Review(since, run);
            run.OnEnd(() => Review(null, null));
        }
        Review(null, clock.Driver.Run);
    }

    // With no span, the silence begins anew.
    private void Review(TimeSpan? since, AsyncRun? run)
    {
        // A hold of the run's own would keep it from ending, and a read that is left waiting is no reason for that.
        using var outside = CurrentRun.Leave();
        using var locked = Gate.Enter(_gate);
        _silence = _silence + since ?? TimeSpan.Zero;
        if (run is { Turns.IsOver: false } && _silence < Patience)
        {
            _hold ??= clock.Hold();
            return;
        }
        _hold?.Dispose();
        _hold = null;
    }
}
