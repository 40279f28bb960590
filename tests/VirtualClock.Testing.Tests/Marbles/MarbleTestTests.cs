using System.Reactive.Subjects;

namespace VirtualClock.Testing.Tests;

public sealed class MarbleTestTests
{
    [Test]
    public void Search_waits_for_a_pause_in_typing() => MarbleTest.Run(m =>
    {
        var keys = m.Cold("-a--b-c---|");
        m.Expect(keys.Throttle(m.Time("--|"), m.Clock)).ToBe("---a----c-|");
        m.ExpectSubscriptions(keys).ToBe("^---------!");
    });

    [Test]
    public void A_hot_source_drops_what_came_before_time_zero_and_keeps_what_comes_at_it() => MarbleTest.Run(m =>
    {
        m.Expect(m.Hot("a-b-^-c-|")).ToBe("--c-|");
        m.Expect(m.Hot("a|")).ToBe("a|");
    });

    [Test]
    public void Subscribing_and_unsubscribing_come_ahead_of_events_in_their_frame() => MarbleTest.Run(m =>
    {
        var source = m.Hot("--a--a--a--a--a--a--a--");
        m.Expect(source, "  --^-----------!").ToBe("--a--a--a--a--");
        m.Expect(source, "  ---------^--------!").ToBe("-----------a--a--a-");
        m.ExpectSubscriptions(source).ToBe("--^-----------!", "---------^--------!");
    });

    [Test]
    public void That_order_holds_for_a_cold_source_that_another_expectation_shares() => MarbleTest.Run(m =>
    {
        var shared = m.Cold("-a-b-c|").Publish().RefCount();
        m.Expect(shared).ToBe("-a-b-c|");
        m.Expect(shared, "---^-!").ToBe("---b");
    });

    [Test]
    public void An_endless_source_needs_only_a_subscription_diagram() =>
        MarbleTest.Run(m => m.Expect(Observable.Interval(m.Time("--|"), m.Clock), "------!").ToBe("--0-1-"));

    [Test]
    public void A_subscription_can_end_in_the_frame_that_it_starts() => MarbleTest.Run(m =>
    {
        var source = m.Cold("a|");
        m.Expect(source, "-(^!)").ToBe("");
        m.ExpectSubscriptions(source).ToBe("-(^!)");
    });

    [Test]
    public void A_late_subscriber_to_a_hot_source_learns_of_its_end() => MarbleTest.Run(m =>
    {
        var early = m.Hot("-b|");
        m.Expect(m.Cold("---a|").Concat(early)).ToBe("---a|");
        m.ExpectSubscriptions(early).ToBe("----(^!)");
    });

    [Test]
    public void The_body_can_push_values_and_advance_the_clock() => MarbleTest.Run(m =>
    {
        using var subject = new Subject<string>();
        m.Expect(subject).ToBe("a--b");
        subject.OnNext("a");
        m.Clock.Advance(m.Time("---|"));
        subject.OnNext("b");
    });

    [Test]
    public void Time_zero_is_the_present_of_a_clock_that_has_already_run()
    {
        var clock = new VirtualTimeClock();
        clock.Advance(TimeSpan.FromHours(1));
        MarbleTest.Run(
            m =>
            {
                var source = m.Hot("-a-|");
                m.Expect(source.Delay(TimeSpan.FromSeconds(1), m.Clock)).ToBe("--a-|");
                m.ExpectSubscriptions(source).ToBe("^--!");
            },
            TimeSpan.FromSeconds(1),
            clock);
        clock.ShouldHaveNoPendingWork();
    }

    [Test]
    public void Values_come_from_objects_and_dictionaries() => MarbleTest.Run(m =>
    {
        m.Expect(m.Cold<int>("a", new { a = 1 })).ToBe("x", new Dictionary<string, int> { ["x"] = 1 });
        m.Expect(m.Cold("a", new Dictionary<char, int> { ['a'] = 1 }).Select(n => n + 1)).ToBe("2");
        m.Expect(m.Hot("🙂", new Dictionary<string, bool> { ["🙂"] = true })).ToBe("t", new { t = true });
        m.Expect(m.Cold<long>("12|").Buffer(2)).ToBe("-a|", new { a = new[] { 1, 2 } });
    });

    [Test]
    public void Values_can_be_matched_by_a_predicate_or_a_comparer()
    {
        MarbleTest.Run(m => m.Expect(m.Cold<int>("7")).ToBe("a", new { a = Marble.Match<int>(n => n > 5) }));
        MarbleTest.Run(m => m.Expect(m.Cold("A")).ToBe("a", comparer: StringComparer.OrdinalIgnoreCase));
        MarbleFailure(m => m.Expect(m.Cold<int>("3")).ToBe("a", new { a = Marble.Match<int>(n => n > 5) }));
        MarbleFailure(m => m.Expect(m.Cold("B")).ToBe("a", comparer: StringComparer.OrdinalIgnoreCase));
    }

    [Test]
    public void An_error_can_be_given_as_an_exception_a_type_or_a_predicate()
    {
        static void Expect(object? error) =>
            MarbleTest.Run(m => m.Expect(m.Cold("-#", error: new FileNotFoundException("gone"))).ToBe("-#", error: error));

        object?[] right = [null, new FileNotFoundException("gone"), typeof(IOException), (IOException e) => e.Message == "gone"];
        object[] wrong = [new IOException("gone"), new FileNotFoundException("x"), typeof(TimeoutException), (Exception _) => false];
        Array.ForEach(right, Expect);
        Array.ForEach(wrong, error => FailureOf(() => Expect(error)));
        Should.Throw<ArgumentException>(() => Expect("gone"));
    }

    [Test]
    public void An_error_without_its_place_in_the_diagram_is_refused() =>
        Should.Throw<ArgumentException>(() => MarbleTest.Run(m => m.Expect(m.Cold("a|")).ToBe("a|", error: typeof(IOException))));

    [Test]
    public void A_failed_assertion_inside_an_operator_is_not_the_expected_error() =>
        MarbleFailure(m => m.Expect(m.Cold("a").Do(value => value.ShouldBe("b"))).ToBe("#")).ShouldContain("ShouldAssertException");

    [Test]
    public void Windows_are_values_timed_from_their_start() => MarbleTest.Run(m =>
        m.Expect(m.Cold("-a-b-c|").Window(2)).ToBe("x--y--|", new { x = m.Cold("-a-(b|)"), y = m.Cold("--c|") }));

    [Test]
    public void Groups_can_be_checked_with_their_keys()
    {
        static void Expect(int key) => MarbleTest.Run(m => m.Expect(m.Cold<int>("-1-2-3|").GroupBy(n => n % 2))
            .ToBe("-x-y--|", new { x = (key, m.Cold<int>("1---3|")), y = m.Cold<int>("2--|") }));

        Expect(1);
        FailureOf(() => Expect(0));
    }

    [Test]
    public void Unsubscribing_ends_inner_streams_too() => MarbleTest.Run(m =>
        m.Expect(Observable.Interval(Ms(1), m.Clock).Window(10), "^--!").ToBe("x", new { x = m.Cold<long>("-01") }));

    [Test]
    public void Two_streams_can_be_compared() => MarbleTest.Run(m =>
    {
        m.Expect(m.Cold("a-b|").Delay(Ms(1), m.Clock)).ToEqual(m.Cold("-a-b|"));
        m.Expect(m.Cold("-a-b-c|").Window(2)).ToEqual(m.Hot("-a-b-c|").Window(2));
        m.Expect(Observable.Interval(Ms(2), m.Clock), "-^---!").ToEqual(m.Cold<long>("--0-1-2"));
    });

    [Test]
    public void A_source_that_nobody_subscribes_to_has_no_diagrams()
    {
        MarbleTest.Run(m => m.ExpectSubscriptions(m.Cold("a")).ToBe());
        MarbleTest.Run(m => m.ExpectSubscriptions(m.Cold("a")).ToBe("---"));
        Should.Throw<MarbleFormatException>(() => MarbleTest.Run(m => m.ExpectSubscriptions(m.Cold("a")).ToBe("--!")));
    }

    [Test]
    public void Time_is_measured_to_the_bar() => MarbleTest.Run(m =>
    {
        m.Time("  --- 1s |").ShouldBe(Ms(1003));
        Should.Throw<MarbleFormatException>(() => m.Time("---")).Index.ShouldBe(3);
    });

    [Test]
    public void An_endless_stream_meets_the_budget_and_is_told_what_to_do()
    {
        var error = Should.Throw<StepBudgetExceededException>(() => MarbleTest.Run(
            m => m.Expect(Observable.Interval(Ms(1), m.Clock)).ToBe("-01"), clock: new VirtualTimeClock { StepBudget = 100 }));

        error.Message.Split('\n')[0].ShouldBe("Observable.Interval(Ms(1), m.Clock) did not end. If it is endless, "
            + "give Expect a subscription diagram that ends it, as in m.Expect(stream, \"^-----!\").");
        error.BusiestWork.ShouldBe("Observable.Interval");
    }

    [Test]
    public void Streams_that_loop_without_time_passing_meet_the_budget_too()
    {
        static void Run(Action<MarbleContext> body) =>
            Should.Throw<StepBudgetExceededException>(() => MarbleTest.Run(body, clock: new VirtualTimeClock { StepBudget = 100 }));

        Run(m => m.Expect(Observable.Repeat("a")).ToBe("a"));
        Run(m => m.Expect(m.Hot("-#").Retry()).ToBe("-"));
    }

    [Test]
    public void Shuffled_work_does_not_reorder_a_group()
    {
        for (var seed = 0; seed < 20; seed++)
            MarbleTest.Run(m => m.Expect(m.Cold("-(abc|)")).ToBe("-(abc|)"), clock: new VirtualTimeClock { Faults = new(seed) });
    }

    [Test]
    public void A_hundred_thousand_events_fail_with_a_short_message()
    {
        var diagram = string.Concat(Enumerable.Repeat("a-b-", 50_000));

        MarbleFailure(m => m.Expect(m.Cold(diagram)).ToBe(diagram.Insert(150_000, "-"))).Length.ShouldBeLessThan(600);
        MarbleFailure(m => m.Expect(Observable.Range(0, 20_000)).ToBe("(012)")).Length.ShouldBeLessThan(1200);
    }

    [Test]
    public void Events_far_beyond_the_diagram_are_still_counted() =>
        MarbleFailure(m => m.Expect(Observable.Interval(Ms(1), m.Clock).Take(20_000)).ToBe("-0")).ShouldContain("20,001 events recorded");
}
