using System.Reactive;
using System.Text;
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

    /// <summary>What to add to the report, whatever the difference is.</summary>
    public string? Advice { get; init; }

    /// <summary>The index of the first item that differs, is missing or is extra; null if there is none.</summary>
    public static int? FirstDifference<TExpected, TActual>(
        IReadOnlyList<TExpected> expected, IReadOnlyList<TActual> actual, Func<TExpected, TActual, bool> matches)
    {
        var index = 0;
        while (index < expected.Count && index < actual.Count && matches(expected[index], actual[index]))
            index++;
        return index == expected.Count && index == actual.Count ? null : index;
    }

    /// <summary>Compares the two. A stream's error goes inside the failure, for its stack trace.</summary>
    public Verdict Judge()
    {
        var report = Report();
        var failure = report is null
            ? UnseenAssertion()
            : new ShouldAssertException(
                report.ToString(),
                Actual is [.., { Kind: NotificationKind.OnError, Value: Exception error and not MarbleError }] ? error : null);
        return new Verdict(failure, () => Panels.Of(this, report));
    }

    /// <summary>The report of the first difference, or null if the two agree.</summary>
    public MarbleReport? Report() =>
        FirstDifference(Expected, Actual, (wanted, signal) => wanted.Matches(signal)) is { } index ? new MarbleReport(this, index) : null;

    public Rune ExpectedSymbol(int index) => Expected[index] switch
    {
        { Kind: NotificationKind.OnCompleted } => Mark.Completion,
        { Kind: NotificationKind.OnError } => Mark.Error,
        var wanted => wanted.Meaning.Symbol ?? Legend.Label(wanted.Meaning.Value),
    };

    // An inner stream that matched "any value", a predicate or itself had its events compared with nothing.
    private ShouldAssertException? UnseenAssertion()
    {
        for (var i = 0; i < Actual.Count; i++)
        {
            if (Actual[i].Value is InnerStream inner && Expected[i].Meaning.Value is not InnerStream { IsDescription: true }
                && LostAssertion.In(inner) is { } lost)
            {
                return LostAssertion.Failure(Subject, lost);
            }
        }
        return null;
    }
}
