using Shouldly;

namespace VirtualClock.Testing;

/// <summary>One run of a sweep's body: what it is to be given, and what came of it.</summary>
/// <param name="plan">The choices that are made already.</param>
/// <param name="generator">Draws the inputs. Without it, the plan's are played again.</param>
internal sealed class Trial(Scenario plan, ScenarioGenerator? generator = null)
{
    // A stream that spins is found a hundred times sooner than with a clock's own budget, which counts when shrinking meets it often.
    private const int StepBudget = 100_000;

    private readonly HashSet<ClaimKind> _failed = [];

    /// <summary>Whether this is the run that the user is shown, with its picture and its steps.</summary>
    public bool IsReported { get; init; }

    /// <inheritdoc cref="SweepTimers.PutsSourcesFirst"/>
    public bool PutsSourcesFirst { get; init; }

    /// <summary>Shuffles timers too, in place of the plan's order.</summary>
    public ClockFaults? Faults { get; init; }

    /// <summary>How many instants may pass after the sources are done, before an open stream counts as endless.</summary>
    public int InstantsBeforeLeaving { get; init; } = 24;

    public SweepTimers Timers => field ??= new SweepTimers
    {
        ShufflesTasks = plan.TaskOrder is not null,
        NamesTimers = IsReported,
        PutsSourcesFirst = PutsSourcesFirst,
    };

    public VirtualTimeClock Clock => field ??= NewClock();

    public List<Input> Inputs { get; } = [];

    /// <summary>The recordings of each <c>ToEqual</c>.</summary>
    public List<(Tape Stream, Tape Model)> Comparisons { get; } = [];

    /// <summary>The diagram's time at which streams were unsubscribed because they did not end.</summary>
    public long? LeftEndlessAt { get; set; }

    /// <summary>Whether the plan unsubscribed from a stream before its end.</summary>
    public bool HasLeftEarly { get; set; }

    /// <summary>Whether that left some of the body's expectations unjudged.</summary>
    public bool HasSkippedClaims { get; set; }

    public bool HasContract { get; private set; }

    public bool HasChecked { get; private set; }

    /// <summary>Whether the body subscribed to a source or took a generated span.</summary>
    public bool HasUsedInput { get; private set; }

    /// <summary>Whether the input made a stream subscribe for ever in one instant, as it does to a right Retry or Repeat.</summary>
    public bool IsSetAside { get; private set; }

    public Exception? Error { get; private set; }

    /// <summary>The scenario that plays this run again.</summary>
    public Scenario Played => new([.. Inputs.Select(input => input.Script)])
    {
        LeaveAt = HasLeftEarly ? plan.LeaveAt : _failed.Contains(ClaimKind.Whole) ? null : LeftEndlessAt,
        LeaveInValue = HasLeftEarly ? plan.LeaveInValue : null,
        TaskOrder = Clock.Timeline.Faults is { HasOrderedTasks: true } ? plan.TaskOrder : null,
    };

    /// <summary>Whether some expectations failed, and all of those are of these kinds.</summary>
    public bool FailedOnly(params ClaimKind[] kinds) => _failed.Count > 0 && _failed.IsSubsetOf(kinds);

    /// <summary>Called before the body.</summary>
    public void Prepare(Stage stage)
    {
        if (plan.LeaveAt is { } time)
            stage.UnsubscribeAt(time);
        if (plan.LeaveInValue is { } count)
            stage.UnsubscribeInOnNext(count);
    }

    /// <summary>Called when the test is over.</summary>
    public void Finish(Stage stage, Exception? error)
    {
        (HasContract, IsSetAside) = (stage.Contract.IsWanted, stage.Sources.Spinning.Count > 0);
        HasUsedInput = stage.Sources.WasSubscribedTo || Inputs.Exists(input => input.Script.Limits.Kind == InputKind.Time);
        Error = IsSetAside ? null : error;
        if (!IsSetAside)
            return;
        _failed.Clear();
        bool Spins(Tape tape) => stage.Sources.Spinning.Any(party => party.Tape == tape);
        if (Comparisons.Find(pair => Spins(pair.Stream) && !Spins(pair.Model) && !pair.Model.IsEmpty) is ({ } stream, var model))
        {
            Error = new ShouldAssertException(
                $"{stream.Subject} subscribes again and again while time stands still, but {model.Subject} does not.\n"
                    + "The sweep broke it off. In an ordinary test it goes on, and may overflow the stack.");
        }
    }

    public Input Choose(InputLimits limits, InputValues values, bool isFromBody)
    {
        lock (Inputs)
        {
            // A smaller input may lead the body to ask for other inputs than before.
            var script = generator?.Draw(limits)
                ?? (Inputs.Count < plan.Scripts.Length && plan.Scripts[Inputs.Count] is var planned && planned.Limits.Kind == limits.Kind
                    && planned with { Limits = limits } is { IsWithinLimits: true } fitting
                    ? fitting
                    : limits.Simplest);
            Inputs.Add(new Input(script, values, isFromBody));
            return Inputs[^1];
        }
    }

    public void NoteSpan(long span) => generator?.NoteSpan(span);

    /// <summary>Whether such an expectation must hold in this run, though the body did not ask to be unsubscribed early.</summary>
    public bool Judges(ClaimKind kind) => !HasLeftEarly || (kind == ClaimKind.Comparison && plan.LeaveAt is not null);

    public void NoteVerdicts(IEnumerable<(ClaimKind Kind, bool IsMet)> verdicts)
    {
        foreach (var (kind, isMet) in verdicts)
        {
            HasChecked |= kind != ClaimKind.Condition;
            if (!isMet)
                _failed.Add(kind);
        }
    }

    private VirtualTimeClock NewClock()
    {
        var clock = Faults is not null || (plan.TaskOrder is null && !PutsSourcesFirst)
            ? new VirtualTimeClock { Faults = Faults }
            : Timers.NewClock(plan.TaskOrder ?? 0);
        clock.StepBudget = StepBudget;
        return clock;
    }
}
