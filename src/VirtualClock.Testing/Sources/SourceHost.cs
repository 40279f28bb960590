using System.Reactive;
using System.Runtime.CompilerServices;

namespace VirtualClock.Testing;

/// <summary>The marble test as its sources see it. Thread-safe.</summary>
/// <param name="clock">The test's clock.</param>
/// <param name="contract">Is told of each subscription.</param>
/// <param name="beforeSending">Lets the test subscribe and unsubscribe ahead of a message at the same instant.</param>
/// <param name="limitsSubscriptions">Whether to break off a stream that subscribes again and again while time stands still.</param>
internal sealed class SourceHost(VirtualTimeClock clock, ContractWatch contract, Action beforeSending, bool limitsSubscriptions)
{
    private const int MostInOneInstant = 2000;

    private readonly Lock _gate = new();
    private int _sources;
    private (TimeSpan Time, int Subscriptions) _instant;

    public bool WasSubscribedTo { get; private set; }

    /// <summary>Whether a stream was broken off. From then on the sources are silent for new subscribers.</summary>
    public bool SawEndlessResubscribing { get; private set; }

    public int NumberSource() => Interlocked.Increment(ref _sources) - 1;

    public void BeforeSending() => beforeSending();

    /// <summary>The observer that a source is to send to, in place of its subscriber.</summary>
    public SourceLink<T> Link<T>(Func<string> source, IObserver<T> observer)
    {
        lock (_gate)
        {
            WasSubscribedTo = true;
            _instant = (clock.Elapsed, _instant.Time == clock.Elapsed ? _instant.Subscriptions + 1 : 1);
            SawEndlessResubscribing |= limitsSubscriptions
                && (_instant.Subscriptions > MostInOneInstant || !RuntimeHelpers.TryEnsureSufficientExecutionStack());
        }
        return contract.Link(source, SawEndlessResubscribing ? Observer.Create<T>(_ => { }, _ => { }) : observer);
    }
}
