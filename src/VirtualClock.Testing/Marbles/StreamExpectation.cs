using System.Reactive;
using System.Runtime.CompilerServices;
using System.Runtime.ExceptionServices;
using Microsoft.Reactive.Testing;
using Shouldly;

namespace VirtualClock.Testing;

/// <summary>A stream that a marble test records. The test fails unless one of these methods says what to check.</summary>
/// <typeparam name="T">The type of its values.</typeparam>
public sealed class StreamExpectation<T>
{
    private const int ExtraEventsKept = 10_000;
    private const string SilenceAdvice = "Nothing came at all. Pass m.Clock to every operator that waits, and hold it around real I/O.";

    private const string CeilingAdvice =
        "The two agree only up to the clock's Ceiling. To compare no further, give Expect a subscription diagram with a '!'.";

    private readonly Stage _stage;
    private readonly Diagram? _subscription;
    private readonly Tape _tape;
    private readonly ScheduleObservable? _schedule;
    private readonly Puller<T>? _puller;
    private bool _isFinished;

    internal StreamExpectation(Stage stage, IObservable<T> stream, string subject, Diagram? subscription)
    {
        (_stage, _subscription, _schedule, _puller) = (stage, subscription, stream as ScheduleObservable, stream as Puller<T>);
        stage.Require(() => _isFinished
            ? null
            : new ShouldAssertException($"Expect({subject}) checks nothing: finish it with .ToBe(\"...\").", _tape?.Thrown));
        _tape = stage.Record(stream, subject, subscription, mayComeUnderContract: true);
    }

    /// <summary>The stream should do exactly what the diagram shows. It is checked when the test's clock has run.</summary>
    /// <param name="diagram">For example <c>--a-b-|</c>.</param>
    /// <param name="values">
    /// A dictionary, or an object such as <c>new { a = 1 }</c>. Collections, records and tuples compare by what they hold. A symbol may
    /// also stand for <see cref="Marble.Match"/>, and for an inner stream a cold source or a (key, cold source) pair.
    /// </param>
    /// <param name="error">
    /// What <c>#</c> must be: an exception (same type and message), an exception's type, or a predicate. By default, any error.
    /// </param>
    /// <param name="comparer">Replaces the comparison of values.</param>
    /// <exception cref="MarbleFormatException">The diagram is not well formed, or a symbol has no value of this type.</exception>
    public void ToBe(string diagram, object? values = null, object? error = null, IEqualityComparer<T>? comparer = null)
    {
        ActAsUsualObserver();
        var parsed = DiagramParser.Parse(diagram, DiagramKind.Expected, _stage.Grid.Frame);
        var legend = Legend.For(values, _stage.Grid, comparer);
        var expected = legend.Read(parsed, error);
        var comparison = new Comparison(_tape.Subject, expected, [], legend, _stage.Grid)
        {
            Diagram = parsed,
            Schedule = _schedule?.Schedule,
            SilenceAdvice = _stage.Grid.Frame.IsCalendar ? null : SilenceAdvice,
        };
        _stage.NoteDiagram(parsed);
        _tape.Capacity = expected.Count + ExtraEventsKept;
        var missed = IsLate(_tape) && Unwatched.IsPast(parsed, _tape.Start!.Value, _stage.Grid, _stage.Origin)
            ? Unwatched.Late(_tape.Subject, _tape.Start.Value.Time - _stage.Origin, parsed.Length, "call Expect")
            : null;
        _stage.Check(ClaimKind.Whole, () =>
        {
            var (actual, dropped) = _tape.Snapshot();
            var verdict = (comparison with { Actual = actual, Dropped = dropped }).Judge().Or(missed);
            var isCutShort = _tape.IsUnfinished && parsed.Marks is not [.., { IsEnd: true }];
            var unreached = isCutShort ? _stage.CheckReached(_tape.Subject, _tape.Start is null ? null : parsed.Length) : null;
            return verdict with { Failure = unreached ?? verdict.Failure };
        });
        _isFinished = true;
    }

    /// <summary>The stream should do exactly what another does, under the same subscription diagram.</summary>
    /// <remarks>If either is still open at the clock's Ceiling, the clock runs on past it to look for a difference.</remarks>
    /// <param name="other">The stream that sets the standard.</param>
    /// <param name="comparer">Replaces the comparison of values.</param>
    /// <param name="expression">Filled in by the compiler, to name the other stream in a failure.</param>
    public void ToEqual(
        IObservable<T> other, IEqualityComparer<T>? comparer = null, [CallerArgumentExpression(nameof(other))] string? expression = null)
    {
        ArgumentNullException.ThrowIfNull(other);
        ActAsUsualObserver();
        var standard = _stage.Record(other, expression ?? "the other stream", _subscription);
        _stage.Trial?.Comparisons.Add((_tape, standard));
        var legend = Legend.For(null, _stage.Grid, comparer, hasCalendarSymbols: false);
        var subject = $"{_tape.Subject}, compared with {standard.Subject},";
        var missed = MissedEverything(standard, subject, "call Expect and ToEqual");
        _stage.Check(
            ClaimKind.Comparison,
            () =>
            {
                var (expected, actual) = (standard.Snapshot().Signals, _tape.Snapshot().Signals);
                var wanted = expected.ConvertAll(signal => Wanted.Like(signal, legend.Comparer));
                var advice = _stage.Clock.Elapsed > _stage.Clock.Ceiling ? CeilingAdvice : null;
                return (new Comparison(subject, wanted, actual, legend, _stage.Grid) { Advice = advice }).Judge()
                    .Or(actual.Count == 0 ? missed : null);
            },
            isUnfinished: () => _tape.IsUnfinished || standard.IsUnfinished);
        _isFinished = true;
    }

    /// <summary>
    /// The stream should send nothing after its end or after disposal, never overlap two calls, throw nothing out of Subscribe, Dispose or
    /// a source's call, let go of every source and leave no timer. If it does not end, it is unsubscribed.
    /// </summary>
    /// <remarks>None of Rx's safety wrappers stands between the stream and the test. A sweep also unsubscribes early.</remarks>
    public void ToKeepContract()
    {
        _stage.HoldToContract(_tape);
        if (_puller is { } puller)
            _stage.Contract.Follow(_tape, puller);
        CheckRule(ClaimKind.Contract, _ => _tape.Breach);
    }

    /// <summary>What the stream sends should satisfy a rule. It is checked when the test's clock has run.</summary>
    /// <param name="rule">Gets the values and the end, with their times in ticks since time zero. It may be called more than once.</param>
    /// <param name="description">The rule in words; by default, its code.</param>
    public void ToSatisfy(
        Func<IReadOnlyList<Recorded<Notification<T>>>, bool> rule, [CallerArgumentExpression(nameof(rule))] string? description = null)
    {
        ArgumentNullException.ThrowIfNull(rule);
        ActAsUsualObserver();
        var check = new MessageRule<T>(rule, Figure.OneLine(description ?? "its rule"), _stage.Grid);
        CheckRule(ClaimKind.Whole, check.BreachIn);
    }

    /// <summary>What the stream sends should pass the assertions of a rule. It is checked when the test's clock has run.</summary>
    /// <inheritdoc cref="ToSatisfy(Func{IReadOnlyList{Recorded{Notification{T}}}, bool}, string)"/>
    public void ToSatisfy(
        Action<IReadOnlyList<Recorded<Notification<T>>>> rule, [CallerArgumentExpression(nameof(rule))] string? description = null)
    {
        ArgumentNullException.ThrowIfNull(rule);
        TestBody.RefuseAsyncVoid(rule, nameof(rule));
        ToSatisfy(
            messages =>
            {
                rule(messages);
                return true;
            },
            description);
    }

    internal IObservable<T> Pull(IAsyncEnumerable<T> sequence) => _stage.Pull(sequence, null);

    private void CheckRule(ClaimKind kind, Func<List<Signal>, Breach?> findBreach)
    {
        var missed = MissedEverything(_tape, _tape.Subject, "call Expect");
        _stage.Check(kind, () =>
        {
            var signals = _tape.Snapshot().Signals;
            return new RuleReport(_tape, signals, typeof(T), _stage.Grid, _stage.Origin).Judge(findBreach(signals))
                .Or(signals.Count == 0 ? missed : null);
        });
        _isFinished = true;
    }

    private ShouldAssertException? MissedEverything(Tape tape, string subject, string call) =>
        IsLate(tape) && _stage.HasSent && tape.Start is { NextDue: Timeline.Never } start
            ? Unwatched.Late(subject, start.Time - _stage.Origin, null, call)
            : null;

    // Expect subscribes before it can know whether ToKeepContract follows. This makes up for what it left undone in case it did.
    private void ActAsUsualObserver()
    {
        if (_tape.IsUnderContract)
            return;
        if (_tape.Thrown is { } thrown)
            ExceptionDispatchInfo.Throw(thrown);
        _tape.ReleaseEnded();
    }

    // A '^' says that the test means to subscribe late.
    private bool IsLate(Tape tape) => tape.Start?.Time > _stage.Origin && _subscription?.Marks is not [{ IsEnd: false }, ..];
}
