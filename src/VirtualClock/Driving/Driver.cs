namespace VirtualClock;

/// <summary>Runs the timeline's work. Every way of advancing ends up here, one thread at a time.</summary>
internal sealed class Driver(Timeline timeline)
{
    /// <summary>As a resting time: stay at the last work that ran.</summary>
    public const long Stay = long.MinValue;

    public const string EndlessAdvice = "Dispose that work, advance by a fixed span, or set Ceiling";

    private readonly Lock _turn = new();
    private int _firingThread;

    public long StepBudget { get; set; } = 10_000_000;

    public long Ceiling { get; set; } = Timeline.Never;

    /// <summary>How far an advance without a target may go.</summary>
    public long Horizon => Math.Min(Math.Max(Ceiling, timeline.Now), timeline.End);

    public bool IsInCallback => _firingThread == Environment.CurrentManagedThreadId;

    /// <summary>Takes the right to advance, until the result is disposed.</summary>
    public Turn Begin()
    {
        if (IsInCallback)
        {
            throw new InvalidOperationException(
                "The clock cannot be advanced from inside one of its own callbacks. Schedule the rest as later work, or call Jump to " +
                "act as a slow callback. If this code follows an await that the clock completed, put the test inside clock.Run.");
        }
        _turn.Enter();
        return new Turn(this);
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
            if (timeline.NextDue == Timeline.Never || !RunOne(Horizon, Horizon, ref steps))
                return condition?.Invoke() == true;
        }
        return true;
    }

    /// <summary>Runs the first work due by the limit. With none, moves the time to <paramref name="rest"/> and returns false.</summary>
    public bool RunOne(long limit, long rest, ref StepCounter steps)
    {
        if (timeline.Take(limit, rest, ref steps) is not { } item)
            return steps.IsExhausted ? throw steps.Failure(timeline.Clock, EndlessAdvice) : false;
        _firingThread = Environment.CurrentManagedThreadId;
        try
        {
            steps.Note(item);
            item.Invoke();
            return true;
        }
        finally
        {
            _firingThread = 0;
            timeline.EndStep();
        }
    }

    // RunOne in a loop, with the set-up taken out of it.
    private void Drain(long limit, long rest, ref StepCounter steps)
    {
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
            _firingThread = 0;
            timeline.EndStep();
        }
        if (steps.IsExhausted)
            throw steps.Failure(timeline.Clock, EndlessAdvice);
    }

    public readonly struct Turn(Driver driver) : IDisposable
    {
        public void Dispose() => driver._turn.Exit();
    }
}
