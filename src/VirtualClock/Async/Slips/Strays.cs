using System.Collections.Concurrent;
using System.Diagnostics;

namespace VirtualClock;

/// <summary>
/// The timers that a clock's runs have set elsewhere. A stall report names them. While a test watches, one that its stream set, and that
/// is still armed when virtual time passes its due time, is the sign of a forgotten clock. Thread-safe.
/// </summary>
internal sealed class Strays(VirtualTimeClock clock)
{
    private const int MostKept = 256;

    private static readonly AsyncLocal<bool> InStream = new();
    private static readonly ConcurrentDictionary<long, Stray> Suspected = [];

    private readonly Lock _gate = new();
    private readonly Queue<Stray> _latest = [];
    private readonly List<Stray> _suspects = [];
    private Func<bool>? _isWatched;
    private long _firstDue = Timeline.Never;
    private int _playing;

    /// <summary>The first stray to be blamed.</summary>
    public Stray? Blamed { get; private set; }

    public static void NoteFired(long id)
    {
        if (!Suspected.IsEmpty && Suspected.TryRemove(id, out var stray))
            stray.HasFired = stray.Clock.Strays._playing > 0 && !stray.Clock.Holds.Any;
    }

    /// <summary>What a real timer was set for, if it still waits and that can be seen.</summary>
    public static TimeSpan? ArmedFor(Timer timer) =>
        VirtualTimeClock.CanOrderWork && RuntimeInternals.ArmedTimers().TryGetValue(RuntimeInternals.IdOf(timer), out var wait)
            ? TimeSpan.FromMilliseconds(wait)
            : null;

    /// <summary>Blames strays until the result is disposed.</summary>
    /// <param name="isWatched">Whether anything still listens to the streams under test.</param>
    public IDisposable Watch(Func<bool> isWatched)
    {
        var outer = _isWatched;
        (_isWatched, Blamed) = (isWatched, outer is null ? null : Blamed);
        return System.Reactive.Disposables.Disposable.Create(() =>
        {
            lock (_gate)
            {
                if ((_isWatched = outer) is not null)
                    return;
                _suspects.ForEach(stray => Suspected.TryRemove(stray.Id, out _));
                _suspects.Clear();
                _firstDue = Timeline.Never;
            }
        });
    }

    /// <summary>Calls the code of the streams under test, as opposed to the test's own, which may set a real guard or heartbeat.</summary>
    public void InStreams(Action action)
    {
        var wasInStream = InStream.Value;
        InStream.Value = true;
        Interlocked.Increment(ref _playing);
        try
        {
            action();
        }
        finally
        {
            Interlocked.Decrement(ref _playing);
            InStream.Value = wasInStream;
        }
    }

    /// <summary>Called under a lock of the runtime's timers.</summary>
    public void NoteRealTimer(long id, TimeSpan wait) => Note(new Stray(clock, wait, new StackTrace()) { Id = id });

    /// <summary>Notes work that was queued on a clock with no run.</summary>
    public void NoteWork(WorkItem work, long wait)
    {
        // A run may well drive a second clock by hand, so this is kept cheap where no test watches.
        if (_isWatched is not null && _suspects.Count < MostKept)
            Note(new Stray(clock, new TimeSpan(Math.Max(wait, 0)), new StackTrace()) { Work = work });
    }

    /// <summary>The latest strays that are still armed.</summary>
    public Stray[] Waiting()
    {
        Stray[] latest;
        lock (_gate)
            latest = [.. _latest.Reverse().DistinctBy(stray => (stray.Id, stray.Work))];
        return [.. StillArmed(latest).Where(stray => !stray.IsProcesses).Reverse()];
    }

    /// <summary>Blames a suspect that was due before this time.</summary>
    public void Pass(long time)
    {
        if (time > Volatile.Read(ref _firstDue))
            BlameOverdue(time);
    }

    private static Stray[] StillArmed(Stray[] strays)
    {
        var armed = Tracking.Pool is not null && Array.Exists(strays, stray => stray.Work is null) ? RuntimeInternals.ArmedTimers() : [];
        return Array.FindAll(strays, stray => stray.Work is { } work ? work.Slot != WorkItem.NoSlot : armed.ContainsKey(stray.Id));
    }

    private void Note(Stray stray)
    {
        // A library suppresses the flow for a timer that is to outlive its caller.
        var isSuspect = _isWatched is not null && !clock.Holds.Any && !CurrentRun.IsLeft && !ExecutionContext.IsFlowSuppressed()
            && (InStream.Value || stray.IsOperators) && !stray.IsProcesses;
        if (isSuspect)
            stray.LookUpLines();
        lock (_gate)
        {
            _latest.Enqueue(stray);
            if (_latest.Count > MostKept)
                _latest.Dequeue();
            if (!isSuspect)
                return;
            _suspects.RemoveAll(earlier => (earlier.Id, earlier.Work) == (stray.Id, stray.Work) && !earlier.HasFired);
            _suspects.Add(stray);
            _firstDue = Math.Min(_firstDue, stray.Due);
            if (stray.Work is null)
                Suspected[stray.Id] = stray;
        }
    }

    private void BlameOverdue(long time)
    {
        Stray[] overdue;
        lock (_gate)
        {
            overdue = [.. _suspects.Where(stray => stray.Due < time)];
            _suspects.RemoveAll(stray => stray.Due < time);
            _firstDue = _suspects.Count == 0 ? Timeline.Never : _suspects.Min(stray => stray.Due);
        }

        // In this order, so that a timer which fires in between is seen one way or the other.
        if (Blamed is null && !clock.AllowRealTimers && _isWatched?.Invoke() == true)
            Blamed = StillArmed(overdue).FirstOrDefault() ?? Array.Find(overdue, stray => stray.HasFired);
        Array.ForEach(overdue, stray => Suspected.TryRemove(stray.Id, out _));
    }
}
