namespace VirtualClock;

/// <summary>One run of a sweep's test, on a clock of its own.</summary>
/// <param name="Clock">That clock.</param>
/// <param name="Error">Null if the test passed.</param>
internal sealed record SweepRun(VirtualTimeClock Clock, Exception? Error)
{
    public FaultInjector Injector => Clock.Timeline.Faults!;

    public ClockFaults Faults => Injector.Faults;

    public ChoiceLog Log => Injector.Log;

    /// <summary>Whether it failed only when the StallTimeout had passed.</summary>
    public bool HasTimedOut =>
        Error is RunStalledException stall && !stall.Message.Contains(" is in a deadlock ", StringComparison.Ordinal);

    // A stall's message has its timeout, and a deadlock's has its time, which other orders change.
    private string Gist => Error is RunStalledException
        ? HasTimedOut ? "stall" : "deadlock"
        : string.Concat(Error!.Message.TrimStart().TakeWhile(symbol => symbol != '\n').Where(char.IsLetter));

    /// <summary>Whether it failed as another run did, but for the numbers in the message.</summary>
    public bool FailedLike(SweepRun other) => Error?.GetType() == other.Error!.GetType() && Gist == other.Gist;
}
