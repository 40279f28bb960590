using Microsoft.Reactive.Testing;
using Shouldly;

namespace VirtualClock.Testing;

/// <summary>Compares a source's subscriptions with diagrams, and draws both if they differ.</summary>
internal static class SubscriptionReport
{
    private const int Reach = 4;

    /// <summary>The subscriptions that the diagrams stand for, in a diagram's time. A diagram with only dashes stands for none.</summary>
    /// <returns>Also the time up to which trailing dashes claim that nothing changes, or zero.</returns>
    /// <exception cref="MarbleFormatException">One is not a subscription diagram.</exception>
    public static (List<Subscription> Spans, long SilentUntil) Read(IEnumerable<string> diagrams, FrameScale frame)
    {
        ArgumentNullException.ThrowIfNull(diagrams);
        (List<Subscription> spans, var silentUntil) = ([], 0L);
        foreach (var text in diagrams)
        {
            var diagram = DiagramParser.Parse(text, DiagramKind.Subscription, frame);
            if (diagram.Marks is [{ IsEnd: true } end])
                throw diagram.ErrorAt(end, "This subscription ends but never starts: add '^' before the '!'.");
            if (diagram.Marks.Count > 0)
                spans.Add(Span(diagram));
            if (diagram.Marks.Count < 2 && diagram.Length > Span(diagram).Subscribe + frame.Ticks)
                silentUntil = Math.Max(silentUntil, diagram.Length);
        }
        return (spans, silentUntil);
    }

    /// <summary>The subscription of one diagram. Without <c>^</c> it starts at zero, and without <c>!</c> it stays open.</summary>
    public static Subscription Span(Diagram diagram) => new(
        diagram.Marks is [{ IsEnd: false } first, ..] ? first.Time : 0,
        diagram.Marks is [.., { IsEnd: true } last] ? last.Time : Subscription.Infinite);

    /// <summary>A source's log in a diagram's time. The log's times are on the clock, where the first frame is at the origin.</summary>
    public static List<Subscription> OnGrid(IEnumerable<Subscription> log, FrameGrid grid, long origin)
    {
        long Place(long time) => time == Subscription.Infinite ? time : grid.ToDiagram(time - origin);
        return [.. log.Select(entry => new Subscription(Place(entry.Subscribe), Place(entry.Unsubscribe)))];
    }

    /// <summary>Compares a log with what is expected. The log's times are as for <see cref="OnGrid"/>.</summary>
    public static Verdict Judge(
        string subject, IReadOnlyList<Subscription> expected, IEnumerable<Subscription> log, FrameGrid grid, long origin)
    {
        var (actual, heading) = (OnGrid(log, grid, origin), $"The subscriptions to {subject}");
        if (Comparison.FirstDifference(expected, actual, (a, b) => a == b) is not { } index)
            return new Verdict(null, () => Panels.OfSubscriptions(heading, expected, actual, null));

        var first = Math.Max(0, index - Reach);
        List<IReadOnlyList<Mark>> Rows(IEnumerable<Subscription> all) =>
            [.. all.Take(first..(index + Reach)).Select(Marks).DefaultIfEmpty([])];
        var (wanted, found) = (Rows(expected), Rows(actual));
        var drawing = DiagramPrinter.Draw([.. wanted, .. found], grid.Frame, 0, 0);
        var (inExpected, mark, time, sentence) =
            Explain(index < expected.Count ? expected[index] : null, index < actual.Count ? actual[index] : null, grid);
        var caret = drawing.Rows[(inExpected ? 0 : wanted.Count) + index - first].ColumnOf(mark);
        if (Math.Max(expected.Count, actual.Count) > 1)
            sentence = FormattableString.Invariant($"subscription {index + 1}, {sentence}");

        var figure = new Figure(heading);
        figure.Draw(
            drawing,
            [.. wanted.Select((_, i) => i == 0 ? "should be" : ""), .. found.Select((_, i) => i == 0 ? "but were" : "")],
            caret,
            sentence,
            grid);
        if (expected.Count != actual.Count || figure.IsCut || first > 0 || expected.Count > index + Reach)
            figure.Note(Counts(expected.Count, actual.Count));
        return new Verdict(
            new ShouldAssertException(figure.ToString()),
            () => Panels.OfSubscriptions(heading, expected, actual, (index, time, sentence)));
    }

    public static string Counts(int expected, int actual) =>
        FormattableString.Invariant($"Expected {ValueText.Count(expected, "subscription")}, got {actual:N0}.");

    public static IReadOnlyList<Mark> Marks(Subscription entry) => entry.Unsubscribe == Subscription.Infinite
        ? [new(entry.Subscribe, Mark.Subscribe)]
        : [new(entry.Subscribe, Mark.Subscribe), new(entry.Unsubscribe, Mark.Unsubscribe)];

    // The caret goes under the earlier of the two marks that differ.
    private static (bool InExpected, int Mark, long Time, string Sentence) Explain(
        Subscription? expected, Subscription? actual, FrameGrid grid)
    {
        var starts = expected?.Subscribe != actual?.Subscribe;
        long Time(Subscription? entry) => (starts ? entry?.Subscribe : entry?.Unsubscribe) ?? Subscription.Infinite;
        var (wanted, found, what) = (Time(expected), Time(actual), starts ? "a subscription" : "an unsubscription");
        var sentence = wanted < found
            ? $"{grid.When(wanted)}: expected {what}, got nothing"
                + (found != Subscription.Infinite ? $" (it came {grid.When(found)})" : starts ? "" : " (the subscription is still open)")
            : $"{grid.When(found)}: expected nothing, got {what}"
                + (wanted != Subscription.Infinite ? $" (it was expected {grid.When(wanted)})" : "");
        return (wanted < found, starts ? 0 : 1, Math.Min(wanted, found), sentence);
    }
}
