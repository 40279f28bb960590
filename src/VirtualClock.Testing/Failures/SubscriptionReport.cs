using Microsoft.Reactive.Testing;
using Shouldly;

namespace VirtualClock.Testing;

/// <summary>Compares a source's subscriptions with diagrams, and draws both if they differ.</summary>
internal static class SubscriptionReport
{
    private const int Reach = 4;

    /// <summary>The subscriptions that the diagrams stand for, in a diagram's time. A diagram with only dashes stands for none.</summary>
    /// <exception cref="MarbleFormatException">One is not a subscription diagram.</exception>
    public static List<Subscription> Read(IEnumerable<string> diagrams, Frame frame)
    {
        ArgumentNullException.ThrowIfNull(diagrams);
        return
        [
            .. diagrams.Select(text => DiagramParser.Parse(text, DiagramKind.Subscription, frame))
                .Where(diagram => diagram.Marks.Count > 0)
                .Select(diagram => diagram.Marks[0].Symbol == Mark.Subscribe
                    ? Span(diagram)
                    : throw diagram.ErrorAt(diagram.Marks[0], "This subscription ends but never starts: add '^' before the '!'.")),
        ];
    }

    /// <summary>The subscription of one diagram. Without <c>^</c> it starts at zero, and without <c>!</c> it stays open.</summary>
    public static Subscription Span(Diagram diagram) => new(
        diagram.Marks is [{ IsEnd: false } first, ..] ? first.Time : 0,
        diagram.Marks is [.., { IsEnd: true } last] ? last.Time : Subscription.Infinite);

    /// <summary>The failure, or null if the two agree. The log's times are on the clock, where the first frame is at the origin.</summary>
    public static ShouldAssertException? Check(
        string subject, IReadOnlyList<Subscription> expected, IEnumerable<Subscription> log, FrameGrid grid, long origin)
    {
        long Place(long time) => time == Subscription.Infinite ? time : grid.ToDiagram(time - origin);
        List<Subscription> actual = [.. log.Select(entry => new Subscription(Place(entry.Subscribe), Place(entry.Unsubscribe)))];
        if (Comparison.FirstDifference(expected, actual, (a, b) => a == b) is not { } index)
            return null;

        var first = Math.Max(0, index - Reach);
        List<IReadOnlyList<Mark>> Rows(IEnumerable<Subscription> all) =>
            [.. all.Take(first..(index + Reach)).Select(Marks).DefaultIfEmpty([])];
        var (wanted, found) = (Rows(expected), Rows(actual));
        var drawing = DiagramPrinter.Draw([.. wanted, .. found], grid.Frame, 0, 0);
        var (inExpected, mark, sentence) =
            Explain(index < expected.Count ? expected[index] : null, index < actual.Count ? actual[index] : null, grid);
        var caret = drawing.Rows[(inExpected ? 0 : wanted.Count) + index - first].ColumnOf(mark);
        var isOneOfMany = Math.Max(expected.Count, actual.Count) > 1;

        var figure = new Figure($"The subscriptions to {subject}");
        figure.Draw(
            drawing,
            [.. wanted.Select((_, i) => i == 0 ? "should be" : ""), .. found.Select((_, i) => i == 0 ? "but were" : "")],
            caret,
            isOneOfMany ? FormattableString.Invariant($"subscription {index + 1}, {sentence}") : sentence,
            grid);
        if (expected.Count != actual.Count || figure.IsCut || first > 0 || expected.Count > index + Reach)
            figure.Note(FormattableString.Invariant($"Expected {ValueText.Count(expected.Count, "subscription")}, got {actual.Count:N0}."));
        return new ShouldAssertException(figure.ToString());
    }

    private static IReadOnlyList<Mark> Marks(Subscription entry) => entry.Unsubscribe == Subscription.Infinite
        ? [new(entry.Subscribe, Mark.Subscribe)]
        : [new(entry.Subscribe, Mark.Subscribe), new(entry.Unsubscribe, Mark.Unsubscribe)];

    // The caret goes under the earlier of the two marks that differ.
    private static (bool InExpected, int Mark, string Sentence) Explain(Subscription? expected, Subscription? actual, FrameGrid grid)
    {
        var starts = expected?.Subscribe != actual?.Subscribe;
        long Time(Subscription? entry) => (starts ? entry?.Subscribe : entry?.Unsubscribe) ?? Subscription.Infinite;
        var (wanted, found, what) = (Time(expected), Time(actual), starts ? "a subscription" : "an unsubscription");
        var sentence = wanted < found
            ? $"{grid.When(wanted)}: expected {what}, got nothing"
                + (found != Subscription.Infinite ? $" (it came {grid.When(found)})" : starts ? "" : " (the subscription is still open)")
            : $"{grid.When(found)}: expected nothing, got {what}"
                + (wanted != Subscription.Infinite ? $" (it was expected {grid.When(wanted)})" : "");
        return (wanted < found, starts ? 0 : 1, sentence);
    }
}
