using System.Diagnostics.CodeAnalysis;
using System.Reactive.Disposables;
using Microsoft.Reactive.Testing;
using Shouldly;

namespace VirtualClock.Testing;

/// <summary>The machinery of one marble test: when streams are subscribed to, and what is checked at the end.</summary>
[SuppressMessage("Design", "CA1001", Justification = "Perform releases everything.")]
internal sealed partial class Stage(VirtualTimeClock clock, Frame frame, Album? album)
{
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

    /// <summary>Looks for what the streams leave behind.</summary>
    public ContractWatch Contract => field ??= new ContractWatch(clock, Tapes);

    /// <summary>What the test's sources report to.</summary>
    public SourceHost Sources => field ??= new SourceHost(clock, Contract, BeforeSending, stopsSpinning: Trial is not null);

    /// <summary>The run of a sweep that this test is, if it is one.</summary>
    public Trial? Trial { get; init; }

    /// <summary>Whether the body is at work, and not a stream or the clock.</summary>
    public bool IsInBody => Contract.Current == Party.Test;

    /// <summary>Begins to watch for slips, before the body. <see cref="Perform"/> ends it.</summary>
    public Stage Open()
    {
        _lookout = new Lookout(clock, () => Array.Exists(Tapes(), tape => tape.IsOpen));
        Contract.Begin();
        return this;
    }

    /// <summary>Notes how far the test claims to know its streams.</summary>
    public void NoteDiagram(Diagram diagram) => _longestDiagram = Math.Max(_longestDiagram, diagram.Length);

    /// <summary>Adds an expectation to judge once the clock has run.</summary>
    /// <param name="kind">What it needs of the recordings.</param>
    /// <param name="judge">Gives the verdict.</param>
    /// <param name="isUnfinished">For an expectation that has no length of its own: whether more time could change the verdict.</param>
    public void Check(ClaimKind kind, Func<Verdict> judge, Func<bool>? isUnfinished = null) =>
        Add(_claims, new Claim(kind, judge, isUnfinished));

    /// <summary>Adds a condition that is drawn only if it fails.</summary>
    public void Require(Func<ShouldAssertException?> failure) => Check(ClaimKind.Condition, () => new Verdict(failure(), null));

    /// <summary>An async sequence as a stream to record.</summary>
    public IObservable<T> Pull<T>(IAsyncEnumerable<T> sequence, Demand? demand)
    {
        var puller = new Puller<T>(sequence, clock, demand);
        Require(() => puller.Failure);
        return puller;
    }

    /// <exception cref="MarbleFormatException">The clock is past one of the diagram's marks.</exception>
    public void RefusePast(Diagram? subscription)
    {
        if (subscription?.Marks.Where(mark => TimeOf(mark.Time) < clock.Elapsed.Ticks).ToList() is [var missed, ..])
        {
            throw subscription.ErrorAt(
                missed,
                $"This time has passed: the test is at {Durations.Say(clock.Elapsed.Ticks - Origin)}. Call Expect before advancing.");
        }
    }

    /// <summary>Records a stream for the span of a subscription diagram, or from now on if there is none.</summary>
    public Tape Record<T>(IObservable<T> stream, string subject, Diagram? subscription, bool mayComeUnderContract = false)
    {
        var span = subscription is null ? new Subscription(0) : SubscriptionReport.Span(subscription);
        var tape = new Tape(subject, clock, Grid, Origin);
        Add(_tapes, tape);
        RefusePast(subscription);

        // The end is queued before subscribing, so it comes ahead of whatever the stream queues for that instant.
        var startsNow = TimeOf(span.Subscribe) <= clock.Elapsed.Ticks;
        if (!startsNow)
            Cue(span.Subscribe, () => Contract.Subscribe(tape, stream));
        if (span.Unsubscribe != Subscription.Infinite)
        {
            NoteDiagram(subscription!);
            Cue(span.Unsubscribe, () => Unsubscribe(tape));
        }
        if (startsNow)
        {
            tape.IsUnderContract = mayComeUnderContract;
            Contract.Subscribe(tape, stream);
            tape.IsUnderContract = false;
        }
        return tape;
    }

    /// <summary>A failure if the clock's ceiling left work undone before a diagram's time, or without one, any work.</summary>
    public ShouldAssertException? CheckReached(string subject, long? time) =>
        clock.Timeline.NextDue < (time is { } end ? TimeOf(end) : Timeline.Never)
            ? new ShouldAssertException(
                $"{subject} was not watched to its diagram's end: the clock stopped at its Ceiling. Raise it, or shorten the diagram.")
            : null;

    /// <summary>Calls the test, then the checks, and unsubscribes from everything whatever happens.</summary>
    public void Perform(Action test)
    {
        using var cleanUp = Disposable.Create(() =>
        {
            Close();
            _lookout!.Dispose();
            Contract.End();
            _tapes.ForEach(tape => tape.Dispose());
        });
        List<Verdict> verdicts;
        try
        {
            test();
            Close();
            if (_tapes.Find(tape => tape.Overflow is not null)?.Overflow is { } overflow)
                throw overflow;
            var claims = _claims.FindAll(IsJudged);
            verdicts = claims.ConvertAll(claim => claim.Settled ?? claim.Judge());
            Trial?.HasSkippedClaims = claims.Count < _claims.Count;
            Trial?.NoteVerdicts(claims.Zip(verdicts, (claim, verdict) => (claim.Kind, verdict.Failure is null)));
            if (_lookout!.Failure(_tapes.Select(tape => tape.Subject)) is { } blind)
            {
                verdicts.Insert(0, new Verdict(blind, null));
                Trial?.NoteVerdicts([(ClaimKind.Condition, false)]);
            }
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

    // Sources call it before they send, so that '^' and '!' go first.
    private void BeforeSending()
    {
        HasSent = true;
        RunCues();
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
        new TestWork(RunCues, TestWork.OfMarbleTest).QueueAt(clock, TimeOf(time));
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
