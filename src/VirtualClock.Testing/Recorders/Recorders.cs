using System.Reactive.Concurrency;
using System.Runtime.CompilerServices;
using Microsoft.Reactive.Testing;

namespace VirtualClock.Testing;

/// <summary>The ways to get a <see cref="Recorder{T}"/>. The compiler fills in <c>expression</c>, to name the stream.</summary>
public static class Recorders
{
    /// <summary>Subscribes a recorder, until it is disposed. With a <paramref name="clock"/>, it also records times.</summary>
    public static Recorder<T> Record<T>(
        this IObservable<T> stream, IScheduler? clock = null, [CallerArgumentExpression(nameof(stream))] string? expression = null)
    {
        ArgumentNullException.ThrowIfNull(stream);
        var recorder = new Recorder<T>(clock, expression ?? "The stream");
        recorder.SubscribeNow(stream);
        return recorder;
    }

    /// <summary>Starts to pull a sequence at the pace of a <paramref name="demand"/>, by default as fast as values come.</summary>
    /// <remarks>If the sequence awaits tasks, use it inside <c>clock.Run</c>, so that time waits for them.</remarks>
    public static PullRecorder<T> Record<T>(
        this IAsyncEnumerable<T> stream,
        VirtualTimeClock clock,
        Demand? demand = null,
        [CallerArgumentExpression(nameof(stream))] string? expression = null) =>
        new(new Puller<T>(stream, clock, demand), clock, expression ?? "The sequence");

    /// <summary>A mock observer on this clock, for you to subscribe.</summary>
    public static Recorder<T> CreateObserver<T>(this VirtualTimeClock clock)
    {
        ArgumentNullException.ThrowIfNull(clock);
        return new Recorder<T>(clock, "The observer") { Start = new Moment(clock.Elapsed.Ticks, clock.Timeline.NextDue) };
    }

    /// <summary>Creates a stream, subscribes a recorder and unsubscribes, each at its time, and runs the clock until it is idle.</summary>
    /// <param name="clock">The clock.</param>
    /// <param name="create">Makes the stream.</param>
    /// <param name="created">When to call it, in ticks since the clock's start.</param>
    /// <param name="subscribed">When to subscribe.</param>
    /// <param name="disposed">When to unsubscribe.</param>
    /// <param name="paused">True to queue the three steps and leave the advancing to you.</param>
    /// <exception cref="ArgumentException">The times are out of order, or the first has passed.</exception>
    public static Recorder<T> Start<T>(
        this VirtualTimeClock clock,
        Func<IObservable<T>> create,
        long created = ReactiveTest.Created,
        long subscribed = ReactiveTest.Subscribed,
        long disposed = ReactiveTest.Disposed,
        bool paused = false)
    {
        ArgumentNullException.ThrowIfNull(clock);
        ArgumentNullException.ThrowIfNull(create);
        if (clock.Elapsed.Ticks > created || created > subscribed || subscribed > disposed)
        {
            throw new ArgumentException(FormattableString.Invariant(
                $"The times must be in order, but they are now {clock.Elapsed.Ticks}, created {created}, subscribed {subscribed} and ")
                + FormattableString.Invariant($"disposed {disposed}. Pass them by name, as in disposed: 2000."));
        }

        var recorder = new Recorder<T>(clock, "The stream");
        IObservable<T>? stream = null;
        var steps = new Queue<Action>(
        [
            () => stream = create() ?? throw new InvalidOperationException("Start's function returned null instead of a stream."),
            () => recorder.Subscribe(stream!),
            recorder.Unsubscribe,
        ]);

        // Each turn takes the next step, so injected faults cannot reorder them.
        foreach (var time in new[] { created, subscribed, disposed })
            clock.Scheduler.ScheduleAbsolute(time, () => steps.Dequeue()());
        if (paused)
            return recorder;
        using var lookout = new Lookout(clock, () => recorder.IsListening);
        PlainRun.Execute(clock, "The stream", () => lookout.Play(null));
        return lookout.Failure() is { } blind ? throw blind : recorder;
    }
}
