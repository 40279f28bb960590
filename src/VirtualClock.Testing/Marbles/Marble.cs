using System.Reactive;
using System.Runtime.CompilerServices;
using Microsoft.Reactive.Testing;

namespace VirtualClock.Testing;

/// <summary>Turns marble diagrams into recorded messages, and back. The grammar is that of RxJS 7 in run mode.</summary>
public static partial class Marble
{
    /// <summary>The messages of a diagram, each value being its own symbol. Times are in ticks, and negative before a <c>^</c>.</summary>
    /// <param name="diagram">For example <c>-a-(bc) 1s |</c>.</param>
    /// <param name="frame">A fixed frame; by default 1 ms.</param>
    /// <exception cref="MarbleFormatException">The diagram is not well formed.</exception>
    public static IReadOnlyList<Recorded<Notification<string>>> Parse(string diagram, Frame? frame = null) =>
        Parse<string>(diagram, frame: frame);

    /// <summary>The messages of a diagram. Times are in ticks, and negative before a <c>^</c>.</summary>
    /// <param name="diagram">For example <c>-a-(bc) 1s |</c>.</param>
    /// <param name="values">A dictionary, or an object such as <c>new { a = 1 }</c>. Without it, a symbol stands for itself.</param>
    /// <param name="error">What <c>#</c> sends.</param>
    /// <param name="frame">A fixed frame; by default 1 ms.</param>
    /// <exception cref="MarbleFormatException">The diagram is not well formed, or a symbol has no value of this type.</exception>
    public static IReadOnlyList<Recorded<Notification<T>>> Parse<T>(
        string diagram, object? values = null, Exception? error = null, Frame? frame = null) =>
        Messages<T>(DiagramParser.Parse(diagram, DiagramKind.Hot, Frame.Fixed(frame)), values, error);

    /// <summary>A diagram that <see cref="Parse{T}"/> reads back to the same values at the same times.</summary>
    /// <param name="messages">In order of time.</param>
    /// <param name="values">The symbols to use. Without it, each value must be a single character or digit.</param>
    /// <param name="frame">A fixed frame; by default 1 ms.</param>
    /// <exception cref="ArgumentException">A value has no symbol, or the times are out of order.</exception>
    public static string Print<T>(IEnumerable<Recorded<Notification<T>>> messages, object? values = null, Frame? frame = null)
    {
        ArgumentNullException.ThrowIfNull(messages);
        var grid = FrameGrid.Undated(Frame.Fixed(frame));
        var map = new ValueMap(values);
        var legend = new Legend(typeof(T), map, grid);
        var marks = Signal.InOrder(messages, 0, nameof(messages)).ConvertAll(signal => new Mark(signal.Time, signal.Kind switch
        {
            NotificationKind.OnError => Mark.Error,
            NotificationKind.OnCompleted => Mark.Completion,
            _ when legend.Label(signal.Value) is var symbol && map.TryGet(symbol, typeof(T), out _)
                && (map.IsGiven || legend[symbol].IsLiteral) => symbol,
            _ => throw new ArgumentException(
                $"No symbol stands for {signal}, the value {grid.When(signal.Time)}: pass a map that has it.", nameof(values)),
        }));
        return DiagramPrinter.Write(marks, grid.Frame);
    }

    /// <summary>
    /// Lets a symbol of an expected diagram stand for any value that a predicate accepts:
    /// <c>new { a = Marble.Match&lt;int&gt;(n =&gt; n &gt; 5) }</c>. It also works as the expected error.
    /// </summary>
    /// <param name="predicate">The test. A value of another type does not match.</param>
    /// <param name="expression">Filled in by the compiler, to show the predicate in a failure.</param>
    public static object Match<T>(Func<T, bool> predicate, [CallerArgumentExpression(nameof(predicate))] string? expression = null)
    {
        ArgumentNullException.ThrowIfNull(predicate);
        return Meaning.OfPredicate(predicate, $"a match for {Figure.OneLine(expression ?? "its predicate")}")!;
    }

    /// <summary>The messages of a parsed diagram, in the diagram's own time.</summary>
    internal static List<Recorded<Notification<T>>> Messages<T>(Diagram diagram, object? values, Exception? error)
    {
        var map = new ValueMap(values);
        Notification<T> Value(Mark mark)
        {
            var value = map.Get(diagram, mark, typeof(T));
            if (ValueMap.TryConvert(value, typeof(T), out var converted))
                return Notification.CreateOnNext((T)converted!);
            throw diagram.ErrorAt(
                mark,
                $"The map gives {ValueText.Of(value)} for '{mark.Symbol}', but the values must be of type {ValueText.NameOf(typeof(T))}.\n"
                    + "An object cannot tell the compiler their type, so name it, as in Cold<int>(...).");
        }
        return
        [
            .. diagram.Marks.Select(mark => new Recorded<Notification<T>>(
                mark.Time,
                mark.Symbol == Mark.Completion ? Notification.CreateOnCompleted<T>()
                : mark.Symbol == Mark.Error ? Notification.CreateOnError<T>(error ?? new MarbleError())
                : Value(mark))),
        ];
    }
}
