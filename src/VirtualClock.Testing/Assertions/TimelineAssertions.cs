using System.Runtime.CompilerServices;
using Microsoft.Reactive.Testing;
using Shouldly;
using VirtualClock.Schedules;

namespace VirtualClock.Testing;

/// <summary>Assertions on sources, occurrences and the clock. The compiler fills in <c>expression</c>.</summary>
[ShouldlyMethods]
public static class TimelineAssertions
{
    private const int Shown = 10;

    /// <summary>The source should have had exactly these subscriptions, as made by <see cref="ReactiveTest.Subscribe(long)"/>.</summary>
    /// <exception cref="ShouldAssertException">It had others.</exception>
    public static void ShouldHaveSubscriptions<T>(
        this ITestableObservable<T> source,
        IEnumerable<Subscription> expected,
        [CallerArgumentExpression(nameof(source))] string? expression = null)
    {
        ArgumentNullException.ThrowIfNull(source);
        ArgumentNullException.ThrowIfNull(expected);
        static string Text(Subscription entry) => $"from {Durations.Say(entry.Subscribe)}"
            + (entry.Unsubscribe == Subscription.Infinite ? ", still open" : $" to {Durations.Say(entry.Unsubscribe)}");
        ListReport.Assert<Subscription, Subscription>(
            expression ?? "The source", "subscription", ([.. expected], Text), ([.. source.Subscriptions], Text), (a, b) => a == b);
    }

    /// <summary>The occurrences should be at exactly these instants, in this order. Offsets do not matter.</summary>
    /// <remarks>They can come from <see cref="ISchedule.Occurrences"/> or from <see cref="Recorder{T}.Values"/>.</remarks>
    /// <exception cref="ShouldAssertException">They are at others.</exception>
    public static void ShouldOccurAt(
        this IEnumerable<Occurrence> occurrences,
        IEnumerable<DateTimeOffset> expected,
        [CallerArgumentExpression(nameof(occurrences))] string? expression = null)
    {
        ArgumentNullException.ThrowIfNull(occurrences);
        ArgumentNullException.ThrowIfNull(expected);
        var instants = expected.ToList();

        // A schedule can be endless, so stop counting well after the failure is certain.
        var limit = instants.Count + 10_000;
        var found = occurrences.Take(limit).ToList();
        ListReport.Assert<DateTimeOffset, Occurrence>(
            expression ?? "The occurrences",
            "occurrence",
            (instants, TimeText.Readable),
            (found, occurrence => ValueText.Of(occurrence)),
            (instant, occurrence) => instant == occurrence.At,
            _ => found.Count == limit ? "Counting stopped there, so there may be more." : null);
    }

    /// <summary>No timer or scheduled action should be waiting. Put it last in a test to find work that was not disposed.</summary>
    /// <exception cref="ShouldAssertException">Some is waiting. The message lists it.</exception>
    public static void ShouldHaveNoPendingWork(
        this VirtualTimeClock clock, [CallerArgumentExpression(nameof(clock))] string? expression = null)
    {
        ArgumentNullException.ThrowIfNull(clock);
        if (clock.Pending is not [_, ..] pending)
            return;
        throw new ShouldAssertException(new Figure(expression ?? "The clock")
            .Note("should have no pending work")
            .Lines("but had", pending.Take(Shown).SelectMany(work => work.ToString().Split('\n')))
            .Lines("", pending.Count > Shown ? [$"... and {ValueText.Count(pending.Count - Shown, "other")}"] : [])
            .Note(clock.TrackOrigins ? null : "To see where each was created, set TrackOrigins on the clock.")
            .ToString());
    }
}
