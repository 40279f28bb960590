using System.Reactive;
using System.Runtime.CompilerServices;
using Microsoft.Reactive.Testing;
using VirtualClock.Schedules;

namespace VirtualClock.Testing;

// Pictures for documentation, drawn as those of tests are.
public static partial class Marble
{
    /// <summary>An SVG document with a lane for each diagram, on one time axis. It follows the reader's light or dark scheme.</summary>
    /// <param name="diagrams">Labels and diagrams: <c>[("keys", "-a-b|"), ("", "^---!")]</c>. One with <c>!</c> is a subscription.</param>
    /// <param name="values">A dictionary or an object, whose values are written above their symbols. It need not have them all.</param>
    /// <param name="frame">What one character stands for; by default 1 ms.</param>
    /// <param name="title">Stands above the picture.</param>
    /// <param name="clock">For a calendar frame, and only read: its present is the first frame, and its zone gives the dates.</param>
    /// <exception cref="MarbleFormatException">A diagram is not well formed.</exception>
    /// <exception cref="ArgumentException">There is no diagram, or a calendar frame has no clock.</exception>
    public static string Draw(
        IEnumerable<(string Label, string Diagram)> diagrams,
        object? values = null,
        Frame? frame = null,
        string? title = null,
        VirtualTimeClock? clock = null)
    {
        ArgumentNullException.ThrowIfNull(diagrams);
        var grid = GridFor(frame, clock, clock?.Elapsed.Ticks ?? 0, 0);
        var (map, legend, length) = (new ValueMap(values), Panels.PlainLegend(grid), 0L);
        (List<Lane> lanes, List<string> notes) = ([], []);
        foreach (var (label, text) in diagrams)
        {
            ArgumentNullException.ThrowIfNull(text, nameof(diagrams));
            var diagram = DiagramParser.Parse(text, text.Contains('!') ? DiagramKind.Subscription : DiagramKind.Hot, grid.Frame);
            length = Math.Max(length, diagram.Length);
            if (text.Contains('!'))
            {
                lanes.Add(Lane.Of(label ?? "", SubscriptionReport.Span(diagram)));
                continue;
            }
            var signals = diagram.Marks.Select(mark => SignalOf(mark, map, grid)).ToList();
            var lane = new Lane(label ?? "", signals, i => Panels.BeadOf(signals[i], diagram.Marks[i].Symbol));
            lanes.AddRange(Panels.WithInner(lane, legend, notes));
        }
        return lanes.Count > 0
            ? Picture.Draw(title, grid, [new Panel(null, lanes) { Length = length, Notes = notes }])
            : throw new ArgumentException("There is nothing to draw: pass a diagram, as in [(\"keys\", \"-a-b|\")].", nameof(diagrams));
    }

    /// <summary>An SVG document of what a recorder, or a <c>TestScheduler</c>'s observer, has seen so far.</summary>
    /// <param name="observer">A recorder with times.</param>
    /// <param name="values">The symbols to use. Values without one get letters.</param>
    /// <param name="frame">The unit of the axis; by default 1 ms. A calendar frame needs a recorder on a virtual clock.</param>
    /// <param name="title">Stands above the picture.</param>
    /// <param name="start">The recorded time of the first frame, in ticks.</param>
    /// <param name="label">The name of the lane; by default, the expression for the observer.</param>
    /// <exception cref="ArgumentException">The recorder has no clock, or none with a calendar.</exception>
    public static string Draw<T>(
        ITestableObserver<T> observer,
        object? values = null,
        Frame? frame = null,
        string? title = null,
        long start = 0,
        [CallerArgumentExpression(nameof(observer))] string? label = null)
    {
        ArgumentNullException.ThrowIfNull(observer);
        if (observer is Recorder<T> { Clock: null })
            throw new ArgumentException("This recorder has no clock, and so no times to draw: use Record(clock).", nameof(observer));
        var grid = GridFor(frame, (observer as Recorder<T>)?.VirtualClock, start, start);
        var signals = Signal.InOrder(observer.Messages, start, nameof(observer))
            .ConvertAll(signal => signal with { Time = grid.ToDiagram(signal.Time) });
        List<string> notes = [];
        var legend = Legend.For<T>(values, grid, null, hasCalendarSymbols: typeof(T) == typeof(Occurrence));
        return Picture.Draw(title, grid, [new Panel(null, [.. Panels.OfRecording(label ?? "", signals, legend, notes)]) { Notes = notes }]);
    }

    private static FrameGrid GridFor(Frame? frame, VirtualTimeClock? clock, long elapsed, long origin) =>
        frame is not { Scale.IsCalendar: true } ? FrameGrid.Undated(Frame.Fixed(frame), origin)
        : clock is not null ? new FrameGrid(frame.Scale, clock.Now.AddTicks(elapsed - clock.Elapsed.Ticks), clock.Zone)
        : throw new ArgumentException(
            $"Frame.{frame} takes its dates from a VirtualTimeClock: pass one as clock:, or record on one.", nameof(frame));

    private static Signal SignalOf(Mark mark, ValueMap map, FrameGrid grid) =>
        mark.Symbol == Mark.Completion ? new(mark.Time, NotificationKind.OnCompleted)
        : mark.Symbol == Mark.Error ? new(mark.Time, NotificationKind.OnError, new MarbleError())
        : new(
            mark.Time,
            NotificationKind.OnNext,
            map.TryGet(mark.Symbol, typeof(string), out var value) ? InnerStream.Describe(value, grid) ?? value : mark.Symbol.ToString());
}
