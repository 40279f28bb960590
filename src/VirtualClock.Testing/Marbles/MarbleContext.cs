using System.Reactive;
using System.Runtime.CompilerServices;
using Microsoft.Reactive.Testing;

namespace VirtualClock.Testing;

/// <summary>What the body of a <see cref="MarbleTest"/> works with: sources, expectations and the clock.</summary>
public sealed partial class MarbleContext
{
    internal MarbleContext(Stage stage) => Stage = stage.Open();

    /// <summary>The clock. Pass it to every operator that takes a scheduler, and wherever a <see cref="TimeProvider"/> is wanted.</summary>
    public VirtualTimeClock Clock => Stage.Clock;

    internal Stage Stage { get; }

    private FrameScale Scale => Stage.Grid.Frame;

    /// <inheritdoc cref="Cold{T}(string, object, Exception)"/>
    public ITestableObservable<string> Cold(string diagram, object? values = null, Exception? error = null) =>
        Cold<string>(diagram, values, error);

    /// <summary>A source that plays the diagram to each subscriber, from the moment of subscribing.</summary>
    /// <param name="diagram">For example <c>-a-b-|</c>. In <c>ab^-c|</c>, the events before the <c>^</c> come during Subscribe.</param>
    /// <param name="values">A dictionary, or an object such as <c>new { a = 1 }</c>. Without it, a symbol stands for itself.</param>
    /// <param name="error">What <c>#</c> sends.</param>
    /// <exception cref="MarbleFormatException">The diagram is not well formed, or a symbol has no value of this type.</exception>
    public ITestableObservable<T> Cold<T>(string diagram, object? values = null, Exception? error = null)
    {
        var parsed = DiagramParser.Parse(diagram, DiagramKind.Cold, Scale);
        return Source(isHot: false, parsed, Marble.Messages<T>(parsed, values, error), () => diagram);
    }

    /// <inheritdoc cref="Cold{T}(string, object, Exception)"/>
    public ITestableObservable<T> Cold<TKey, T>(string diagram, IReadOnlyDictionary<TKey, T> values, Exception? error = null) =>
        Cold<T>(diagram, values, error);

    /// <inheritdoc cref="Hot{T}(string, object, Exception)"/>
    public ITestableObservable<string> Hot(string diagram, object? values = null, Exception? error = null) =>
        Hot<string>(diagram, values, error);

    /// <summary>A source that plays the diagram once, whoever listens. A subscriber that comes after the end is told of the end.</summary>
    /// <param name="diagram">For example <c>a-^-b-|</c>. Time zero is at the <c>^</c>, or else at the start.</param>
    /// <param name="values">A dictionary, or an object such as <c>new { a = 1 }</c>. Without it, a symbol stands for itself.</param>
    /// <param name="error">What <c>#</c> sends.</param>
    /// <exception cref="MarbleFormatException">The diagram is not well formed, or a symbol has no value of this type.</exception>
    public ITestableObservable<T> Hot<T>(string diagram, object? values = null, Exception? error = null)
    {
        var parsed = DiagramParser.Parse(diagram, DiagramKind.Hot, Scale);
        return Source(isHot: true, parsed, Marble.Messages<T>(parsed, values, error), () => diagram);
    }

    /// <inheritdoc cref="Hot{T}(string, object, Exception)"/>
    public ITestableObservable<T> Hot<TKey, T>(string diagram, IReadOnlyDictionary<TKey, T> values, Exception? error = null) =>
        Hot<T>(diagram, values, error);

    /// <summary>The time from the start of a diagram to its <c>|</c>: <c>---|</c> is three frames.</summary>
    /// <exception cref="MarbleFormatException">The diagram is not well formed, or does not end with <c>|</c>.</exception>
    public TimeSpan Time(string diagram)
    {
        if (DiagramParser.Parse(diagram, DiagramKind.Expected, Scale).Marks is not [.., var last] || last.Symbol != Mark.Completion)
            throw new MarbleFormatException("A time is measured up to a '|': end the diagram with one.", diagram, diagram.Length);
        Stage.Trial?.NoteSpan(last.Time);
        return Span(last.Time);
    }

    /// <summary>Records a stream, to be compared with a diagram by <see cref="StreamExpectation{T}.ToBe"/>.</summary>
    /// <param name="stream">The stream under test.</param>
    /// <param name="subscription">
    /// When to subscribe and unsubscribe, as in <c>--^---!</c>. Both come ahead of a source's events in the same frame.
    /// Without it, the stream is subscribed to at once and recorded to its end.
    /// </param>
    /// <param name="expression">Filled in by the compiler, to name the stream in a failure.</param>
    /// <exception cref="MarbleFormatException">The subscription diagram is not well formed.</exception>
    public StreamExpectation<T> Expect<T>(
        IObservable<T> stream, string? subscription = null, [CallerArgumentExpression(nameof(stream))] string? expression = null)
    {
        ArgumentNullException.ThrowIfNull(stream);
        var span = subscription is null ? null : DiagramParser.Parse(subscription, DiagramKind.Subscription, Scale);
        return new StreamExpectation<T>(Stage, stream, expression ?? "The stream", span);
    }

    /// <summary>Pulls an async sequence, to be compared with a diagram by <see cref="StreamExpectation{T}.ToBe"/>.</summary>
    /// <param name="stream">The sequence under test.</param>
    /// <param name="subscription">When to start pulling and when to cancel, as in <c>--^---!</c>.</param>
    /// <param name="demand">How fast to pull; by default, as fast as values come.</param>
    /// <param name="expression">Filled in by the compiler, to name the sequence in a failure.</param>
    /// <exception cref="MarbleFormatException">The subscription diagram is not well formed.</exception>
    public StreamExpectation<T> Expect<T>(
        IAsyncEnumerable<T> stream,
        string? subscription = null,
        Demand? demand = null,
        [CallerArgumentExpression(nameof(stream))] string? expression = null) =>
        Expect(Stage.Pull(stream, demand), subscription, expression);

    /// <summary>Watches who subscribes to a source, to be compared by <c>ToBe</c>.</summary>
    /// <param name="source">A source on this test's clock.</param>
    /// <param name="expression">Filled in by the compiler, to name the source in a failure.</param>
    public SubscriptionExpectation ExpectSubscriptions<T>(
        ITestableObservable<T> source, [CallerArgumentExpression(nameof(source))] string? expression = null)
    {
        ArgumentNullException.ThrowIfNull(source);
        Stage.Album?.Name(source, expression);
        return new SubscriptionExpectation(Stage, () => source.Subscriptions, expression ?? "the source");
    }

    /// <summary>Unsubscribes from every stream of the test at the <c>!</c>, ahead of the events in that frame.</summary>
    /// <param name="diagram">For example <c>---!</c>.</param>
    /// <param name="contractOnly">Whether to check only <c>ToKeepContract</c>, since the rest describes streams to their end.</param>
    /// <exception cref="MarbleFormatException">The diagram has anything but time and one <c>!</c>, or that time has passed.</exception>
    public void UnsubscribeAt(string diagram, bool contractOnly = false)
    {
        var parsed = DiagramParser.Parse(diagram, DiagramKind.Subscription, Scale);
        if (parsed.Marks is not [{ IsEnd: true } end])
            throw new MarbleFormatException("To say when to unsubscribe, write only time and a '!', as in \"---!\".", diagram, 0);
        Stage.RefusePast(parsed);
        Stage.UnsubscribeAt(end.Time);
        if (contractOnly)
            Stage.JudgeOnlyContract();
    }

    /// <summary>Unsubscribes from every stream of the test inside OnNext, when one that is to keep the contract sends a value.</summary>
    /// <param name="count">Which of that stream's values it is, counted from 1.</param>
    /// <param name="contractOnly">Whether to check only <c>ToKeepContract</c>, since the rest describes streams to their end.</param>
    /// <exception cref="ArgumentOutOfRangeException">The count is less than 1.</exception>
    public void UnsubscribeInOnNext(int count, bool contractOnly = false)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(count, 1);
        Stage.UnsubscribeInOnNext(count);
        if (contractOnly)
            Stage.JudgeOnlyContract();
    }

    private TimeSpan Span(long time)
    {
        Stage.NoteSpan(time);
        return new TimeSpan(Stage.Grid.ToElapsed(time));
    }

    private TestSource<T> Source<T>(bool isHot, Diagram diagram, List<Recorded<Notification<T>>> messages, Func<string> text)
    {
        string Name() => $"the {(isHot ? "hot" : "cold")} source \"{text().Trim()}\"";
        TestSource<T> source = isHot
            ? new HotSource<T>(Clock, OnGrid(messages, Stage.Grid), Stage.Origin, Stage.Sources) { Name = Name, RemembersEnd = true }
            : new ColdSource<T>(Clock, OnGrid(messages, Stage.Grid), Stage.Sources)
            {
                Name = Name,
                SentInSubscribe = diagram.SentInSubscribe,
                Retime = Scale.IsCalendar ? () => OnGrid(messages, new FrameGrid(Scale, Clock.Now, Clock.Zone)) : null,
            };
        Stage.NoteSource(diagram);
        Stage.Album?.Add(source, diagram, isHot);
        return source;
    }

    private static IEnumerable<Recorded<Notification<T>>> OnGrid<T>(List<Recorded<Notification<T>>> messages, FrameGrid grid) =>
        messages.Select(message => new Recorded<Notification<T>>(grid.ToElapsed(message.Time), message.Value));
}
