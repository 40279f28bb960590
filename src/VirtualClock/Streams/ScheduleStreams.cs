using System.Reactive.Concurrency;
using System.Runtime.CompilerServices;
using VirtualClock.Schedules;

namespace VirtualClock;

/// <summary>Plays a schedule on a real or virtual clock.</summary>
public static class ScheduleStreams
{
    /// <summary>
    /// A cold stream of the occurrences from the moment of subscribing, one due exactly then included. Each comes at its
    /// <see cref="Occurrence.At"/>, never early and never twice, and the stream completes after the last.
    /// </summary>
    /// <remarks>A subscription keeps one pending timer. It notices within 30 seconds that a real clock was set or has slept.</remarks>
    /// <param name="schedule">What to play.</param>
    /// <param name="clock">Gives the time and calls the observers.</param>
    /// <param name="options">How to catch up; by default, with every missed occurrence.</param>
    [OverloadResolutionPriority(1)]    // For any clock that is both a scheduler and a provider.
    public static IObservable<Occurrence> Observe(this ISchedule schedule, IScheduler clock, StreamOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(schedule);
        ArgumentNullException.ThrowIfNull(clock);
        return new ScheduleObservable(schedule, clock, options ?? StreamOptions.Default);
    }

    /// <inheritdoc cref="Observe(ISchedule, IScheduler, StreamOptions)"/>
    public static IObservable<Occurrence> Observe(this ISchedule schedule, TimeProvider clock, StreamOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(clock);
        return schedule.Observe(clock.AsScheduler(), options);
    }

    /// <inheritdoc cref="Observe(ISchedule, IScheduler, StreamOptions)"/>
    public static IObservable<Occurrence> Observe(this ISchedule schedule, VirtualTimeClock clock, StreamOptions? options = null) =>
        schedule.Observe((IScheduler)clock, options);

    /// <summary>
    /// The stream of <see cref="Observe(ISchedule, TimeProvider, StreamOptions)"/>, for <c>await foreach</c>. Nothing is buffered:
    /// occurrences that pass while the loop's body runs follow <see cref="StreamOptions.Missed"/>.
    /// </summary>
    /// <param name="schedule">What to play.</param>
    /// <param name="clock">Gives the time and the timers.</param>
    /// <param name="options">How to catch up; by default, with every missed occurrence.</param>
    /// <param name="cancellationToken">Ends the loop with an <see cref="OperationCanceledException"/>.</param>
    public static IAsyncEnumerable<Occurrence> ObserveAsync(
        this ISchedule schedule, TimeProvider clock, StreamOptions? options = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(schedule);
        ArgumentNullException.ThrowIfNull(clock);
        return Pull(schedule, clock.AsScheduler(), options ?? StreamOptions.Default, cancellationToken);
    }

    private static async IAsyncEnumerable<Occurrence> Pull(
        ISchedule schedule, IScheduler clock, StreamOptions options, [EnumeratorCancellation] CancellationToken cancellationToken)
    {
        using var alarm = new AwaitedAlarm(clock);
        var feed = new OccurrenceFeed(schedule, options, alarm.Now);
        try
        {
            while (true)
            {
                cancellationToken.ThrowIfCancellationRequested();
                if (feed.TryTake(alarm.Now, out var occurrence))
                    yield return occurrence;
                else if (feed.NextAt == Tick.Never)
                    yield break;
                else
                    await alarm.WaitAsync(feed.NextAt).WaitAsync(cancellationToken).ConfigureAwait(false);
            }
        }
        finally
        {
            feed.Close();
        }
    }

    private sealed class AwaitedAlarm(IScheduler clock) : Alarm(clock)
    {
        private TaskCompletionSource? _wake;

        public override string Name => "schedule.ObserveAsync";

        public Task WaitAsync(long time)
        {
            var wake = _wake = new TaskCompletionSource();
            Set(time);
            return wake.Task;
        }

        public override void Invoke() => _wake!.TrySetResult();
    }
}
