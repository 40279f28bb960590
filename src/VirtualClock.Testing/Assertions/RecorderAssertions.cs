using System.Reactive;
using System.Runtime.CompilerServices;
using Microsoft.Reactive.Testing;
using Shouldly;

namespace VirtualClock.Testing;

/// <summary>
/// Assertions on what a <see cref="Recorder{T}"/> or a <c>TestScheduler</c>'s observer has seen so far. Collections, records and tuples
/// compare by what they hold. Each also fails if the stream broke the Rx contract, or ended with a failed assertion that the
/// test did not ask for. The compiler fills in <c>expression</c>.
/// </summary>
[ShouldlyMethods]
public static class RecorderAssertions
{
    /// <summary>It should have exactly these values in this order, whatever their times, and whether or not it has ended.</summary>
    /// <exception cref="ShouldAssertException">It has others.</exception>
    public static void ShouldHaveValues<T>(
        this ITestableObserver<T> observer,
        IEnumerable<T> expected,
        IEqualityComparer<T>? comparer = null,
        [CallerArgumentExpression(nameof(observer))] string? expression = null)
    {
        ArgumentNullException.ThrowIfNull(expected);
        var recording = Recording.Of(observer, expression);
        var (wanted, found) = (expected.ToList(), recording.Messages.FindAll(message => message.Value.HasValue));
        ListReport.Assert(
            recording.Subject,
            "value",
            (wanted, value => ValueText.Of(value)),
            (found, recording.Text),
            (value, message) => AreEqual(value, message.Value.Value, comparer),
            i => i >= found.Count ? EndNote(recording)
                : i < wanted.Count ? ValueText.HiddenDifference(wanted[i], found[i].Value.Value)
                : null);
    }

    /// <summary>It should have exactly these values at these elapsed times, whether or not it has ended.</summary>
    /// <exception cref="ShouldAssertException">It has others.</exception>
    public static void ShouldHaveTimedValues<T>(
        this ITestableObserver<T> observer,
        IEnumerable<(TimeSpan Time, T Value)> expected,
        IEqualityComparer<T>? comparer = null,
        [CallerArgumentExpression(nameof(observer))] string? expression = null)
    {
        ArgumentNullException.ThrowIfNull(expected);
        var recording = Recording.Timed(observer, expression);
        var wanted = expected.Select(item => new Recorded<Notification<T>>(item.Time.Ticks, Notification.CreateOnNext(item.Value)));
        Compare(recording, "value", [.. wanted], recording.Messages.FindAll(message => message.Value.HasValue), comparer);
    }

    /// <summary>
    /// It should have exactly these messages, as made by <see cref="ReactiveTest"/>, predicates included.
    /// Errors match if they have the same type and message.
    /// </summary>
    /// <exception cref="ShouldAssertException">It has others.</exception>
    public static void ShouldHaveMessages<T>(
        this ITestableObserver<T> observer,
        IEnumerable<Recorded<Notification<T>>> expected,
        IEqualityComparer<T>? comparer = null,
        [CallerArgumentExpression(nameof(observer))] string? expression = null)
    {
        ArgumentNullException.ThrowIfNull(expected);
        var wanted = expected.ToList();
        var recording = Recording.Timed(
            observer, expression, error => wanted is [.., var last] && Matches(last.Value, Notification.CreateOnError<T>(error), comparer));
        Compare(recording, "message", wanted, recording.Messages, comparer);
    }

    /// <summary>It should have completed, and at the elapsed time <paramref name="at"/> if that is given.</summary>
    /// <exception cref="ShouldAssertException">It has failed, has not ended, or completed at another time.</exception>
    public static void ShouldHaveCompleted<T>(
        this ITestableObserver<T> observer, TimeSpan? at = null, [CallerArgumentExpression(nameof(observer))] string? expression = null) =>
        ShouldHaveEnded(observer, at, expression, "completed", error => error is null);

    /// <summary>It should have failed with this type of error or a subclass, and at <paramref name="at"/> if that is given.</summary>
    /// <returns>The error.</returns>
    /// <exception cref="ShouldAssertException">It has completed, has not ended, or failed otherwise.</exception>
    public static Exception ShouldHaveFailedWith<T>(
        this ITestableObserver<T> observer,
        Type errorType,
        TimeSpan? at = null,
        [CallerArgumentExpression(nameof(observer))] string? expression = null)
    {
        ArgumentNullException.ThrowIfNull(errorType);
        var (error, how) = (Meaning.OfError(errorType), $"failed with {ValueText.NameOf(errorType)}");
        return ShouldHaveEnded(observer, at, expression, how, error.Matches)!;
    }

    /// <summary>It should have neither completed nor failed.</summary>
    /// <exception cref="ShouldAssertException">It has.</exception>
    public static void ShouldNotHaveEnded<T>(
        this ITestableObserver<T> observer, [CallerArgumentExpression(nameof(observer))] string? expression = null)
    {
        if (Recording.Of(observer, expression) is { End: not null } recording)
            throw recording.Failure("should not have ended");
    }

    /// <summary>It should have seen nothing: no value, no completion and no error.</summary>
    /// <exception cref="ShouldAssertException">It has seen something.</exception>
    public static void ShouldBeSilent<T>(
        this ITestableObserver<T> observer, [CallerArgumentExpression(nameof(observer))] string? expression = null)
    {
        if (Recording.Of(observer, expression) is { Messages.Count: > 0 } recording)
            throw recording.Failure("should be silent");
    }

    private static Exception? ShouldHaveEnded<T>(
        ITestableObserver<T> observer, TimeSpan? at, string? expression, string how, Func<Exception?, bool> matches)
    {
        var recording = at is null ? Recording.Of(observer, expression, matches) : Recording.Timed(observer, expression, matches);
        return recording.End is { } end && matches(end.Value.Exception) && end.Time == (at?.Ticks ?? end.Time)
            ? recording.Error
            : throw recording.Failure(
                $"should have {how}{(at is { } time ? $" at {Durations.Say(time.Ticks)}" : "")}",
                recording.End is null ? "The stream has not ended." : null);
    }

    private static void Compare<T>(
        Recording<T> recording,
        string noun,
        List<Recorded<Notification<T>>> wanted,
        List<Recorded<Notification<T>>> found,
        IEqualityComparer<T>? comparer)
    {
        string? Advice(int i) => i >= found.Count && noun == "value" ? EndNote(recording)
            : i < wanted.Count && i < found.Count && wanted[i].Time == found[i].Time && !Predicates.Is(wanted[i].Value)
                ? ValueText.HiddenDifference(Signal.Of(wanted[i]).Value, Signal.Of(found[i]).Value)
            : null;
        ListReport.Assert(
            recording.Subject,
            noun,
            (wanted, message => Predicates.Is(message.Value)
                ? $"a predicate's match at {Durations.Say(message.Time)}"
                : recording.Text(message)),
            (found, recording.Text),
            (expected, actual) => expected.Time == actual.Time && Matches(expected.Value, actual.Value, comparer),
            Advice);
    }

    private static bool Matches<T>(Notification<T> expected, Notification<T> actual, IEqualityComparer<T>? comparer)
    {
        if (!Predicates.Is(expected))
        {
            return expected.Kind == actual.Kind && (expected.HasValue
                ? AreEqual(expected.Value, actual.Value, comparer)
                : Meaning.OfError(expected.Exception).Matches(actual.Exception));
        }
        return actual.Exception is { } error
            ? Meaning.OfError((Exception thrown) => expected.Equals(Notification.CreateOnError<T>(thrown))).Matches(error)
            : expected.Equals(actual);
    }

    private static bool AreEqual<T>(T expected, T actual, IEqualityComparer<T>? comparer) =>
        comparer?.Equals(expected, actual) ?? Structure.AreEqual(expected, actual);

    private static string? EndNote<T>(Recording<T> recording) =>
        recording.End is { } end ? $"The stream ended with {recording.Text(end)}." : null;
}
