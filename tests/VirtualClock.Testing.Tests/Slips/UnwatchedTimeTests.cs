using System.Reactive.Concurrency;
using System.Reactive.Subjects;

namespace VirtualClock.Testing.Tests;

[TestFixture(false)]
[TestFixture(true)]
public sealed class UnwatchedTimeTests(bool isAsync)
{
    [Test]
    public void A_diagram_that_is_past_fails_with_the_cause_the_place_and_the_mend()
    {
        var lines = FailureOf(() => Run(m =>
        {
            var h = m.Hot("-x-y");
            m.Clock.RunUntilIdle();
            m.Expect(h).ToBe("----");
        })).Split('\n');

        lines[..2].ShouldBe(["h", "    was not watched: it was subscribed to at 3 ms, when nothing was left of the diagram's 4 ms."]);
        lines[2].ShouldMatch(@"UnwatchedTimeTests\.A_diagram_that_is_past\w+ in .*UnwatchedTimeTests.cs:line \d+");
        lines[3].ShouldContain("call Expect before advancing the clock");
    }

    [Test]
    public void So_it_does_in_any_frame_and_for_any_stream()
    {
        foreach (var frame in new[] { Frame.Millisecond, TimeSpan.FromSeconds(1), Frame.Day, Frame.Month })
        {
            void Fails(Action<MarbleContext, ITestableObservable<string>> expect) => FailureOf(() => Run(
                m =>
                {
                    var h = m.Hot("-x-y");
                    m.Clock.RunUntilIdle();
                    expect(m, h);
                },
                frame)).ShouldContain("was not watched");

            Fails((m, h) => m.Expect(h.Select(text => text.Length)).ToBe("--"));
            Fails((m, h) => m.Expect(h, "------!").ToBe("----"));
            Fails((m, h) => m.Expect(h.ToAsyncEnumerable()).ToBe("----"));
            Fails((m, h) => m.Expect(h).ToEqual(Observable.Never<string>()));
        }
    }

    [Test]
    public void A_late_expectation_that_watches_something_passes() => Run(m =>
    {
        var h = m.Hot("-x---y");
        m.Clock.Advance(Ms(3));
        m.Expect(h).ToBe("-----y");
        m.Expect(h.IgnoreElements()).ToBe("-----");
        m.Expect(h.IgnoreElements()).ToBe("");
        m.Expect(h.IgnoreElements(), "---^").ToBe("-");
        m.Expect(m.Cold("a").IgnoreElements()).ToBe("----");
        m.Expect(new BehaviorSubject<string>("b")).ToBe("---b");
        m.Expect(h.IgnoreElements()).ToEqual(Observable.Never<string>());
    });

    [Test]
    public void Streams_that_differ_after_the_ceiling_are_not_equal()
    {
        void Fails(Action<MarbleContext> body) =>
            FailureOf(() => Run(body, clock: Ceiled())).ShouldContain("only up to the clock's Ceiling");

        Fails(m => m.Expect(m.Cold("-a---b|")).ToEqual(m.Cold("-a---c|")));
        Fails(m => m.Expect(Observable.Timer(Ms(5), m.Clock)).ToEqual(Observable.Timer(Ms(6), m.Clock)));
        Fails(m => m.Expect(Observable.Interval(Ms(1), m.Clock)).ToEqual(Observable.Interval(Ms(1), m.Clock).Take(50)));
        Fails(m => m.Expect(m.Hot("-----a"), "----^").ToEqual(m.Hot("-----b")));
    }

    [Test]
    public void Streams_that_go_on_alike_are_equal_and_other_expectations_end_at_the_ceiling()
    {
        Run(
            m =>
            {
                m.Expect(Observable.Interval(Ms(1), m.Clock)).ToEqual(Observable.Timer(Ms(1), Ms(1), m.Clock));
                m.Expect(Observable.Interval(Ms(1), m.Clock)).ToBe("-01");
            },
            clock: Ceiled());
        Run(
            m =>
            {
                m.Clock.Schedule(Ms(4), () => throw new IOException());
                m.Expect(m.Cold("-a----b")).ToEqual(m.Cold("-a----b"));
            },
            clock: Ceiled());
    }

    [Test]
    public void The_clock_stays_at_its_ceiling_unless_a_comparison_is_open()
    {
        var clock = Ceiled();
        Run(m => m.Expect(m.Hot("-a---b"), "^-!").ToEqual(m.Hot("-a---c")), clock: clock);
        clock.Elapsed.ShouldBe(Ms(2));
    }

    [Test]
    public void Subscriptions_beyond_the_ceiling_were_not_watched()
    {
        FailureOf(() => Run(m => m.Expect(m.Hot("------a"), "-----^").ToBe("-"), clock: Ceiled())).ShouldContain("Ceiling");
        FailureOf(() => Run(
            m =>
            {
                var source = m.Cold("-----|");
                source.Subscribe();
                m.ExpectSubscriptions(source).ToBe("^--------");
            },
            clock: Ceiled())).ShouldContain("Ceiling");
    }

    [Test]
    public void A_recorder_that_left_within_a_frame_heard_nothing() => OnClock(clock =>
    {
        var results = clock.Start(() => clock.CreateColdObservable(Marble.Parse("-p-q|")));

        var message = FailureOf(() => results.ShouldMatchDiagram("-----"));
        message.ShouldContain("was not watched for one whole frame of 1 ms: it was unsubscribed at 1000 ticks");
        message.ShouldContain("UnwatchedTimeTests.cs:line");
        message.ShouldContain("pass it disposed:");
        FailureOf(() => results.ShouldMatchDiagram("---", start: Subscribed));
        results.ShouldMatchDiagram("-----", frame: TimeSpan.FromTicks(10), start: Subscribed);
    });

    [Test]
    public void A_recorder_that_came_late_heard_nothing() => OnClock(clock =>
    {
        var hot = clock.CreateHotObservable(Marble.Parse("-x-y"));
        clock.RunUntilIdle();
        var observer = clock.CreateObserver<string>();
        hot.Subscribe(observer);

        foreach (var late in new[] { observer, hot.Record(clock), hot.Record(clock.Scheduler), hot.ToAsyncEnumerable().Record(clock) })
        {
            FailureOf(() => late.ShouldMatchDiagram("----")).ShouldContain("subscribe the recorder before advancing");
            late.ShouldMatchDiagram("----", start: Ms(3).Ticks);
        }
    });

    [Test]
    public void A_recorder_that_missed_nothing_or_was_disposed_on_purpose_passes() => OnClock(clock =>
    {
        clock.Start(Observable.Never<int>).ShouldMatchDiagram("-----");
        var recorder = clock.CreateColdObservable(Marble.Parse("-p-q|")).Record(clock);
        clock.Advance(Ms(2));
        recorder.Dispose();
        clock.RunUntilIdle();
        recorder.ShouldMatchDiagram("-p----", start: Disposed);
    });

    [Test]
    public void A_subscription_is_not_known_to_last_until_the_clock_has_run() => OnClock(clock =>
    {
        var source = clock.CreateColdObservable(Marble.Parse("a-|"));
        source.Subscribe();

        source.ShouldMatchSubscriptions(["^"]);
        FailureOf(() => source.ShouldMatchSubscriptions(["^-----"])).ShouldContain("Advance the clock first");
    });

    private static VirtualTimeClock Ceiled() => new() { Ceiling = Ms(2) };

    private void Run(Action<MarbleContext> body, Frame? frame = null, VirtualTimeClock? clock = null) =>
        RunMarbles(isAsync, body, frame, clock);

    private void OnClock(Action<VirtualTimeClock> body)
    {
        var clock = new VirtualTimeClock();
        if (isAsync)
            clock.Run(async () => body(clock));
        else
            body(clock);
    }
}
