namespace VirtualClock.Testing;

/// <summary>Finds the subscriptions and timers that streams under contract leave behind.</summary>
/// <remarks>
/// Streams may share a subscription, so it looks only when none of the test's streams is open, at the end of that instant. The clock does
/// not say who set a timer, so timers count only while the test has none of its own.
/// </remarks>
/// <param name="clock">The test's clock.</param>
/// <param name="tapes">Gives all of the test's recordings.</param>
internal sealed class ContractWatch(VirtualTimeClock clock, Func<Tape[]> tapes)
{
    private const int FewLinks = 64;

    private readonly Lock _gate = new();
    private readonly List<SourceLink> _links = [];
    private readonly List<Func<bool>> _areCleaningUp = [];
    private readonly List<Action> _sequenceChecks = [];
    private Action? _onTimer;
    private int _pruneAt = FewLinks;
    private bool _isBodyRunning = true;
    private bool _testHasTimers;
    private bool _hasLooked;

    /// <summary>Whether any stream is to keep the contract.</summary>
    public bool IsWanted { get; private set; }

    /// <summary>On whose behalf the calling code runs.</summary>
    public Party Current => Party.Current ?? (_isBodyRunning ? Party.Test : Party.Unknown);

    public void Begin()
    {
        _testHasTimers = clock.Timeline.NextDue != Timeline.Never;
        clock.Timeline.Changed += NoteTimer;
    }

    public void NoteEndOfBody()
    {
        _isBodyRunning = false;
        if (IsWanted)
            _testHasTimers = _testHasTimers && FirstTimer() is not null;
        else
            clock.Timeline.Changed -= NoteTimer;
    }

    public void End() => clock.Timeline.Changed -= NoteTimer;

    /// <summary>Subscribes a recording, so that all that follows from it is its stream's doing.</summary>
    public void Subscribe<T>(Tape tape, IObservable<T> stream)
    {
        // A delay that the body has awaited is over.
        _testHasTimers = _testHasTimers && clock.Timeline.NextDue != Timeline.Never;
        using var acting = new Party(tape).Act();
        tape.Subscribe(stream);
    }

    public void Hold(Tape tape) => (IsWanted, tape.IsUnderContract) = (true, true);

    /// <summary>Adds the rules that only an async sequence has.</summary>
    public void Follow<T>(Tape tape, Puller<T> puller)
    {
        puller.BreaksWithoutCancelling = true;

        // A cancelled iterator runs its finally blocks inside MoveNextAsync. A timer set since then tells those from a deaf wait.
        var hasSetTimer = false;
        _onTimer += () => hasSetTimer |= puller.IsStuck;
        _areCleaningUp.Add(() => (puller.IsDisposing || (puller.IsStuck && hasSetTimer)) && clock.Timeline.NextDue != Timeline.Never);
        _sequenceChecks.Add(() =>
        {
            if (puller.StartError is { } error)
                tape.Catches(error, "GetAsyncEnumerator");
            if (puller.IsStuck || puller.IsDisposing)
                tape.Blame(Breach.StopsWaiting, $"the test has left it, but {(puller.IsStuck ? "MoveNext" : "Dispose")}Async still waits");
        });
    }

    public void Add(SourceLink link)
    {
        lock (_gate)
        {
            if (_links.Count >= _pruneAt)
            {
                _links.RemoveAll(other => other.IsOver);
                _pruneAt = 2 * _links.Count + FewLinks;
            }
            _links.Add(link);
        }
    }

    /// <summary>The recording of the stream that answers for what a party does, if that stream is to keep the contract.</summary>
    public Tape? Answerable(Party party) => !IsWanted ? null
        : party.Tape is { } own ? own.IsUnderContract ? own : null
        : party == Party.Unknown && !_testHasTimers ? Array.Find(tapes(), tape => tape.IsUnderContract)
        : null;

    /// <summary>Called at the end of each instant, since an operator may unsubscribe through its scheduler or in a task.</summary>
    public void Look()
    {
        if (!IsWanted || _hasLooked)
            return;
        var all = tapes();
        if (Array.Exists(all, tape => tape.IsUnfinished) || _areCleaningUp.Exists(isCleaningUp => isCleaningUp()))
            return;
        _hasLooked = true;
        _sequenceChecks.ForEach(check => check());
        var doubt = all.Length > 1 ? "\n(unless that belongs to another stream of this test)" : "";
        SourceLink[] links;
        lock (_gate)
            links = [.. _links.Where(link => !link.IsOver)];
        foreach (var link in links)
        {
            var (owner, aside) = (Answerable(link.Subscriber), link.Subscriber == Party.Unknown ? doubt : "");
            owner?.Blame(Breach.LetsGo, $"{Parting(owner)}, but it is still subscribed to {link.Source}{aside}");
        }
        if (Answerable(Party.Unknown) is { } suspect && FirstTimer() is { } timer)
        {
            var due = timer.Period is { } period ? $"every {Durations.Say(period.Ticks)}" : $"in {Durations.Say(timer.DueIn.Ticks)}";
            suspect.Blame(Breach.LeavesNoTimer, $"{Parting(suspect)}, but {timer.Name} is still due {due}{doubt}");
        }
    }

    private static string Parting(Tape tape) => tape.LeftAt is null ? "it has ended" : "it was unsubscribed";

    private PendingWork? FirstTimer() =>
        clock.Timeline.NextDue == Timeline.Never ? null : clock.Pending.FirstOrDefault(work => work.Name != TestWork.OfMarbleTest);

    private void NoteTimer()
    {
        if (TestWork.BeingQueued?.Name == TestWork.OfMarbleTest)
            return;
        _testHasTimers |= Current == Party.Test;
        _onTimer?.Invoke();
    }
}
