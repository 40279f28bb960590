using System.Diagnostics;
using Shouldly;

namespace VirtualClock.Testing;

/// <summary>The elapsed ticks at which somebody began or ceased to listen, and when the clock's next work was due then.</summary>
internal readonly record struct Moment(long Time, long NextDue);

/// <summary>Dashes claim silence, which holds trivially for time when nobody listened. These are the cases that are surely slips.</summary>
internal static class Unwatched
{
    /// <summary>Whether a diagram is all dashes, and nothing was left to happen in its frames when the listening began.</summary>
    public static bool IsPast(Diagram diagram, Moment start, FrameGrid grid, long origin)
    {
        if (diagram.Marks.Count > 0 || diagram.Length <= 0)
            return false;
        var lastFrame = origin + grid.ToElapsed(Math.Max(diagram.Length - grid.Frame.Ticks, grid.Frame.Ticks));
        var end = origin + grid.ToElapsed(diagram.Length);
        return start.Time >= lastFrame && Math.Max(start.Time, start.NextDue) >= end;
    }

    /// <summary>The failure for a subscription that came after all that the test describes.</summary>
    /// <param name="subject">The user's expression for the stream.</param>
    /// <param name="time">When it was subscribed to.</param>
    /// <param name="end">The end of the diagram, if there is one.</param>
    /// <param name="call">What the test should do earlier.</param>
    public static ShouldAssertException Late(string subject, long time, long? end, string call) => Failure(
        subject,
        $"was not watched: it was subscribed to at {Durations.Say(time)}, when "
            + (end is { } length ? $"nothing was left of the diagram's {Durations.Say(length)}." : "the sources had sent everything."),
        $"To see those events, {call} before advancing the clock."
            + (end is null ? "" : " Diagrams count from time zero: for silence from now on, write a longer one or an empty one."));

    /// <summary>A failure if the clock still has work for the frames before an elapsed time.</summary>
    public static ShouldAssertException? NotYet(string subject, VirtualTimeClock clock, long end) =>
        clock.Timeline.NextDue is var due && due < end
            ? new ShouldAssertException(
                $"{subject} matches so far, but the diagram runs to {Durations.Say(end)} and the clock still has work for "
                + $"{Durations.Say(due)}. Advance the clock first, or shorten the diagram.")
            : null;

    /// <summary>A failure if a recorder matches a diagram only because it listened too late, too briefly or not yet.</summary>
    public static ShouldAssertException? By<T>(Recorder<T>? recorder, string subject, Diagram diagram, FrameGrid grid)
    {
        if (recorder?.VirtualClock is not { } clock)
            return null;
        var (origin, end, frame) = (grid.Origin, grid.Origin + diagram.Length, grid.Frame.Ticks);
        if (recorder.Start is { } start && IsPast(diagram, start, grid, origin))
            return Late(subject, start.Time, end, "subscribe the recorder");
        if (recorder.IsListening)
            return NotYet(subject, clock, end);

        // One that listened for whole frames and was then disposed may be there to show that disposing stops the stream.
        var since = Math.Max(recorder.Start?.Time ?? origin, origin);
        return recorder.Stop is { } stop && stop.Time - since < frame && end - since > frame && stop.NextDue < end
            ? Failure(
                subject,
                $"was not watched for one whole frame of {grid.Frame}: it was unsubscribed at {Durations.Say(stop.Time)}, but the diagram "
                    + $"runs to {Durations.Say(end)} and the clock had work for {Durations.Say(stop.NextDue)}.",
                "Unsubscribe later. Start does so at 1000 ticks: pass it disposed:, or use frames of TimeSpan.FromTicks(10).")
            : null;
    }

    private static ShouldAssertException Failure(string subject, string cause, string mend) =>
        new(new Figure(subject).Note(cause).Lines("at", UserCode.PlacesIn(new StackTrace(true)).Take(1)).Note(mend).ToString());
}
