using System.Reactive.Concurrency;

namespace VirtualClock;

/// <summary>Rx's stopwatch over a provider's timestamps, which corrections of the wall clock do not move.</summary>
internal sealed class ProviderStopwatch(TimeProvider provider) : IStopwatch
{
    private readonly long _start = provider.GetTimestamp();

    public TimeSpan Elapsed => provider.TimestampFrequency == TimeSpan.TicksPerSecond
        ? new TimeSpan(provider.GetTimestamp() - _start)    // GetElapsedTime goes through a double, and loses ticks after 28 years
        : provider.GetElapsedTime(_start);
}
