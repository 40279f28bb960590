namespace VirtualClock.Testing;

/// <summary>What an expectation needs of the recordings, which tells a sweep when it may be judged.</summary>
internal enum ClaimKind
{
    /// <summary>A condition on the test itself, such as that each Expect is finished.</summary>
    Condition,

    /// <summary>It holds whenever the stream is unsubscribed.</summary>
    Contract,

    /// <summary>It holds if both streams are unsubscribed at one time.</summary>
    Comparison,

    /// <summary>It is about all that a stream or a source does.</summary>
    Whole,
}

/// <summary>An expectation that is judged once the clock has run.</summary>
/// <param name="Kind">What it needs of the recordings.</param>
/// <param name="Judge">Gives the verdict.</param>
/// <param name="IsUnfinished">For an expectation that has no length of its own: whether more time could change the verdict.</param>
internal sealed record Claim(ClaimKind Kind, Func<Verdict> Judge, Func<bool>? IsUnfinished)
{
    /// <summary>The verdict, if it had to be given before the end of the test.</summary>
    public Verdict? Settled { get; set; }
}
