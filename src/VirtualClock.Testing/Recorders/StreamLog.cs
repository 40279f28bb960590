using System.Reactive.Concurrency;
using System.Reactive.Disposables;
using System.Reactive.Linq;

namespace VirtualClock.Testing;

/// <summary>Prints what passes through a stream.</summary>
public static class StreamLog
{
    /// <summary>
    /// The same stream, which also writes a line with the time for each subscription, value, end and disposal. A second subscription
    /// is called <c>name#2</c>, and so on.
    /// </summary>
    /// <param name="stream">The stream to watch.</param>
    /// <param name="name">What to call it.</param>
    /// <param name="clock">Gives the times: since its start if it is virtual, otherwise since this call.</param>
    /// <param name="writer">Where to write; by default the console.</param>
    public static IObservable<T> Log<T>(this IObservable<T> stream, string name, IScheduler clock, TextWriter? writer = null)
    {
        ArgumentNullException.ThrowIfNull(stream);
        ArgumentNullException.ThrowIfNull(name);
        ArgumentNullException.ThrowIfNull(clock);
        var (now, subscriptions) = (Ticks.Of(clock), 0);
        return Observable.Create<T>(observer =>
        {
            var number = Interlocked.Increment(ref subscriptions);
            var label = number == 1 ? name : FormattableString.Invariant($"{name}#{number}");
            void Write(string what)
            {
                var target = writer ?? Console.Out;
                lock (target)
                    target.WriteLine($"{Durations.Say(now()),10}  {label}: {what}");
            }

            Write("subscribed");
            var subscription = stream
                .Do(value => Write(ValueText.Of(value)), error => Write($"failed with {ValueText.Of(error)}"), () => Write("completed"))
                .SubscribeSafe(observer);
            return StableCompositeDisposable.Create(Disposable.Create(() => Write("disposed")), subscription);
        });
    }
}
