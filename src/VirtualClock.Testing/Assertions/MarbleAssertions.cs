using System.Reactive;
using System.Runtime.CompilerServices;
using Microsoft.Reactive.Testing;
using Shouldly;
using VirtualClock.Schedules;

namespace VirtualClock.Testing;

/// <summary>Marble assertions outside a <see cref="MarbleTest"/>: on a stream over the calendar, and on a recording.</summary>
[ShouldlyMethods]
public static class MarbleAssertions
{
    /// <summary>
    /// Subscribes, advances the clock by exactly the diagram's length, and compares. The clock is left at the end of the last frame,
    /// with work due exactly then still pending, so that a second call goes on where this one stopped.
    /// </summary>
    /// <remarks>That a stream of occurrences completes is checked only if the diagram has a <c>|</c>.</remarks>
    /// <param name="stream">The stream under test.</param>
    /// <param name="clock">The clock that it runs on. Its present is the first frame, and its zone gives the calendar.</param>
    /// <param name="frame">What one character stands for, such as <see cref="Frame.Day"/>.</param>
    /// <param name="diagram"><c>x</c> is any value, <c>o</c> an occurrence on its due time and <c>s</c> a shifted one.</param>
    /// <param name="values">Binds symbols to ids, values or predicates, as in <c>new { p = "payroll" }</c>.</param>
    /// <param name="expression">Filled in by the compiler, to name the stream in a failure.</param>
    /// <exception cref="ShouldAssertException">The stream does something else.</exception>
    /// <exception cref="MarbleFormatException">The diagram is not well formed, or has no frames.</exception>
    public static void ShouldOccur<T>(
        this IObservable<T> stream,
        VirtualTimeClock clock,
        Frame frame,
        string diagram,
        object? values = null,
        [CallerArgumentExpression(nameof(stream))] string? expression = null)
    {
        ArgumentNullException.ThrowIfNull(stream);
        ArgumentNullException.ThrowIfNull(clock);
        ArgumentNullException.ThrowIfNull(frame);
        var parsed = DiagramParser.Parse(diagram, DiagramKind.Expected, frame.Scale);
        if (parsed.Length <= 0)
            throw new MarbleFormatException("This diagram has no frames, so it checks nothing: write a symbol for each frame.", diagram, 0);
        var grid = new FrameGrid(frame.Scale, clock.Now, clock.Zone);
        var legend = Legend.For<T>(values, grid, null, hasCalendarSymbols: true);
        var expected = legend.Read(parsed, null);

        var subject = expression ?? "The stream";
        var (origin, album) = (clock.Elapsed.Ticks, Album.Open());
        var tape = new Tape(subject, clock, grid, origin);
        Verdict verdict;
        using var lookout = new Lookout(clock, () => tape.IsOpen);
        try
        {
            Watch(stream, tape, lookout, clock, origin + grid.ToElapsed(parsed.Length));
            var actual = tape.Snapshot().Signals;
            if (typeof(T) == typeof(Occurrence) && expected is not [.., { Kind: NotificationKind.OnCompleted }])
                actual.RemoveAll(signal => signal.Kind == NotificationKind.OnCompleted);
            verdict = new Comparison(subject, expected, actual, legend, grid)
            {
                Diagram = parsed,
                Schedule = (stream as ScheduleObservable)?.Schedule,
            }.Judge();
        }
        catch (Exception error) when (album is not null)
        {
            album.SaveStopped(grid, origin, [tape], error);
            throw;
        }
        var blind = lookout.Failure(subject) ?? Lookout.WrongClock(stream, clock, subject);
        Verdict.Deliver([new Verdict(blind, null), verdict], album?.Save(grid, origin, [verdict]));
    }

    /// <summary>What was recorded should be exactly what the diagram shows. It works on a <c>TestScheduler</c>'s observers too.</summary>
    /// <param name="observer">A recorder with virtual times.</param>
    /// <param name="diagram">For example <c>--a-b-|</c>.</param>
    /// <param name="values">As for <see cref="StreamExpectation{T}.ToBe"/>.</param>
    /// <param name="error">As for <see cref="StreamExpectation{T}.ToBe"/>.</param>
    /// <param name="frame">A fixed frame; by default 1 ms. For Rx.NET's usual times, pass <c>TimeSpan.FromTicks(10)</c>.</param>
    /// <param name="start">The recorded time of the first frame, in ticks, such as <see cref="ReactiveTest.Subscribed"/>.</param>
    /// <param name="comparer">Replaces the comparison of values.</param>
    /// <param name="expression">Filled in by the compiler, to name the observer in a failure.</param>
    /// <exception cref="ShouldAssertException">Something else was recorded.</exception>
    /// <exception cref="MarbleFormatException">The diagram is not well formed.</exception>
    public static void ShouldMatchDiagram<T>(
        this ITestableObserver<T> observer,
        string diagram,
        object? values = null,
        object? error = null,
        Frame? frame = null,
        long start = 0,
        IEqualityComparer<T>? comparer = null,
        [CallerArgumentExpression(nameof(observer))] string? expression = null)
    {
        var recording = Recording.Timed(observer, expression, thrown => Meaning.OfError(error).Matches(thrown));
        var grid = FrameGrid.Undated(Frame.Fixed(frame), start);
        var parsed = DiagramParser.Parse(diagram, DiagramKind.Expected, grid.Frame);
        var legend = Legend.For(values, grid, comparer);
        var actual = Signal.InOrder(recording.Messages, start, nameof(observer));
        var verdict = new Comparison(recording.Subject, legend.Read(parsed, error), actual, legend, grid) { Diagram = parsed }.Judge();
        if ((verdict.Failure ?? Unwatched.By(observer as Recorder<T>, recording.Subject, parsed, grid)) is { } failure)
            throw failure;
    }

    /// <summary>The source should have had exactly these subscriptions. It works on a <c>TestScheduler</c>'s sources too.</summary>
    /// <param name="source">A hot or cold test source.</param>
    /// <param name="diagrams">One for each subscription, in the order in which they start, as in <c>["--^---!"]</c>.</param>
    /// <param name="frame">A fixed frame; by default 1 ms.</param>
    /// <param name="start">The recorded time of the first frame, in ticks.</param>
    /// <param name="expression">Filled in by the compiler, to name the source in a failure.</param>
    /// <exception cref="ShouldAssertException">It had others.</exception>
    /// <exception cref="MarbleFormatException">One is not a subscription diagram.</exception>
    public static void ShouldMatchSubscriptions<T>(
        this ITestableObservable<T> source,
        IEnumerable<string> diagrams,
        Frame? frame = null,
        long start = 0,
        [CallerArgumentExpression(nameof(source))] string? expression = null)
    {
        ArgumentNullException.ThrowIfNull(source);
        var grid = FrameGrid.Undated(Frame.Fixed(frame), start);
        var (expected, silentUntil) = SubscriptionReport.Read(diagrams, grid.Frame);
        var subject = expression ?? "the source";
        var verdict = SubscriptionReport.Judge(subject, expected, source.Subscriptions, grid, start)
            .Or(silentUntil > 0 && source is TestSource<T> own ? Unwatched.NotYet(subject, own.Clock, start + silentUntil) : null);
        if (verdict.Failure is { } failure)
            throw failure;
    }

    // Listens up to the end, leaving work that is due exactly then. Nothing else in ShouldOccur moves the clock.
    private static void Watch<T>(IObservable<T> stream, Tape tape, Lookout lookout, VirtualTimeClock clock, long end)
    {
        using (tape)
        {
            PlainRun.Execute(clock, tape.Subject, () =>
            {
                tape.Subscribe(stream);
                lookout.Play(Math.Max(Math.Min(end - 1, clock.Timeline.End), clock.Elapsed.Ticks));
                lookout.Inspect(tape, end);
            });
            clock.Advance(new TimeSpan(Math.Max(end - 1 - clock.Elapsed.Ticks, 0)));    // Only to refuse an end past the calendar's.
        }
        clock.Timeline.Skip(1);
        if (tape.Overflow is { } overflow)
            throw overflow;
    }
}
