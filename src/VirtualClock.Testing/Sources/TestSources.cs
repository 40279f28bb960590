using System.Reactive;
using System.Runtime.CompilerServices;
using System.Threading.Channels;
using Microsoft.Reactive.Testing;

namespace VirtualClock.Testing;

/// <summary>Observables that play recorded messages on a virtual clock, and log their subscriptions in ticks since its start.</summary>
public static class TestSources
{
    /// <inheritdoc cref="CreateHotObservable{T}(VirtualTimeClock, IEnumerable{Recorded{Notification{T}}})"/>
    public static ITestableObservable<T> CreateHotObservable<T>(this VirtualTimeClock clock, params Recorded<Notification<T>>[] messages) =>
        CreateHotObservable(clock, (IEnumerable<Recorded<Notification<T>>>)messages);

    /// <summary>A source that sends each message at its time on the clock, subscribed or not. Those in the past are ignored.</summary>
    public static ITestableObservable<T> CreateHotObservable<T>(
        this VirtualTimeClock clock, params IEnumerable<Recorded<Notification<T>>> messages) => new HotSource<T>(clock, messages);

    /// <inheritdoc cref="CreateColdObservable{T}(VirtualTimeClock, IEnumerable{Recorded{Notification{T}}})"/>
    public static ITestableObservable<T> CreateColdObservable<T>(
        this VirtualTimeClock clock, params Recorded<Notification<T>>[] messages) =>
        CreateColdObservable(clock, (IEnumerable<Recorded<Notification<T>>>)messages);

    /// <summary>A source that plays all messages to each subscriber, timed from the moment of subscribing.</summary>
    /// <exception cref="ArgumentException">A time is negative.</exception>
    public static ITestableObservable<T> CreateColdObservable<T>(
        this VirtualTimeClock clock, params IEnumerable<Recorded<Notification<T>>> messages) => new ColdSource<T>(clock, messages);

    /// <summary>A cold source that sends one value and completes, a given time after subscribing.</summary>
    public static ITestableObservable<T> CreateSuccess<T>(this VirtualTimeClock clock, T value, TimeSpan after = default) =>
        clock.CreateColdObservable<T>(
            new(after.Ticks, Notification.CreateOnNext(value)),
            new(after.Ticks, Notification.CreateOnCompleted<T>()));

    /// <summary>A cold source that fails, a given time after subscribing.</summary>
    public static ITestableObservable<T> CreateFailure<T>(this VirtualTimeClock clock, Exception error, TimeSpan after = default) =>
        clock.CreateColdObservable(ReactiveTest.OnError<T>(after.Ticks, error));

    /// <summary>A source that sends nothing and never ends.</summary>
    public static ITestableObservable<T> CreateNever<T>(this VirtualTimeClock clock) => clock.CreateColdObservable<T>();

    /// <summary>
    /// The source as an async sequence. Each enumeration subscribes at its first pull and unsubscribes when it is disposed. A value
    /// becomes ready at its time and waits to be pulled, so a slow consumer gets it late but loses nothing.
    /// </summary>
    public static IAsyncEnumerable<T> ToAsyncEnumerable<T>(this ITestableObservable<T> source)
    {
        ArgumentNullException.ThrowIfNull(source);
        return Enumerate(source, CancellationToken.None);
    }

    private static async IAsyncEnumerable<T> Enumerate<T>(IObservable<T> source, [EnumeratorCancellation] CancellationToken cancellation)
    {
        // The consumer goes on inside the clock's callback, so its times are exact even outside clock.Run.
        var ready = Channel.CreateUnbounded<Notification<T>>(new() { AllowSynchronousContinuations = true });
        using var wake = cancellation.Register(() => ready.Writer.TryComplete());
        using var subscription = source.Subscribe(Observer.ToObserver<T>(notification => ready.Writer.TryWrite(notification)));
        while (true)
        {
            await ready.Reader.WaitToReadAsync(CancellationToken.None).ConfigureAwait(false);
            cancellation.ThrowIfCancellationRequested();
            if (!ready.Reader.TryRead(out var next) || next.Kind == NotificationKind.OnCompleted)
                yield break;
            yield return next.Value; // Throws the error, if it is one.
        }
    }
}
