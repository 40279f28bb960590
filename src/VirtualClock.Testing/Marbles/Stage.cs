using System.Diagnostics.CodeAnalysis;
using System.Reactive.Concurrency;
using System.Reactive.Disposables;
using Microsoft.Reactive.Testing;
using Shouldly;

namespace VirtualClock.Testing;

/// <summary>The machinery of one marble test: when streams are subscribed to, and what is checked at the end.</summary>
[SuppressMessage("Design", "CA1001", Justification = "Perform releases everything.")]
internal sealed class Stage(VirtualTimeClock clock, Frame frame, Album? album)
{
    private const int InstantsPastCeiling = 10_000;

    private readonly Lock _gate = new();
    private readonly List<Tape> _tapes = [];
    private readonly List<Claim> _claims = [];
    private readonly PriorityQueue<Action, (long Time, int Order)> _cues = new();
    private Lookout? _lookout;
    private int _cueCount;
    private long _longestDiagram;
    private bool _isOver;

    public VirtualTimeClock Clock => clock;

    public FrameGrid Grid { get; } = new(frame.Scale, clock.Now, clock.Zone);

    /// <summary>The clock's elapsed ticks at time zero.</summary>
    public long Origin { get; } = clock.Elapsed.Ticks;

    /// <summary>Collects the test's picture; null unless pictures are asked for.</summary>
    public Album? Album => album;

    /// <summary>Whether one of the test's sources has had an event.</summary>
    public bool HasSent { get; private set; }

    /// <summary>Begins to watch for slips, before the body. <see cref="Perform"/> ends it.</summary>
    public Stage Open()
    {
        _lookout = new Lookout(clock, () => Array.Exists(Tapes(), tape => tape.IsOpen));
        return this;
    }

    /// <summary>Notes how far the test claims to know its streams.</summary>
    public void NoteDiagram(Diagram diagram) => _longestDiagram = Math.Max(_longestDiagram, diagram.Length);

    /// <summary>Adds an expectation to judge once the clock has run.</summary>
    /// <param name="judge">Gives the verdict.</param>
    /// <param name="isUnfinished">For an expectation that has no length of its own: whether more time could change the verdict.</param>
    public void Check(Func<Verdict> judge, Func<bool>? isUnfinished = null) => Add(_claims, new Claim(judge, isUnfinished));

    /// <summary>Adds a condition that is drawn only if it fails.</summary>
    public void Require(Func<ShouldAssertException?> failure) => Check(() => new Verdict(failure(), null));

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
        {
            NoteDiagram(subscription!);
            Cue(span.Unsubscribe, () =>
            {
                _lookout!.Inspect(tape, clock.Elapsed.Ticks);
                tape.Dispose();
            });
        }
        if (startsNow)
            tape.Subscribe(stream);
        return tape;
    }

    /// <summary>Sources call it before they send, so that <c>^</c> and <c>!</c> go first.</summary>
    public void BeforeSending()
    {
        HasSent = true;
        RunCues();
    }

    /// <summary>A failure if the clock's ceiling left work undone before a diagram's time, or without one, any work.</summary>
    public ShouldAssertException? CheckReached(string subject, long? time) =>
        clock.Timeline.NextDue < (time is { } end ? TimeOf(end) : Timeline.Never)
            ? new ShouldAssertException(
                $"{subject} was not watched to its diagram's end: the clock stopped at its Ceiling. Raise it, or shorten the diagram.")
            : null;

    /// <summary>Runs the clock once the body has returned. Nothing else in a marble test moves it.</summary>
    public void RunOut()
    {
        _lookout!.Play(null, quietFrom: TimeOf(_longestDiagram));
        foreach (var tape in Tapes())
            _lookout.Inspect(tape, Math.Max(TimeOf(_longestDiagram), clock.Elapsed.Ticks));
        if (clock.Ceiling is not null && clock.Timeline.NextDue != Timeline.Never)
            LookPastCeiling();
    }

    /// <summary>Calls the test, then the checks, and unsubscribes from everything whatever happens.</summary>
    public void Perform(Action test)
    {
        using var cleanUp = Disposable.Create(() =>
        {
            Close();
            _lookout!.Dispose();
            _tapes.ForEach(tape => tape.Dispose());
        });
        List<Verdict> verdicts;
        try
        {
            test();
            Close();
            if (_tapes.Find(tape => tape.Overflow is not null)?.Overflow is { } overflow)
                throw overflow;
            verdicts = _claims.ConvertAll(claim => claim.Settled ?? claim.Judge());
            if (_lookout!.Failure(_tapes.Select(tape => tape.Subject)) is { } blind)
                verdicts.Insert(0, new Verdict(blind, null));
        }
        catch (Exception error) when (album is not null || error is StepBudgetExceededException)
        {
            Close();
            var picture = album?.SaveStopped(Grid, Origin, _tapes, error);
            if (error is not StepBudgetExceededException endless)
                throw;
            throw new StepBudgetExceededException($"{EndlessAdvice(endless)}{error.Message}{picture}", endless.BusiestWork, error);
        }
        Verdict.Deliver(verdicts, album?.Save(Grid, Origin, verdicts));
    }

    private string EndlessAdvice(StepBudgetExceededException error) => _tapes.Exists(tape => tape.Overflow == error) ? ""
        : _tapes.FindAll(tape => tape.IsOpen) is [_, ..] open
            ? $"{string.Join(" and ", open.Select(tape => tape.Subject))} did not end. If it is endless, {Tape.EndlessAdvice}.\n"
            : "Every expected stream has ended or was unsubscribed, but other work keeps the clock busy.\n";

    // Two streams that agree at the Ceiling may be endless twins or may differ later, and only running on can tell which.
    // Every other verdict is settled first, so it stays what it was at the Ceiling.
    private void LookPastCeiling()
    {
        List<Claim> claims;
        lock (_gate)
            claims = [.. _claims];
        var open = claims.FindAll(claim => claim.IsUnfinished?.Invoke() == true);
        if (open.Count == 0 || !claims.TrueForAll(claim => (claim.Settled = claim.Judge()).Failure is null))
            return;
        try
        {
            for (var i = 0; i < InstantsPastCeiling && open.Exists(claim => claim.IsUnfinished!()); i++)
            {
                if (clock.Timeline.NextDue is var due && due > clock.Timeline.End)
                    break;
                clock.Advance(new TimeSpan(Math.Max(due - clock.Elapsed.Ticks, 0)));
            }
            open.ForEach(claim => claim.Settled = null);
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            // The test set the Ceiling to leave this work out, so the verdicts at the Ceiling stand.
        }
    }

    private void RunCues()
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

    private Tape[] Tapes()
    {
        lock (_gate)
            return [.. _tapes];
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

    private sealed record Claim(Func<Verdict> Judge, Func<bool>? IsUnfinished)
    {
        public Verdict? Settled { get; set; }
    }
}
