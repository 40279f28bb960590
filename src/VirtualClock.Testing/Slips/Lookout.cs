using System.Diagnostics;
using Shouldly;

namespace VirtualClock.Testing;

/// <summary>Moves the clock for a test that listens to streams, and finds those that wait where the clock does not reach.</summary>
internal sealed class Lookout : IDisposable
{
    private readonly VirtualTimeClock _clock;
    private readonly long _earlierHolds;
    private readonly IDisposable _watch;
    private (string? Subject, string? Blame) _hidden;

    /// <param name="clock">The test's clock.</param>
    /// <param name="isListening">Whether any stream is still listened to.</param>
    public Lookout(VirtualTimeClock clock, Func<bool> isListening) =>
        (_clock, _earlierHolds, _watch) = (clock, clock.Holds.Taken, clock.Strays.Watch(isListening));

    /// <summary>Why the test could not see what its streams do, or null.</summary>
    /// <param name="subjects">The expressions of the streams. The one that mentions the operator is named.</param>
    public ShouldAssertException? Failure(params IEnumerable<string> subjects)
    {
        if (_clock.Strays.Blamed is not { } stray)
            return _hidden.Blame is null ? null : Blame(_hidden.Subject, _hidden.Blame);
        var subject = subjects.FirstOrDefault(each => each.Contains(stray.Name.Split('.')[^1], StringComparison.Ordinal));
        return Blame(subject, stray.Reason, stray.Place);
    }

    /// <inheritdoc cref="Driver.Play"/>
    public void Play(long? target, long quietFrom = Timeline.Never) =>
        _clock.Strays.InStreams(() => _clock.Driver.Play(target, _earlierHolds, quietFrom));

    /// <summary>Checks a tape that is about to stop, though the test claims to know it up to an elapsed time.</summary>
    public void Inspect(Tape tape, long end)
    {
        if (!tape.IsOpen || tape.Start is not { } start)
            return;
        _clock.Strays.Pass(end);
        var wasHeld = _clock.Holds.Taken != _earlierHolds;
        var blame = wasHeld ? null : HiddenWaits.Find(tape.Subscriptions, _clock, new TimeSpan(end - start.Time), withTimers: false)
            ?? (tape.IsEmpty && !_clock.AllowRealTimers ? HiddenWaits.FindThread(tape.Subscriptions) : null);
        if (_hidden.Blame is null)
            _hidden = (tape.Subject, blame);
    }

    /// <summary>A schedule on another clock may have ended there, and then has no timer to show for it.</summary>
    public static ShouldAssertException? WrongClock(object stream, VirtualTimeClock clock, string subject) =>
        stream is ScheduleObservable schedule && schedule.IsOnAnotherClockThan(clock) && !clock.AllowRealTimers
            ? Blame(subject, "The schedule is observed on another clock than the one that this test moves. Pass one clock to both.")
            : null;

    // An operator sets its timer far from the user's code, and then the test's own line must do.
    public static ShouldAssertException Blame(string? subject, string blame, string? place = null) => new(
        (subject is null ? "" : $"{subject}\n") + blame + Stray.At(place ?? UserCode.PlaceIn(new StackTrace(true))));

    public void Dispose() => _watch.Dispose();
}
