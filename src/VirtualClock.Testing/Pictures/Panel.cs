using System.Text;
using Microsoft.Reactive.Testing;

namespace VirtualClock.Testing;

/// <summary>One card of a picture: the sources, or one expectation. All times are a diagram's.</summary>
internal sealed record Panel(string? Heading, IReadOnlyList<Lane> Lanes)
{
    /// <summary>Null for a panel that expects nothing.</summary>
    public bool? Passed { get; init; }

    public (long Time, string Sentence)? Difference { get; init; }

    /// <summary>Where its diagrams end, which may be long after their last event.</summary>
    public long Length { get; init; }

    public IReadOnlyList<string> Notes { get; init; } = [];
}

/// <summary>One row of a panel: a stream's events, or a subscription.</summary>
/// <param name="Label">What stands to its left.</param>
/// <param name="Signals">Its events, timed from <see cref="Start"/>.</param>
/// <param name="BeadAt">How to show the event with an index. It is asked only about events in view.</param>
internal sealed record Lane(string Label, IReadOnlyList<Signal> Signals, Func<int, Bead> BeadAt)
{
    public long Start { get; init; }

    /// <summary>Whether it shows what should happen, and not what did.</summary>
    public bool IsExpected { get; init; }

    /// <summary>The subscription, for a lane that shows one.</summary>
    public Subscription? Span { get; private init; }

    /// <summary>The index of the event that differs; for a subscription, zero if it does.</summary>
    public int? Difference { get; init; }

    /// <summary>For a source: its subscriptions. Events outside all of them reached nobody.</summary>
    public IReadOnlyList<Subscription>? Audience { get; init; }

    /// <summary>The lane that emitted this stream, if it is an inner one.</summary>
    public Lane? Parent { get; init; }

    public int Depth => Parent is null ? 0 : Parent.Depth + 1;

    public IEnumerable<long> Times => Span is { } span
        ? new[] { span.Subscribe, span.Unsubscribe }.Where(time => time != Subscription.Infinite)
        : Signals.Select(signal => Start + signal.Time).Prepend(Start);

    public static Lane Of(string label, Subscription span) => new(label, [], _ => default) { Span = span };

    public bool IsHeardAt(long time) => Audience?.Any(span => span.Subscribe <= time && time <= span.Unsubscribe) != false;
}

/// <summary>How one event is shown.</summary>
/// <param name="Symbol">Its symbol in the diagrams and in the text of a failure.</param>
/// <param name="Text">The event in full.</param>
/// <param name="Caption">What to write above it, as far as there is room.</param>
/// <param name="Meaning">What the legend says of the symbol, unless the caption says it all.</param>
internal readonly record struct Bead(Rune Symbol, string Text, string? Caption = null, string? Meaning = null);
