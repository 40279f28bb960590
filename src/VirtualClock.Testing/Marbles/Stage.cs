using System.Reactive.Concurrency;
using System.Reactive.Disposables;
using Microsoft.Reactive.Testing;
using Shouldly;

namespace VirtualClock.Testing;

/// <summary>The machinery of one marble test: when streams are subscribed to, and what is checked at the end.</summary>
internal sealed class Stage(VirtualTimeClock clock, Frame frame)
{
    private readonly Lock _gate = new();
    private readonly List<Tape> _tapes = [];
    private readonly List<Func<ShouldAssertException?>> _checks = [];
    private readonly PriorityQueue<Action, (long Time, int Order)> _cues = new();
    private int _cueCount;
    private bool _isOver;

    public VirtualTimeClock Clock => clock;

    public FrameGrid Grid { get; } = new(frame, clock.Now, clock.Zone);

    /// <summary>The clock's elapsed ticks at time zero.</summary>
    public long Origin { get; } = clock.Elapsed.Ticks;

    /// <summary>Adds something to check once the clock has run.</summary>
    public void Check(Func<ShouldAssertException?> check) => Add(_checks, check);

    /// <summary>Records a stream for the span of a subscription diagram, or from now on if there is none.</summary>
    public Tape Record<T>(IObservable<T> stream, string subject, Diagram? subscription)
    {
        var span = subscription is null ? new Subscription(0) : SubscriptionReport.Span(subscription);
        var tape = new Tape(subject, clock, Grid, Origin);
        Add(_tapes, tape);
        if (subscription?.Marks.Where(mark => TimeOf(mark.Time) < clock.Elapsed.Ticks).ToList() is [var missed, ..])
        {
            throw subscription.ErrorAt(
                missed,
                $"This time has passed: the test is at {Durations.Say(clock.Elapsed.Ticks - Origin)}. Call Expect before advancing.");
        }

        // The end is queued before subscribing, so it comes ahead of whatever the stream queues for that instant.
        var startsNow = TimeOf(span.Subscribe) <= clock.Elapsed.Ticks;
        if (!startsNow)
            Cue(span.Subscribe, () => tape.Subscribe(stream));
        if (span.Unsubscribe != Subscription.Infinite)
            Cue(span.Unsubscribe, tape.Dispose);
        if (startsNow)
            tape.Subscribe(stream);
        return tape;
    }

    /// <summary>Subscribes and unsubscribes as is due. Sources call it before they send, so that <c>^</c> and <c>!</c> go first.</summary>
    public void RunCues()
    {
        while (true)
        {
            Action? cue;
            lock (_gate)
            {
                if (!_cues.TryPeek(out cue, out var due) || due.Time > clock.Elapsed.Ticks)
                    return;
                _cues.Dequeue();
            }
            cue();
        }
    }

    /// <summary>A failure if the clock's ceiling kept it from reaching the end of a diagram, whose last frames would pass unseen.</summary>
    public ShouldAssertException? CheckReached(string subject, Diagram diagram) =>
        clock.Timeline.NextDue < TimeOf(diagram.Length) && diagram.Marks is not [.., { IsEnd: true }]
            ? new ShouldAssertException(
                $"{subject} was not watched to its diagram's end: the clock stopped at its Ceiling. Raise it, or shorten the diagram.")
            : null;

    /// <summary>Calls the test, then the checks, and unsubscribes from everything whatever happens.</summary>
    public void Perform(Action test)
    {
        using var cleanUp = Disposable.Create(() =>
        {
            Close();
            _tapes.ForEach(tape => tape.Dispose());
        });
        try
        {
            test();
        }
        catch (StepBudgetExceededException error) when (!_tapes.Exists(tape => tape.Overflow == error))
        {
            var advice = _tapes.FindAll(tape => tape.IsOpen) is [_, ..] open
                ? $"{string.Join(" and ", open.Select(tape => tape.Subject))} did not end. If it is endless, {Tape.EndlessAdvice}."
                : "Every expected stream has ended or was unsubscribed, but other work keeps the clock busy.";
            throw new StepBudgetExceededException($"{advice}\n{error.Message}", error.BusiestWork, error);
        }
        Close();
        var failures = _checks.Select(check => check()).OfType<ShouldAssertException>().ToList();
        if (failures is [var first, ..])
        {
            throw failures.Count == 1 ? first : new ShouldAssertException(
                string.Join("\n\n", failures.Select(failure => failure.Message)),
                failures.Select(failure => failure.InnerException).FirstOrDefault(inner => inner is not null));
        }
    }

    private long TimeOf(long time) => Origin + Grid.ToElapsed(time);

    private void Cue(long time, Action action)
    {
        lock (_gate)
            _cues.Enqueue(action, (TimeOf(time), _cueCount++));
        clock.Scheduler.ScheduleAbsolute(TimeOf(time), RunCues);
    }

    private void Close()
    {
        lock (_gate)
            _isOver = true;
    }

    private void Add<T>(List<T> list, T item)
    {
        lock (_gate)
        {
            if (_isOver)
                throw new InvalidOperationException("This marble test is over, so nothing would check this. State it in the body.");
            list.Add(item);
        }
    }
}
