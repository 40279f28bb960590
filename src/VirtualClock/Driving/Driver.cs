using System.Diagnostics;
using System.Reactive.Disposables;
using VirtualClock.Schedules;

namespace VirtualClock;

/// <summary>Runs the timeline's work. Every way of advancing ends up here, one thread at a time.</summary>
internal sealed class Driver(Timeline timeline)
{
    /// <summary>As a resting time: stay at the last work that ran.</summary>
    public const long Stay = long.MinValue;

    private const string EndlessAdvice = "Dispose that work, advance by a fixed span, or set Ceiling";

    // The budget would take minutes where steps resume async code, so those have one of their own. One that hands the turn to another
    // thread and back counts for more.
    private const int QuietAsyncBudget = 300_000;
    private const int HandOverCost = 10;

    public static readonly TimeSpan DefaultStallTimeout = TimeSpan.FromSeconds(5);

    private readonly Lock _turn = new();
    private SuspendedCallbacks? _suspended;
    private (WorkItem? Item, int Step) _firing;
    private int _firingThread;
    private bool _isBudgetSet;
    private bool _hasCutShort;

    public long StepBudget { get; set => (field, _isBudgetSet) = (value, true); } = 10_000_000;

    /// <summary>The budget of an async run. Its steps cost a hundred times as much, so ten million would feel like a hang.</summary>
    public long RunBudget => _isBudgetSet ? StepBudget : 1_000_000;

    public long Ceiling { get; set; } = Timeline.Never;

    /// <summary>How far an advance without a target may go.</summary>
    public long Horizon => Math.Min(Math.Max(Ceiling, timeline.Now), timeline.End);

    public TimeSpan StallTimeout { get; set; } = DefaultStallTimeout;

    /// <summary>The async run in progress. While there is one, it decides whose turn it is.</summary>
    public AsyncRun? Run { get => Volatile.Read(ref field); set => Volatile.Write(ref field, value); }

    /// <summary>The synchronous test that <see cref="Run"/> serves, if it serves one.</summary>
    public PlainRun? Plain { get; set; }

    public Heartbeats Heartbeats => field ??= new(timeline);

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
        if (Run is not { } run)
            return Begin();
        var visit = TrackedThread.Current.Visit(run.Turns);
        try
        {
            Settle(run);
            return new Turn(null, visit);
        }
        catch
        {
            visit?.Dispose();
            throw;
        }
    }

    /// <summary>
    /// Advances for a test that watches streams, as a run does by itself: time stands still during a hold that the test has taken.
    /// </summary>
    /// <param name="target">Where to end; null to go on while there is work below the ceiling.</param>
    /// <param name="earlierHolds">How many holds had been taken before the test, and are not its business.</param>
    /// <param name="quietFrom">The time after which no diagram shows anything, so that endless async work may be cut short.</param>
    public void Play(long? target, long earlierHolds, long quietFrom = Timeline.Never)
    {
        using var turn = Begin();
        var tracksOrigins = timeline.Clock.TrackOrigins;
        try
        {
            PlayInRun(target, earlierHolds, quietFrom);
        }
        finally
        {
            if (timeline.Clock.TrackOrigins != tracksOrigins && _hasCutShort)
                (timeline.Clock.TrackOrigins, _hasCutShort) = (tracksOrigins, false);
        }
        if (target is null)
            RunUntil(null);
        else
            AdvanceTo(target.Value);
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
        var run = Run;
        if (!Fire(limit, rest, ref steps, run))
            return steps.IsExhausted ? throw steps.Failure(timeline.Clock, EndlessAdvice) : false;
        if (run is not null)
            Settle(run);
        return true;
    }

    /// <summary><see cref="RunOne"/> without waiting for what the callback starts. Also false when the counter is exhausted.</summary>
    public bool Fire(long limit, long rest, ref StepCounter steps, AsyncRun? run)
    {
        if (run is not null)
            Heartbeats.BeforeStep(limit);
        var item = timeline.Take(limit, rest, ref steps);
        run?.Clock.Strays.Pass(timeline.Now);
        if (item is null)
            return false;
        if (_suspended?.TryHoldBack(item) == true)
            return true;
        var outer = SynchronizationContext.Current;
        _firingThread = Environment.CurrentManagedThreadId;
        try
        {
            if (run is not null)
            {
                run.Steps++;
                Heartbeats.OnStep(item);
                _firing = (item, timeline.RunStep = unchecked(timeline.RunStep + 1));
                if (run.PlainBody is null)
                    SynchronizationContext.SetSynchronizationContext(new RunContext(run.Turns));
                timeline.Faults?.NoteFired(item);
            }
            steps.Note(item);
            item.Invoke();
            return true;
        }
        finally
        {
            SynchronizationContext.SetSynchronizationContext(outer);
            if (IsInCallback)
                (_firingThread, _firing) = (0, default);
            timeline.EndStep();
            if (SuspendedCallbacks.IsSchedulers(item))
                _suspended?.LetGo();
        }
    }

    /// <summary>If the caller is a callback, lets the clock go on without it until the result is disposed.</summary>
    public IDisposable? SuspendCallback(Wait wait)
    {
        if (!IsInCallback || _firing is not (Item: { } item, _))
            return null;
        var (firing, run) = (_firing, Run);
        (_firingThread, _firing) = (0, default);
        timeline.EndStep();
        if (SuspendedCallbacks.IsSchedulers(item))
            (_suspended ??= new(timeline)).Add(firing.Step, wait.Kind == WaitKind.Sleep);
        return Disposable.Create(() =>
        {
            _suspended?.Remove(firing.Step);
            if (Run == run)
                (_firingThread, _firing) = (Environment.CurrentManagedThreadId, firing);
        });
    }

    public void EndRun() => Interlocked.Exchange(ref _suspended, null)?.LetGo(isRunOver: true);

    private static void Settle(AsyncRun run, Func<bool>? condition = null)
    {
        // An advance that began before the run did is no part of it.
        if (TrackedThread.Current.PieceOf(run.Turns) is { } piece)
            run.Turns.Settle(piece, condition);
    }

    private void PlayInRun(long? target, long earlierHolds, long quietFrom)
    {
        var holds = timeline.Clock.Holds;
        var steps = new StepCounter(StepBudget, perInstant: target is not null);
        var (thread, asyncCost) = (TrackedThread.Current, 0);
        while (Run is { } run)
        {
            var (isHeld, finished, resumed) = (holds.AnyAfter(earlierHolds), run.Turns.Finished, thread.StepsBegun);
            if (!RunOne(isHeld ? timeline.Now : target ?? Horizon, isHeld ? Stay : target ?? Stay, ref steps))
            {
                if (!isHeld)
                    break;
                Settle(run, () => !holds.AnyAfter(earlierHolds) || run.HasWorkDueNow);
            }
            else if (timeline.Now > quietFrom && !_isBudgetSet)
            {
                asyncCost += run.Turns.Finished != finished ? HandOverCost : thread.StepsBegun != resumed ? 1 : 0;
                if (asyncCost <= QuietAsyncBudget)
                    continue;

                // Every await is just Task.Delay to the clock, so the last steps record who set it.
                timeline.Clock.TrackOrigins = _hasCutShort = true;
                steps.CutShort();
            }
        }
    }

    private void Drain(long limit, long rest, ref StepCounter steps)
    {
        while (Run is not null)
        {
            if (!RunOne(limit, rest, ref steps))
                return;
        }

        // The same, with the set-up taken out of the loop.
        _firingThread = Environment.CurrentManagedThreadId;
        var context = default(SharedContext);
        try
        {
            while (timeline.Take(limit, rest, ref steps) is { } item)
            {
                steps.Note(item);
                context.Invoke(item);
            }
        }
        finally
        {
            context.PutBack();
            _firingThread = 0;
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
