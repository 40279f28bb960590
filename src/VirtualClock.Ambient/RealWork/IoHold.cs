using System.Diagnostics;
using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;

namespace VirtualClock.Ambient;

/// <summary>
/// Holds one clock while real I/O is under way. A read may wait for something that never comes, or that comes only when time moves, so
/// the hold lapses after a silence, and is taken again at the next sign of life. Thread-safe.
/// </summary>
[SuppressMessage("Design", "CA1001", Justification = "The timer lives as long as the clock, and is armed only during a hold.")]
internal sealed class IoHold
{
    private static readonly ConditionalWeakTable<VirtualTimeClock, IoHold> All = [];
    private static readonly TimeSpan ListenerPatience = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan PatienceWithoutStalls = TimeSpan.FromMinutes(1);

    private readonly object _gate = new();
    private readonly VirtualTimeClock _clock;
    private readonly Timer _alarm;
    private IDisposable? _hold;
    private int _listeners;
    private int _transfers;
    private long _renewedAt;

    private IoHold(VirtualTimeClock clock)
    {
        _clock = clock;
        using (ExecutionContext.SuppressFlow())
            _alarm = new Timer(_ => Review(), null, Timeout.Infinite, Timeout.Infinite);
    }

    // Short of the time at which the run would be reported as stalled.
    private TimeSpan Patience
    {
        get
        {
            var longest = _clock.StallTimeout == Timeout.InfiniteTimeSpan ? PatienceWithoutStalls : _clock.StallTimeout * 0.8;
            return _transfers > 0 ? longest : _listeners > 0 ? new(Math.Min(longest.Ticks, ListenerPatience.Ticks)) : TimeSpan.Zero;
        }
    }

    public static IoHold Of(VirtualTimeClock clock) => All.GetValue(clock, static clock => new(clock));

    public void Count(bool isListener, int change)
    {
        lock (_gate)
        {
            (isListener ? ref _listeners : ref _transfers) += change;
            Renew();
        }
    }

    public void Renew()
    {
        lock (_gate)
        {
            _renewedAt = Stopwatch.GetTimestamp();
            if (_hold is not null || _listeners + _transfers > 0)
                Review();
        }
    }

    private void Review()
    {
        // A hold of the run's own would keep it from ending, and a read that is left waiting is no reason for that.
        using var outside = CurrentRun.Leave();
        lock (_gate)
        {
            var rest = Patience - Stopwatch.GetElapsedTime(_renewedAt);
            if (rest.Ticks >= TimeSpan.TicksPerMillisecond)
            {
                _hold ??= _clock.Hold();
                _alarm.Change(rest, Timeout.InfiniteTimeSpan);
            }
            else
            {
                _alarm.Change(Timeout.Infinite, Timeout.Infinite);
                _hold?.Dispose();
                _hold = null;
            }
        }
    }
}
