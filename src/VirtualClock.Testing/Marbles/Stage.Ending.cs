namespace VirtualClock.Testing;

// How far the clock runs, and when the test leaves streams that have not ended.
internal sealed partial class Stage
{
    private const int InstantsPastCeiling = 10_000;
    private const int InstantsBeforeLeaving = 10_000;
    private const int InstantsForEachEvent = 4;

    private long _sourcesLength;
    private long _sourceEvents;
    private long _longestSpan;
    private int? _leaveInValue;
    private bool _judgesOnlyContract;

    /// <summary>Notes a source, whose events the clock must reach before a stream counts as endless.</summary>
    public void NoteSource(Diagram diagram)
    {
        lock (_gate)
        {
            _sourcesLength = Math.Min(_sourcesLength + Math.Max(diagram.Length, 0), Mark.MaxTime / 4);
            _sourceEvents += diagram.Marks.Count;
        }
    }

    /// <summary>Notes a span that the body uses, in a diagram's time.</summary>
    public void NoteSpan(long span) => _longestSpan = Math.Clamp(span, _longestSpan, Mark.MaxTime / 4);

    public void UnsubscribeAt(long time) => Cue(time, UnsubscribeAll);

    public void UnsubscribeInOnNext(int count)
    {
        _leaveInValue = count;
        RequireContract("UnsubscribeInOnNext counts the values of a stream that is to keep the contract");
    }

    public void JudgeOnlyContract()
    {
        _judgesOnlyContract = true;
        RequireContract("With contractOnly, the test checks nothing but the contract");
    }

    public void HoldToContract(Tape tape)
    {
        var values = tape.Snapshot().Signals.Count(signal => signal.Kind == System.Reactive.NotificationKind.OnNext);
        tape.OnValue = () =>
        {
            if (++values == _leaveInValue)
                UnsubscribeAll();
        };
        Contract.Hold(tape);

        // Inside Subscribe there was nothing to dispose yet.
        if (values >= _leaveInValue)
            UnsubscribeAll();
    }

    /// <summary>Runs the clock once the body has returned. Nothing else in a marble test moves it.</summary>
    public void RunOut()
    {
        Contract.NoteEndOfBody();
        if (Trial is null && !Contract.IsWanted)
            _lookout!.Play(null, quietFrom: TimeOf(_longestDiagram));
        else
            PlayUntilEndless();

        // Without a diagram to end it, the test claims to know its streams for all time.
        var known = Trial is null && !Contract.IsWanted ? Math.Max(TimeOf(_longestDiagram), clock.Elapsed.Ticks) : Mark.MaxTime;
        foreach (var tape in Tapes())
            _lookout!.Inspect(tape, known);
        if (clock.Ceiling is not null && clock.Timeline.NextDue != Timeline.Never)
            LookPastCeiling();
        if (!Contract.IsWanted || !Array.Exists(Tapes(), tape => tape.IsUnfinished))
            return;

        // Only the contract is about what happens when the test leaves.
        foreach (var claim in Claims().Where(claim => claim.Kind is ClaimKind.Whole or ClaimKind.Comparison && IsJudged(claim)))
            claim.Settled ??= claim.Judge();
        Array.ForEach(Tapes(), tape => tape.Dispose());
        PlayUntilEndless();
    }

    // Time is no measure of endlessness, since a rate limiter may work long after its source. So this counts instants.
    private void PlayUntilEndless()
    {
        var quietFrom = TimeOf(Math.Max(_longestDiagram, _sourcesLength + _longestSpan));
        var ceiling = Math.Min(clock.Ceiling?.Ticks ?? Timeline.Never, clock.Timeline.End);
        var (instants, quietInstants) = (0L, 0L);
        PlayThrough(clock.Elapsed.Ticks);
        while (clock.Timeline.NextDue is var due && due <= ceiling)
        {
            var isEndless = due > quietFrom
                && ++quietInstants > (Trial?.InstantsBeforeLeaving ?? InstantsBeforeLeaving) + InstantsForEachEvent * _sourceEvents;
            if (isEndless || ++instants > clock.StepBudget)
            {
                if (!Array.Exists(Tapes(), tape => tape.IsUnfinished))
                    return;
                LeaveEndless(Grid.ToDiagram(due - Origin));
                due = clock.Elapsed.Ticks;
            }
            PlayThrough(Math.Max(due, clock.Elapsed.Ticks));
        }
    }

    // Nothing happens until the next work is due, so leaving now is the same as a '!' at that time.
    private void LeaveEndless(long time)
    {
        Trial?.LeftEndlessAt = time;
        foreach (var tape in Tapes().Where(tape => tape.IsUnfinished))
        {
            tape.LeftAt = time;
            Unsubscribe(tape);
        }
    }

    private void PlayThrough(long instant)
    {
        _lookout!.Play(instant);
        Contract.Look();
    }

    private bool IsJudged(Claim claim) => claim.Kind is ClaimKind.Condition or ClaimKind.Contract
        || (!_judgesOnlyContract && Trial?.Judges(claim.Kind) != false);

    private void RequireContract(string reason) =>
        Require(() => Contract.IsWanted || Trial is not null ? null : new($"{reason}: call ToKeepContract on a stream."));

    private void UnsubscribeAll()
    {
        var unfinished = Array.FindAll(Tapes(), tape => tape.IsUnfinished);
        Trial?.HasLeftEarly |= unfinished.Length > 0;
        Array.ForEach(unfinished, Unsubscribe);
    }

    private void Unsubscribe(Tape tape)
    {
        _lookout!.Inspect(tape, clock.Elapsed.Ticks);
        tape.Dispose();
    }

    // Two streams that agree at the Ceiling may be endless twins or may differ later, and only running on can tell which.
    // Every other verdict is settled first, so it stays what it was at the Ceiling.
    private void LookPastCeiling()
    {
        var claims = Claims().FindAll(claim => claim.Kind != ClaimKind.Contract);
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

    private List<Claim> Claims()
    {
        lock (_gate)
            return [.. _claims];
    }
}
