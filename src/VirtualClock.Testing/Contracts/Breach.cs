namespace VirtualClock.Testing;

/// <summary>How a stream broke a rule.</summary>
/// <param name="Rule">The rule, in words.</param>
/// <param name="Deed">What the stream did.</param>
/// <param name="Time">When, in a diagram's time.</param>
/// <param name="SignalsBefore">How many events had been recorded by then.</param>
internal sealed record Breach(string Rule, string Deed, long Time, int SignalsBefore)
{
    public const string SilentAfterEnd = "A stream sends nothing after its end.";
    public const string SilentAfterDisposal = "A stream sends nothing after it is unsubscribed.";
    public const string NoOverlap = "A stream never overlaps two calls to its observer.";
    public const string ThrowsNothing = "A stream throws nothing out of Subscribe, Dispose or a source's call. It sends errors to OnError.";
    public const string LetsGo = "A stream lets go of every source when it ends or is unsubscribed.";
    public const string LeavesNoTimer = "A stream leaves no timer when it ends or is unsubscribed.";
    public const string StopsWaiting = "A sequence stops waiting when its enumeration is cancelled or disposed.";

    /// <summary>What was thrown, if anything.</summary>
    public Exception? Error { get; init; }

    /// <summary>The event that broke the rule, if one did.</summary>
    public Signal? LateSignal { get; init; }
}
