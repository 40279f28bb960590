using VirtualClock.Schedules;

namespace VirtualClock;

/// <summary>
/// Advances a <see cref="VirtualTimeClock"/> in step with real time, at any speed, so that all its work speeds up together.
/// </summary>
/// <remarks>
/// The controls are thread-safe and may be used from a subscriber. A slow subscriber makes the replay fall behind and then catch up:
/// nothing is dropped, every callback still reads its own due time, and the pace does not drift.
/// </remarks>
public sealed class Replay
{
    // Between events the clock still moves this often, so that a display of its time runs smoothly.
    private static readonly TimeSpan Frame = TimeSpan.FromMilliseconds(50);

    private readonly VirtualTimeClock _clock;
    private readonly Timeline _timeline;
    private readonly TimeProvider _pace;
    private readonly DateTimeOffset? _until;
    private readonly long _first;
    private readonly Lock _gate = new();
    private ReplaySpeed _speed;
    private bool _isPaused;
    private int _stepsWanted;
    private ReplayTicker? _ticker;

    // The virtual time at which the present speed took effect, and the real time since. Pacing from here adds up no errors.
    private long _anchor;
    private ProviderStopwatch _sinceAnchor;

    /// <summary>Sets up a replay. Nothing moves before <see cref="RunAsync"/>.</summary>
    /// <param name="clock">The clock to advance.</param>
    /// <param name="speed">How fast.</param>
    /// <param name="until">The reading at which to end; work due exactly then still runs. By default it ends when no work is left.</param>
    /// <param name="pace">The source of real time; by default the system's.</param>
    /// <exception cref="ArgumentException"><paramref name="until"/> is in the clock's past, or the clock is to pace itself.</exception>
    public Replay(VirtualTimeClock clock, ReplaySpeed speed, DateTimeOffset? until = null, TimeProvider? pace = null)
    {
        ArgumentNullException.ThrowIfNull(clock);
        if (until < clock.Now)
        {
            throw new ArgumentOutOfRangeException(
                nameof(until), $"The replay cannot end at {TimeText.Iso(until.Value)}: the clock is at {TimeText.Iso(clock.ZonedNow)}.");
        }
        if (pace == clock)
            throw new ArgumentException("A clock cannot pace itself. Pass a second clock, or none for real time.", nameof(pace));
#pragma warning disable RS0030 // Following real time is what a replay is for.
        _pace = pace ?? TimeProvider.System;
#pragma warning restore RS0030
        (_clock, _timeline, _speed, _until) = (clock, clock.Timeline, speed, until);
        (_first, _sinceAnchor) = (_timeline.Now, new ProviderStopwatch(_pace));
    }

    /// <summary>The speed. A change takes effect from the present moment.</summary>
    public ReplaySpeed Speed
    {
        get
        {
            lock (_gate)
                return _speed;
        }
        set => Control(() => _speed = value);
    }

    /// <summary>Whether it is paused.</summary>
    public bool IsPaused => Volatile.Read(ref _isPaused);

    /// <summary>How much of the way to the end has been played, from 0 to 1; null without an end.</summary>
    public double? Progress => _until is null ? null : End <= _timeline.Now ? 1 : (_timeline.Now - _first) / (double)(End - _first);

    private long End => _until is { } until ? _timeline.TimeAt(until) : _timeline.End;

    /// <summary>Stops virtual time, once the work of the present instant is done.</summary>
    public void Pause() => Control(() => _isPaused = true);

    /// <summary>Goes on from where the clock stands. The pause is not made up for.</summary>
    public void Resume()
    {
        if (IsPaused)
            Control(() => _isPaused = false);
    }

    /// <summary>Pauses, and has the replay go straight to the next due work and run it.</summary>
    public void Step() => Control(() => (_isPaused, _stepsWanted) = (true, _stepsWanted + 1));

    /// <summary>
    /// Plays to the end. An exception from a subscriber faults the task; after that or a cancellation, it can be run again.
    /// </summary>
    /// <exception cref="OperationCanceledException"><paramref name="cancellationToken"/> was cancelled.</exception>
    /// <exception cref="InvalidOperationException">It is running already.</exception>
    public Task RunAsync(CancellationToken cancellationToken = default)
    {
        var ticker = new ReplayTicker(_pace, Play, cancellationToken);
        lock (_gate)
        {
            if (_ticker is { Completion.IsCompleted: false })
                throw new InvalidOperationException("This replay is running already. Await the task of the first call.");
            _ticker = ticker;
            Anchor(_timeline.Now);
        }
        ticker.Start();
        return ticker.Completion;
    }

    // Plays one instant, or catches up with real time. Returns how long there is then nothing to do, or null at the end.
    private TimeSpan? Play()
    {
        var due = _timeline.NextDue;
        if (_until is null ? due == Timeline.Never : due > End && _timeline.Now >= End)
            return null;
        var next = Math.Min(due, End);
        long target;
        lock (_gate)
        {
            if (_stepsWanted > 0)
            {
                _stepsWanted--;
                Anchor(Math.Max(next, _timeline.Now));
            }
            else if (_isPaused)
            {
                return Timeout.InfiniteTimeSpan;
            }
            target = Math.Min(Reached(), next);
        }
        using (_clock.Driver.Begin())
            _clock.Driver.AdvanceTo(Math.Max(target, _timeline.Now));
        if (target == next)
            return TimeSpan.Zero;
        lock (_gate)
        {
            // Whole milliseconds, since a system timer would round a fraction down to no wait at all.
            var wait = Math.Ceiling((next - Reached()) / _speed.Factor / TimeSpan.TicksPerMillisecond);
            return TimeSpan.FromMilliseconds(Math.Clamp(wait, 1, Frame.TotalMilliseconds));
        }
    }

    // Where virtual time should be by now.
    private long Reached() => _isPaused ? _anchor
        : _speed == ReplaySpeed.Max ? _timeline.End
        : Timeline.Sum(_anchor, (long)Math.Round(Math.Min(_sinceAnchor.Elapsed.Ticks * _speed.Factor, _timeline.End)));

    private void Anchor(long time) => (_anchor, _sinceAnchor) = (time, new ProviderStopwatch(_pace));

    private void Control(Action change)
    {
        lock (_gate)
        {
            // Time since the last frame is kept. A backlog behind a slow subscriber is not, or a pause would not be one.
            var now = _timeline.Now;
            var isBehind = _speed == ReplaySpeed.Max || _clock.Driver.IsInCallback || Reached() >= _timeline.NextDue;
            Anchor(isBehind ? now : Math.Max(now, Reached()));
            change();
        }
        _ticker?.Wake();
    }
}
