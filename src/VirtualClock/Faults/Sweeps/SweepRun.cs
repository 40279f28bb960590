namespace VirtualClock;

/// <summary>One run of a sweep's test, on a clock of its own.</summary>
/// <param name="Clock">That clock.</param>
/// <param name="Error">Null if the test passed.</param>
internal sealed record SweepRun(VirtualTimeClock Clock, Exception? Error)
{
    public FaultInjector Injector => Clock.Timeline.Faults!;

    public ClockFaults Faults => Injector.Faults;

    public ChoiceLog Log => Injector.Log;

    /// <summary>Whether it failed as another run did, but for the numbers in the message.</summary>
    public bool FailedLike(SweepRun other) => Error?.GetType() == other.Error!.GetType() && Gist(Error) == Gist(other.Error);

    private static string Gist(Exception error) => error is RunStalledException
        ? error.Message.Contains("deadlock", StringComparison.Ordinal).ToString()
        : string.Concat(error.Message.TrimStart().TakeWhile(symbol => symbol != '\n').Where(char.IsLetter));
}
