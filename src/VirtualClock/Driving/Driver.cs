using System.Diagnostics;
using VirtualClock.Schedules;

namespace VirtualClock;

/// <summary>Runs the timeline's work. Every way of advancing ends up here, one thread at a time.</summary>
internal sealed class Driver(Timeline timeline)
{
    /// <summary>As a resting time: stay at the last work that ran.</summary>
    public const long Stay = long.MinValue;

    private const string EndlessAdvice = "Dispose that work, advance by a fixed span, or set Ceiling";

    private readonly Lock _turn = new();
    private int _firingThread;

    public long StepBudget { get; set => field = RunBudget = value; } = 10_000_000;

    /// <summary>The budget of an async run. Its steps cost a hundred times as much, so ten million would feel like a hang.</summary>
    public long RunBudget { get; private set; } = 1_000_000;

    public long Ceiling { get; set; } = Timeline.Never;

    /// <summary>How far an advance without a target may go.</summary>
    public long Horizon => Math.Min(Math.Max(Ceiling, timeline.Now), timeline.End);

    public TimeSpan StallTimeout { get; set; } = TimeSpan.FromSeconds(5);

    /// <summary>The async run in progress. While there is one, its activity decides whose turn it is.</summary>
    public AsyncRun? Run { get => Volatile.Read(ref field); set => Volatile.Write(ref field, value); }

    public bool IsInCallback => _firingThread == Environment.CurrentManagedThreadId;

    /// <summary>Takes the right to advance, until the result is disposed. In a run, it first waits for all other work to be idle.</summary>
    public Turn Begin()
    {
        if (IsInCallback)
        {
            throw new InvalidOperationException(
                "The clock cannot be advanced from inside one of its own callbacks. Schedule the rest as later work, or call Jump to " +
                "act as a slow callback. If this code follows an await that the clock completed, put the test inside clock.Run.");
        }
        if (Run is null)
        {
            WaitForTurn();
            if (Run is null)
                return new Turn(_turn, null);
            _turn.Exit();
        }
        return Run?.Activity is { } activity ? new Turn(null, activity.Visit()) : Begin();
    }

    public void AdvanceTo(long target)
    {
        var steps = new StepCounter(StepBudget, perInstant: true);
        Drain(target, target, ref steps);
    }

    /// <summary>Runs work until the condition holds (true), or until there is none left below the ceiling (false).</summary>
    public bool RunUntil(Func<bool>? condition)
    {
        var steps = new StepCounter(StepBudget, perInstant: false);
        if (condition is null)
            Drain(Horizon, Stay, ref steps);
        while (condition?.Invoke() != true)
        {
            if (RunOne(Horizon, Stay, ref steps))
                continue;
            if (timeline.NextDue == Timeline.Never)
                RefuseEndOfCalendar();
            if (timeline.NextDue == Timeline.Never || !RunOne(Horizon, Horizon, ref steps))
                return condition?.Invoke() == true;
        }
        return true;
    }

    /// <summary>Work with a long period outlasts the calendar before it meets the budget, and must not pass for work that ended.</summary>
    public void RefuseEndOfCalendar()
    {
        if (timeline.CutOff is { } work)
        {
            throw new StepBudgetExceededException(
                $"The work does not end: {work.Name} went on to the end of the year 9999. {EndlessAdvice}.", work.Name);
        }
    }

    /// <summary>Runs the first work due by the limit. With none, moves the time to <paramref name="rest"/> and returns false.</summary>
    public bool RunOne(long limit, long rest, ref StepCounter steps)
    {
        var activity = Run?.Activity;
        if (!Fire(limit, rest, ref steps, activity))
            return steps.IsExhausted ? throw steps.Failure(timeline.Clock, EndlessAdvice) : false;
        activity?.Settle();
        return true;
    }

    /// <summary><see cref="RunOne"/> without waiting for what the callback starts. Also false when the counter is exhausted.</summary>
    public bool Fire(long limit, long rest, ref StepCounter steps, RunActivity? activity)
    {
        if (timeline.Take(limit, rest, ref steps) is not { } item)
            return false;
        var outer = SynchronizationContext.Current;
        _firingThread = Environment.CurrentManagedThreadId;
        try
        {
            if (activity is not null)
            {
                activity.NoteStep();
                SynchronizationContext.SetSynchronizationContext(new RunContext(activity));
            }
            steps.Note(item);
            item.Invoke();
            return true;
        }
        finally
        {
            SynchronizationContext.SetSynchronizationContext(outer);
            _firingThread = 0;
            timeline.EndStep();
        }
    }

    private void Drain(long limit, long rest, ref StepCounter steps)
    {
        while (Run is not null)
        {
            if (!RunOne(limit, rest, ref steps))
                return;
        }

        // The same, with the set-up taken out of the loop. Each tick of a streak is an instant of its own, so it needs no counting.
        timeline.StreakLimit = steps.IsPerInstant && timeline.Faults is null ? limit : 0;
        _firingThread = Environment.CurrentManagedThreadId;
        try
        {
            while (timeline.Take(limit, rest, ref steps) is { } item)
            {
                steps.Note(item);
                item.Invoke();
            }
        }
        finally
        {
            (_firingThread, timeline.StreakLimit) = (0, 0);
            timeline.EndStep();
        }
        if (steps.IsExhausted)
            throw steps.Failure(timeline.Clock, EndlessAdvice);
    }

    // Threads that advance at once take turns. But a callback that waits for the other thread would make that wait endless.
    private void WaitForTurn()
    {
        for (var before = timeline.Now; !_turn.TryEnter(StallTimeout); before = timeline.Now)
        {
            if (timeline.Now == before && !Debugger.IsAttached)
            {
                throw new InvalidOperationException(
                    $"Another thread is advancing the clock and has not moved it for {TimeText.Span(StallTimeout)}. " +
                    "A callback probably waits for this thread; advance from one thread only, or raise StallTimeout.");
            }
        }
    }

    public readonly struct Turn(Lock? turn, IDisposable? visit) : IDisposable
    {
        public void Dispose()
        {
            turn?.Exit();
            visit?.Dispose();
        }
    }
}
