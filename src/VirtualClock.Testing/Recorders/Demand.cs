namespace VirtualClock.Testing;

/// <summary>How fast a consumer pulls an async sequence: a first batch, then further batches with a pause before each.</summary>
public sealed record Demand
{
    /// <summary>Describes a consumer. <c>new Demand(2, 1, delay)</c> pulls two values, then pauses before each further one.</summary>
    /// <param name="initial">How many values it pulls at first.</param>
    /// <param name="later">How many in each further batch. With zero it stops pulling, and holds the sequence open.</param>
    /// <param name="delay">The pause between the last value of a batch and the first pull of the next.</param>
    /// <exception cref="ArgumentOutOfRangeException">An argument is negative.</exception>
    public Demand(long initial, long later = 0, TimeSpan delay = default)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(initial);
        ArgumentOutOfRangeException.ThrowIfNegative(later);
        ArgumentOutOfRangeException.ThrowIfLessThan(delay, TimeSpan.Zero);
        (Initial, Later, Delay) = (initial, later, delay);
    }

    /// <summary>How many values it pulls at first.</summary>
    public long Initial { get; }

    /// <summary>How many values it pulls in each further batch.</summary>
    public long Later { get; }

    /// <summary>The pause before each further batch.</summary>
    public TimeSpan Delay { get; }
}
