namespace VirtualClock;

/// <summary>
/// <see cref="VirtualTimeClock.Run"/> made no progress for the <see cref="VirtualTimeClock.StallTimeout"/>, or is in a deadlock. The
/// message gives the likely cause, the threads that wait and the pending timers.
/// </summary>
public sealed class RunStalledException : TimeoutException
{
    internal RunStalledException(string message, Exception? inner)
        : base(message, inner)
    {
    }
}
