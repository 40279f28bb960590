using System.Reactive.Disposables;

namespace VirtualClock.Testing.Tests;

/// <summary>Every assertion on a timeline, against every way in which a stream can differ from it.</summary>
public sealed class NoFalsePassTests
{
    private const string Right = "-a--b--|";

    private static readonly Dictionary<string, Action<string>> Assertions = new()
    {
        ["ToBe"] = actual => MarbleTest.Run(m => m.Expect(m.Cold(actual)).ToBe(Right)),
        ["ToBe on a hot source"] = actual => MarbleTest.Run(m => m.Expect(m.Hot(actual)).ToBe(Right)),
        ["ToBe with a map"] = actual => MarbleTest.Run(m => m.Expect(m.Cold(actual)).ToBe("-x--y--|", new { x = "a", y = "b" })),
        ["ToBe with predicates"] = actual => MarbleTest.Run(m =>
            m.Expect(m.Cold(actual))
                .ToBe("-x--y--|", new { x = Marble.Match<string>(s => s == "a"), y = Marble.Match<string>(s => s == "b") })),
        ["ToBe on an inner stream"] = actual => MarbleTest.Run(m =>
            m.Expect(Observable.Return(m.Cold(actual).AsObservable())).ToBe("(x|)", new { x = m.Cold(Right) })),
        ["ToBe on an async sequence"] = actual => MarbleTest.Run(m => m.Expect(m.Cold(actual).ToAsyncEnumerable()).ToBe(Right)),
        ["ToEqual"] = actual => MarbleTest.Run(m => m.Expect(m.Cold(actual)).ToEqual(m.Cold(Right))),
        ["ShouldOccur"] = actual =>
        {
            var clock = new VirtualTimeClock();
            clock.CreateColdObservable(Marble.Parse(actual)).ShouldOccur(clock, Frame.Millisecond, Right);
        },
        ["ShouldMatchDiagram"] = actual => Record(actual).ShouldMatchDiagram(Right),
        ["ShouldHaveMessages"] = actual => Record(actual).ShouldHaveMessages(Marble.Parse(Right)),
        ["ShouldHaveTimedValues and ShouldHaveCompleted"] = actual =>
        {
            var recorder = Record(actual);
            recorder.ShouldHaveTimedValues([(Ms(1), "a"), (Ms(4), "b")]);
            recorder.ShouldHaveCompleted(Ms(7));
        },
    };

    private static readonly string[] Wrong =
    [
        "a---b--|", "-a-b---|", "-a--b-|", "-a- 0.9999ms b @7ms |", // early
        "--a-b--|", "-a---b-|", "-a--b---|", "-a-- 0.0001ms b @7ms |", // late
        "----b--|", "-a-----|", "-a--b---", "", // missing
        "ca--b--|", "-ac-b--|", "-a--b--(c|)", "-a--(bb) @7ms |", // extra
        "-c--b--|", "-b--a--|", "-a--B--|", // another value
        "-a--b--#", "-a--b--c", "-a--|", "-a--#", // another kind
    ];

    private static IEnumerable<string> Names => Assertions.Keys;

    [TestCaseSource(nameof(Names))]
    public void The_right_timeline_passes_and_every_wrong_one_fails(string name)
    {
        Assertions[name](Right);
        foreach (var actual in Wrong)
            Assert.Throws<ShouldAssertException>(() => Assertions[name](actual), actual);
    }

    [TestCase("")]
    [TestCase("-")]
    [TestCase("-----")]
    public void Silence_fails_when_anything_comes_at_time_zero(string silence)
    {
        MarbleTest.Run(m => m.Expect(Observable.Never<string>()).ToBe(silence));
        MarbleFailure(m => m.Expect(Observable.Never<string>().StartWith("a")).ToBe(silence));
        MarbleFailure(m => m.Expect(Observable.Empty<string>()).ToBe(silence));
        MarbleFailure(m => m.Expect(m.Cold("a")).ToBe(silence));
        MarbleFailure(m => m.Expect(m.Hot("a")).ToBe(silence));
        MarbleFailure(m => m.Expect(m.Hot("a"), "^--!").ToBe(silence));
        FailureOf(() => Record("a").ShouldMatchDiagram(silence));
        FailureOf(() => Record("a").ShouldBeSilent());
        FailureOf(() => Observable.Never<int>().StartWith(1).ShouldOccur(new VirtualTimeClock(), Frame.Day, silence + "-"));
    }

    [Test]
    public void An_event_long_after_the_diagram_fails() => MarbleFailure(m => m.Expect(m.Cold("a 1h b")).ToBe("a"));

    [Test]
    public void The_order_inside_a_group_counts() => MarbleFailure(m => m.Expect(m.Cold("(ab)")).ToBe("(ba)"));

    [TestCase("^---!")]
    [TestCase("--^-!")]
    [TestCase("-^-!")]
    [TestCase("-^---!")]
    [TestCase("-^")]
    [TestCase]
    [TestCase("-^--!", "-^--!")]
    public void Any_other_subscription_fails(params string[] diagrams)
    {
        static ITestableObservable<string> Subscribed(MarbleContext m)
        {
            var source = m.Cold("---|");
            m.Expect(source, "-^").ToBe("----|");
            m.Clock.RunUntilIdle();
            return source;
        }

        MarbleTest.Run(m => m.ExpectSubscriptions(Subscribed(m)).ToBe("-^--!"));
        MarbleFailure(m => m.ExpectSubscriptions(Subscribed(m)).ToBe(diagrams)).ShouldStartWith("The subscriptions to");
        MarbleFailure(m => Subscribed(m).ShouldMatchSubscriptions(diagrams)).ShouldStartWith("The subscriptions to");
        MarbleFailure(m => Subscribed(m).ShouldHaveSubscriptions(SubscriptionReport.Read(diagrams, Frame.Millisecond.Scale).Spans));
    }

    [Test]
    public void An_unfinished_expectation_fails()
    {
        MarbleFailure(m => m.Expect(m.Cold("a"))).ShouldBe("Expect(m.Cold(\"a\")) checks nothing: finish it with .ToBe(\"...\").");
        MarbleFailure(m => m.ExpectSubscriptions(m.Cold("a"))).ShouldStartWith("ExpectSubscriptions(m.Cold(\"a\")) checks nothing");
    }

    [Test]
    public void An_expectation_stated_after_the_test_is_refused()
    {
        MarbleContext? kept = null;
        MarbleTest.Run(m => { kept = m; });
        Should.Throw<InvalidOperationException>(() => kept!.Expect(Observable.Never<int>()));
    }

    [Test]
    public void An_async_void_body_is_refused()
    {
        Action<MarbleContext> body = async m => await Task.Delay(Ms(1), m.Clock);
        Should.Throw<ArgumentException>(() => MarbleTest.Run(body)).Message.ShouldContain("make it return Task");
    }

    [Test]
    public void A_subscription_in_the_past_is_refused() => Should.Throw<MarbleFormatException>(() => MarbleTest.Run(m =>
    {
        m.Clock.Advance(Ms(5));
        m.Expect(m.Cold("a"), "--^").ToBe("");
    }));

    [Test]
    public void A_ceiling_that_cuts_the_diagram_short_fails() =>
        MarbleFailure(m => m.Expect(m.Cold("-----a")).ToBe("--------"), clock: new VirtualTimeClock { Ceiling = Ms(2) })
            .ShouldContain("stopped at its Ceiling");

    [Test]
    public void Silence_that_the_clock_has_not_reached_yet_fails()
    {
        var clock = new VirtualTimeClock();
        var recorder = clock.CreateColdObservable(Marble.Parse("--a")).Record(clock);
        FailureOf(() => recorder.ShouldMatchDiagram("-----")).ShouldContain("Advance the clock first");
    }

    [Test]
    public void An_event_after_the_end_fails() =>
        MarbleFailure(m => m.Expect(new Unruly()).ToBe("|")).ShouldContain("breaks the Rx contract");

    [Test]
    public void An_exception_from_the_body_or_a_callback_reaches_the_test()
    {
        Should.Throw<TimeoutException>(() => MarbleTest.Run(m => m.Cold("-a").Subscribe(_ => throw new TimeoutException())));
        Should.Throw<TimeoutException>(() => MarbleTest.Run(m => m.Cold("-#", error: new TimeoutException()).Subscribe(_ => { })));
    }

    private static Recorder<string> Record(string diagram)
    {
        var clock = new VirtualTimeClock();
        var recorder = clock.CreateColdObservable(Marble.Parse(diagram)).Record(clock);
        clock.RunUntilIdle();
        return recorder;
    }

    private sealed class Unruly : IObservable<string>
    {
        public IDisposable Subscribe(IObserver<string> observer)
        {
            observer.OnCompleted();
            observer.OnNext("a");
            return Disposable.Empty;
        }
    }
}
