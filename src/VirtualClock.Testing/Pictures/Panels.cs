using System.Globalization;
using System.Reactive;
using System.Text;
using Microsoft.Reactive.Testing;
using VirtualClock.Schedules;

namespace VirtualClock.Testing;

/// <summary>Makes panels from what the text reports are made from: the same events, symbols, first difference and sentence.</summary>
internal static class Panels
{
    private const int MostLanes = 8;
    private const int Deepest = 3;

    /// <param name="comparison">The two timelines.</param>
    /// <param name="report">The report of their difference; null if they agree.</param>
    public static Panel Of(Comparison comparison, MarbleReport? report)
    {
        var (wanted, found, legend) = (comparison.Expected, comparison.Actual, comparison.Legend);
        Bead ExpectedBead(int i) => wanted[i] switch
        {
            { Meaning: { Description: { } text } meaning } =>
                new(comparison.ExpectedSymbol(i), text, null, meaning == Meaning.Completion || meaning == Meaning.AnyError ? null : text),
            var value => BeadOf(new Signal(value.Time, value.Kind, value.Meaning.Value), comparison.ExpectedSymbol(i)),
        };
        Bead ActualBead(int i) => BeadOf(found[i], report?.ActualSymbol(i) ?? comparison.ExpectedSymbol(i), legend);

        var signals = wanted.Select(item => new Signal(item.Time, item.Kind, item.Meaning.Value)).ToList();
        var expected = new Lane("expected", signals, ExpectedBead) { IsExpected = true, Difference = Culprit(signals, report) };
        var actual = new Lane("actual", found, ActualBead) { Difference = Culprit(found, report) };
        var inner = report?.Inner();
        var innerLegend = inner?.Legend ?? PlainLegend(comparison.Grid);
        List<string> notes = comparison.Dropped > 0 ? [$"{ValueText.Count(comparison.Dropped, "later event")} not kept."] : [];
        return new Panel(
            comparison.Subject.TrimEnd(','),
            [.. WithInner(expected, innerLegend, notes, inner), .. WithInner(actual, innerLegend, notes, inner)])
        {
            Passed = report is null,
            Length = comparison.Diagram is { Marks: not [.., { IsEnd: true }] } open ? open.Length : 0,
            Difference = report is null ? null
                : inner is null ? (report.Time, report.Sentence())
                : (report.Time + inner.Time, $"{report.Sentence()}\ninside it, timed from its start, {inner.Sentence()}"),
            Notes = [.. notes.Distinct()],
        };
    }

    /// <summary>Subscriptions that are as expected are drawn under their source already, so they get only a heading.</summary>
    public static Panel OfSubscriptions(
        string heading,
        IReadOnlyList<Subscription> expected,
        IReadOnlyList<Subscription> actual,
        (int Index, long Time, string Sentence)? difference)
    {
        if (difference is not var (index, time, sentence))
            return new Panel(heading, []) { Passed = true };
        var first = Math.Max(0, index - MostLanes / 2);
        IEnumerable<Lane> Lanes(string label, IReadOnlyList<Subscription> spans) => spans
            .Select((span, i) => Lane.Of(Numbered(label, i, spans.Count), span) with { Difference = i == index ? 0 : null })
            .Skip(first).Take(MostLanes).Select(lane => lane with { IsExpected = spans == expected });
        return new Panel(heading, [.. Lanes("expected", expected), .. Lanes("actual", actual)])
        {
            Passed = false,
            Difference = (time, sentence),
            Notes = expected.Count == actual.Count ? [] : [SubscriptionReport.Counts(expected.Count, actual.Count)],
        };
    }

    /// <summary>A hot source's lane, or one for each run of a cold source, with the subscriptions under them.</summary>
    public static List<Lane> OfSource(Lane source, bool isHot, List<Subscription> spans, FrameGrid grid, List<string> notes)
    {
        var legend = PlainLegend(grid);
        List<Lane> lanes = isHot || spans.Count == 0 ? [.. WithInner(source with { Audience = spans }, legend, notes)] : [];
        foreach (var (span, i) in spans.Take(MostLanes).Select((span, i) => (span, i)))
        {
            if (!isHot)
                lanes.Add(source with { Start = span.Subscribe, Audience = [span] });
            lanes.Add(Lane.Of(Numbered("subscription", i, spans.Count), span));
        }
        if (spans.Count > MostLanes)
            notes.Add($"{source.Label} had {ValueText.Count(spans.Count, "subscription")}; the first {MostLanes} are drawn.");
        return lanes;
    }

    /// <summary>A stream that is compared with nothing, and the streams in it.</summary>
    public static IEnumerable<Lane> OfRecording(string label, IReadOnlyList<Signal> signals, Legend legend, List<string> notes) =>
        WithInner(Labelled(label, signals, legend), legend, notes);

    public static Legend PlainLegend(FrameGrid grid) => new(typeof(object), new ValueMap(null), grid);

    public static Bead BeadOf(Signal signal, Rune symbol) => signal switch
    {
        { Kind: NotificationKind.OnCompleted } or { Value: MarbleError or InnerStream or Unit } => new(symbol, signal.ToString()),
        { Kind: NotificationKind.OnError } => new(symbol, signal.ToString(), null, ValueText.Of(signal.Value)),
        { Value: var value } when ValueMap.OwnSymbol(value) == symbol => new(symbol, signal.ToString()),
        { Value: Occurrence { At: var at } } =>
            new(symbol, signal.ToString(), at.ToString("HH:mm", CultureInfo.InvariantCulture), signal.ToString()),
        _ => new(symbol, signal.ToString(), signal.ToString(), signal.ToString()),
    };

    /// <summary>A lane, followed by one for each stream that it emits.</summary>
    /// <param name="lane">The outer stream.</param>
    /// <param name="legend">The symbols of the inner values.</param>
    /// <param name="notes">Is told what is left out.</param>
    /// <param name="report">The report on the inner stream that differs.</param>
    public static List<Lane> WithInner(Lane lane, Legend legend, List<string> notes, MarbleReport? report = null)
    {
        List<Lane> lanes = [lane];
        var emitted = Enumerable.Range(0, lane.Signals.Count).Where(i => lane.Signals[i].Value is InnerStream).ToList();
        var most = lane.Depth < Deepest ? MostLanes : 0;
        foreach (var i in emitted.OrderBy(i => Math.Abs(i - (lane.Difference ?? 0))).Take(most).Order())
        {
            var stream = (InnerStream)lane.Signals[i].Value!;
            var label = lane.BeadAt(i).Symbol + (stream.Key is { } key ? $", key {ValueText.Of(key.Value)}" : "");
            var inner = Labelled(label, stream.Signals, legend) with
            {
                Start = lane.Start + lane.Signals[i].Time,
                IsExpected = lane.IsExpected,
                Difference = i == lane.Difference ? Culprit(stream.Signals, report) : null,
                Parent = lane,
            };
            lanes.AddRange(WithInner(inner, legend, notes));
        }
        if (emitted.Count > most)
            notes.Add($"Not drawn: {ValueText.Count(emitted.Count - most, "inner stream")} of {lane.Label}.");
        return lanes;
    }

    // Where an event is missing, the one at its index comes later and is not to blame.
    private static int? Culprit(IReadOnlyList<Signal> signals, MarbleReport? report) =>
        report?.Index < signals.Count && signals[report.Index].Time == report.Time ? report.Index : null;

    private static Lane Labelled(string label, IReadOnlyList<Signal> signals, Legend legend) => new(label, signals, i => BeadOf(
        signals[i],
        signals[i].Kind switch
        {
            NotificationKind.OnCompleted => Mark.Completion,
            NotificationKind.OnError => Mark.Error,
            _ => legend.Label(signals[i].Value, precisely: true),
        },
        legend));

    // A symbol may stand for more than this one value.
    private static Bead BeadOf(Signal signal, Rune symbol, Legend legend) =>
        Mark.IsValue(symbol) && legend[symbol].Description is { } description
            ? BeadOf(signal, symbol) with { Meaning = description }
            : BeadOf(signal, symbol);

    private static string Numbered(string label, int index, int count) =>
        count == 1 ? label : FormattableString.Invariant($"{label} {index + 1}");
}
