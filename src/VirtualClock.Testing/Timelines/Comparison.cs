using Shouldly;
using VirtualClock.Schedules;

namespace VirtualClock.Testing;

/// <summary>What a stream should have done, beside what it did. Both are in a diagram's time, and in order.</summary>
/// <param name="Subject">The user's expression for the stream.</param>
/// <param name="Expected">What should have happened.</param>
/// <param name="Actual">What did.</param>
/// <param name="Legend">The symbols.</param>
/// <param name="Grid">The frames.</param>
internal sealed record Comparison(
    string Subject, IReadOnlyList<Wanted> Expected, IReadOnlyList<Signal> Actual, Legend Legend, FrameGrid Grid)
{
    /// <summary>The diagram that the expectation was read from, if it was.</summary>
    public Diagram? Diagram { get; init; }

    /// <summary>How many further events came, long after the difference was certain.</summary>
    public long Dropped { get; init; }

    /// <summary>The schedule behind the stream, which can say why something did not happen.</summary>
    public ISchedule? Schedule { get; init; }

    /// <summary>What to suggest if the stream did nothing at all.</summary>
    public string? SilenceAdvice { get; init; }

    /// <summary>The index of the first item that differs, is missing or is extra; null if there is none.</summary>
    public static int? FirstDifference<TExpected, TActual>(
        IReadOnlyList<TExpected> expected, IReadOnlyList<TActual> actual, Func<TExpected, TActual, bool> matches)
    {
        var index = 0;
        while (index < expected.Count && index < actual.Count && matches(expected[index], actual[index]))
            index++;
        return index == expected.Count && index == actual.Count ? null : index;
    }

    /// <summary>The failure, or null if the two agree. A stream's error goes inside it, for its stack trace.</summary>
    public ShouldAssertException? Check() => FirstDifference(Expected, Actual, (wanted, signal) => wanted.Matches(signal)) is { } index
        ? new ShouldAssertException(
            new MarbleReport(this, index).ToString(),
            Actual is [.., { Kind: System.Reactive.NotificationKind.OnError, Value: Exception error and not MarbleError }] ? error : null)
        : null;
}
