using System.Reactive.Concurrency;
using VirtualClock.Schedules;

namespace VirtualClock;

/// <summary>
/// A clock that moves only when told to. Pass it wherever a <see cref="TimeProvider"/>, an Rx <see cref="IScheduler"/> or a NodaTime
/// <see cref="NodaTime.IClock"/> is wanted: all their work waits in one queue and runs in order of due time, then of submission.
/// </summary>
/// <remarks>
/// Any thread may read the time, schedule and cancel. Callbacks run one at a time on the thread that advances, and each reads its own
/// due time. An exception from a callback reaches that thread's caller; the clock stays at that instant, with its other work queued.
/// </remarks>
public sealed partial class VirtualTimeClock : TimeProvider
{
    private static readonly DateTimeOffset DefaultStart = new(2000, 1, 1, 0, 0, 0, TimeSpan.Zero);

    private readonly long _firstTimestamp;

    /// <summary>Creates a clock that stands still.</summary>
    /// <param name="start">Its first reading; by default 2000-01-01T00:00Z.</param>
    /// <param name="zone">Its local zone, as an IANA name, a Windows name or an offset such as <c>+05:30</c>; by default UTC.</param>
    /// <exception cref="ArgumentException"><paramref name="zone"/> is unknown.</exception>
    public VirtualTimeClock(DateTimeOffset? start = null, string? zone = null)
    {
        Zone = Zone.Find(zone);
        Timeline = new Timeline(this, start ?? DefaultStart);
        Driver = new Driver(Timeline);
        Holds = new Holds(Driver);
        _firstTimestamp = Timeline.WallNow.UtcTicks;
    }

    /// <summary>The same clock as Rx's virtual-time base class. Its <c>Clock</c> is <see cref="Elapsed"/> in ticks.</summary>
    public VirtualTimeScheduler<long, long> Scheduler => Timeline.Scheduler;

    /// <summary>The virtual time that has passed. It never goes back, and <see cref="SetWallClock"/> does not move it.</summary>
    public TimeSpan Elapsed => new(Used.Now);

    /// <summary>A snapshot of the work that waits, in the order in which it would run.</summary>
    public IReadOnlyList<PendingWork> Pending => Timeline.ListPending(Zone);

    /// <summary>
    /// How many callbacks may run at one instant, or in one call that has no target time, before a
    /// <see cref="StepBudgetExceededException"/>. Ten million by default. Until it is set, <see cref="Run"/> stops at one million.
    /// </summary>
    /// <exception cref="ArgumentOutOfRangeException">The value is less than 1.</exception>
    public long StepBudget
    {
        get => Driver.StepBudget;
        set
        {
            ArgumentOutOfRangeException.ThrowIfLessThan(value, 1, nameof(StepBudget));
            Driver.StepBudget = value;
        }
    }

    /// <summary>
    /// The <see cref="Elapsed"/> time at which <see cref="RunUntilIdle"/>, <see cref="RunUntil"/> and <see cref="Step"/> stop quietly,
    /// or null for none. Work due exactly then still runs. An advance with a target ignores it.
    /// </summary>
    /// <exception cref="ArgumentOutOfRangeException">The value is negative.</exception>
    public TimeSpan? Ceiling
    {
        get => Driver.Ceiling == Timeline.Never ? null : new TimeSpan(Driver.Ceiling);
        set
        {
            ArgumentOutOfRangeException.ThrowIfLessThan(value.GetValueOrDefault(), TimeSpan.Zero, nameof(Ceiling));
            Driver.Ceiling = value?.Ticks ?? Timeline.Never;
        }
    }

    /// <summary>Whether new work records its <see cref="PendingWork.Origin"/>. Off by default, since each costs a stack trace.</summary>
    public bool TrackOrigins
    {
        get => Timeline.Origins is not null;
        set => Timeline.Origins = value ? Timeline.Origins ?? new WorkOrigins() : null;
    }

    /// <summary>The faults that this clock injects, or null for an exact clock.</summary>
    public ClockFaults? Faults
    {
        get => Used.Faults?.Faults;
        init => Timeline.Faults = value is null ? null : new FaultInjector(value, Timeline);
    }

    internal Zone Zone { get; }

    internal Timeline Timeline { get; }

    internal Driver Driver { get; }

    internal DateTimeOffset ZonedNow => Zone.At(Used.WallTicks);

    // The timeline, for a reading. A sweep must know whether its test looked at the clock at all.
    private Timeline Used
    {
        get
        {
            Timeline.Faults?.WasUsed = true;
            WasUsed = true;
            return Timeline;
        }
    }

    /// <summary>Moves time forward, running all work due up to and at the end. Zero runs what is due now.</summary>
    /// <exception cref="ArgumentOutOfRangeException"><paramref name="span"/> is negative, or leads past the year 9999.</exception>
    /// <exception cref="InvalidOperationException">Called from one of this clock's callbacks.</exception>
    /// <exception cref="StepBudgetExceededException">The work at one instant does not end.</exception>
    public void Advance(TimeSpan span)
    {
        using var turn = Driver.Begin();
        Driver.AdvanceTo(After(span));
    }

    /// <summary>Like <see cref="Advance"/>, up to a reading of the wall clock.</summary>
    /// <exception cref="ArgumentOutOfRangeException"><paramref name="time"/> is in the past.</exception>
    public void AdvanceTo(DateTimeOffset time)
    {
        using var turn = Driver.Begin();
        if (time < Used.WallNow)
        {
            throw new ArgumentOutOfRangeException(
                nameof(time),
                $"Cannot advance to {TimeText.Iso(time)}: it is already {TimeText.Iso(ZonedNow)}. " +
                "To turn the clock back, call SetWallClock.");
        }
        Driver.AdvanceTo(Timeline.TimeAt(time));
    }

    /// <summary>Advances to the next due time and runs all work due then.</summary>
    /// <returns>False, with time unmoved, if no work is due by the <see cref="Ceiling"/>.</returns>
    public bool Step()
    {
        using var turn = Driver.Begin();
        var due = Timeline.NextDue;
        if (due > Driver.Horizon)
            return false;
        Driver.AdvanceTo(Math.Max(due, Timeline.Now));
        return true;
    }

    /// <summary>Advances until no work is left, or to the <see cref="Ceiling"/>.</summary>
    /// <exception cref="StepBudgetExceededException">The work does not end.</exception>
    public void RunUntilIdle()
    {
        using var turn = Driver.Begin();
        Driver.RunUntil(null);
    }

    /// <summary>Advances until a condition holds. It is tested at the start and after each callback.</summary>
    /// <exception cref="InvalidOperationException">The work ran out while the condition was false.</exception>
    /// <exception cref="StepBudgetExceededException">The work does not end and the condition stays false.</exception>
    /// <returns>True if the condition holds; false if the <see cref="Ceiling"/> came first.</returns>
    public bool RunUntil(Func<bool> condition)
    {
        ArgumentNullException.ThrowIfNull(condition);
        using var turn = Driver.Begin();
        if (Driver.RunUntil(condition))
            return true;
        return Timeline.NextDue != Timeline.Never ? false : throw new InvalidOperationException(
            $"The condition is still false at {TimeText.Readable(ZonedNow)} ({TimeText.Span(Elapsed)} elapsed), " +
            "and no work is pending that could change it.");
    }

    /// <summary>
    /// Acts as a machine that sleeps and wakes: time passes with nothing running, then overdue work runs at the new time, periodic
    /// work once. Inside a callback it only moves time, as if the callback were slow.
    /// </summary>
    /// <exception cref="ArgumentOutOfRangeException"><paramref name="span"/> is negative, or leads past the year 9999.</exception>
    public void Jump(TimeSpan span)
    {
        using Driver.Turn? turn = Driver.IsInCallback ? null : Driver.Begin();
        After(span);
        Timeline.Skip(span.Ticks);
        if (turn is not null)
            Driver.AdvanceTo(Timeline.Now);
    }

    /// <summary>
    /// Corrects the wall clock, forward or back. <see cref="Elapsed"/>, timestamps and relative waits stay as they are. Work scheduled
    /// for a <see cref="DateTimeOffset"/> keeps that reading, and runs at once if the correction passes it.
    /// </summary>
    public void SetWallClock(DateTimeOffset time)
    {
        using Driver.Turn? turn = Driver.IsInCallback ? null : Driver.Begin();
        if (Timeline.SetWall(time) && turn is not null)
            Driver.AdvanceTo(Timeline.Now);
    }

    /// <summary>The local time and the elapsed time.</summary>
    public override string ToString() => $"{TimeText.Readable(ZonedNow)} ({TimeText.Span(Elapsed)} elapsed)";

    private long After(TimeSpan span)
    {
        var target = Timeline.Sum(Timeline.Now, span.Ticks);
        return span >= TimeSpan.Zero && target <= Timeline.End ? target : throw new ArgumentOutOfRangeException(
            nameof(span),
            $"Cannot move by {TimeText.Span(span)}: " + (span < TimeSpan.Zero
                ? "elapsed time never goes back. To turn the clock back, call SetWallClock."
                : "that is past the year 9999. To run all work, call RunUntilIdle."));
    }
}
