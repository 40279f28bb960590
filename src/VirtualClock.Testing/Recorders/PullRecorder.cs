namespace VirtualClock.Testing;

/// <summary>A recorder that pulls an async sequence, and logs its own side too. Disposing it cancels the enumeration.</summary>
/// <typeparam name="T">The type of the values.</typeparam>
public sealed class PullRecorder<T> : Recorder<T>
{
    private readonly Puller<T> _puller;

    internal PullRecorder(Puller<T> puller, VirtualTimeClock clock, string name)
        : base(clock, name)
    {
        _puller = puller;
        SubscribeNow(puller);
    }

    /// <summary>A snapshot of the elapsed times at which it asked for a value.</summary>
    public IReadOnlyList<TimeSpan> Pulls => _puller.Pulls;

    /// <summary>The elapsed time at which it cancelled the sequence; null if it has not, or if the sequence had ended.</summary>
    public TimeSpan? CancelledAt => _puller.CancelledAt;

    private protected override void Verify()
    {
        base.Verify();
        if (_puller.Failure is { } failure)
            throw failure;
    }
}
