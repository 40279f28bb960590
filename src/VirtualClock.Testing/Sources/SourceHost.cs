using System.Reactive;
using System.Runtime.CompilerServices;

namespace VirtualClock.Testing;

/// <summary>The marble test as its sources see it. Thread-safe.</summary>
/// <param name="clock">The test's clock.</param>
/// <param name="contract">Is told of each subscription.</param>
/// <param name="beforeSending">Lets the test subscribe and unsubscribe ahead of a message at the same instant.</param>
/// <param name="stopsSpinning">Whether to fall silent for a stream that subscribes again and again while time stands still.</param>
internal sealed class SourceHost(VirtualTimeClock clock, ContractWatch contract, Action beforeSending, bool stopsSpinning)
{
    private const int MostInOneInstant = 2000;

    private readonly Lock _gate = new();
    private readonly Dictionary<Party, int> _subscriptionsNow = [];
    private TimeSpan _now;
    private int _sources;

    public bool WasSubscribedTo { get; private set; }

    /// <summary>Those for whom the sources have fallen silent.</summary>
    public HashSet<Party> Spinning { get; } = [];

    public int NumberSource() => Interlocked.Increment(ref _sources) - 1;

    public void BeforeSending() => beforeSending();

    /// <summary>The observer that a source is to send to, in place of its subscriber.</summary>
    public SourceLink<T> Link<T>(Func<string> source, IObserver<T> observer)
    {
        WasSubscribedTo = true;
        var subscriber = contract.Current;
        var target = stopsSpinning && Spins(subscriber) ? Observer.Create<T>(_ => { }, _ => { }) : observer;
        var link = new SourceLink<T>(source, subscriber, target, contract) { AlwaysActs = stopsSpinning };
        contract.Add(link);
        return link;
    }

    private bool Spins(Party subscriber)
    {
        lock (_gate)
        {
            if (_now != clock.Elapsed)
                _subscriptionsNow.Clear();
            _now = clock.Elapsed;
            var count = _subscriptionsNow[subscriber] = _subscriptionsNow.GetValueOrDefault(subscriber) + 1;
            if (count > MostInOneInstant || !RuntimeHelpers.TryEnsureSufficientExecutionStack())
                Spinning.Add(subscriber);
            return Spinning.Contains(subscriber);
        }
    }
}
