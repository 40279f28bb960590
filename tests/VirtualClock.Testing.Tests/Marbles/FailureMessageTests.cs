namespace VirtualClock.Testing.Tests;

public sealed class FailureMessageTests
{
    [Test]
    public void A_late_value() => MarbleFailure(m =>
    {
        var keys = m.Cold("-a--b-c---|");
        m.Expect(keys.Throttle(m.Time("--|"), m.Clock)).ToBe("---a---c--|");
    }).ShouldBe("""
        keys.Throttle(m.Time("--|"), m.Clock)
            should be  ---a---c--|
            but was    ---a----c-|
                              ^ at 7 ms: expected c, got nothing (c came at 8 ms)
        """);

    [Test]
    public void An_early_completion() => Failure("-a|", "-a---|").ShouldBe("""
        stream
            should be  -a---|
            but was    -a|
                         ^ at 2 ms: expected nothing, got completion (completion was expected at 5 ms)
        """);

    [Test]
    public void A_missing_value_is_not_mistaken_for_a_late_one() => Failure("a---a|", "a-a-a|").ShouldBe("""
        stream
            should be  a-a-a|
            but was    a---a|
                         ^ at 2 ms: expected a, got nothing
        """);

    [Test]
    public void An_extra_value_in_a_group() => Failure("-(abc)-d", "-(ab)--d").ShouldBe("""
        stream
            should be  -(ab)--d
            but was    -(abc)-d
                           ^ at 1 ms: expected nothing more, got c
        """);

    [Test]
    public void Other_values_get_a_legend() =>
        MarbleFailure(m => m.Expect(m.Cold<int>("1-2-3|").Select(n => n * 10)).ToBe("a-b-c|", new { a = 10, b = 25, c = 30 })).ShouldBe("""
            m.Cold<int>("1-2-3|").Select(n => n * 10)
                should be  a-b-c|
                but was    a-d-c|
                             ^ at 2 ms: expected b = 25, got d = 20
                where      a = 10
                           b = 25
                           c = 30
                           d = 20
            """);

    [Test]
    public void An_unexpected_error_is_named_and_kept_for_its_stack()
    {
        var error = new TimeoutException("no answer");
        var failure = Assert.Throws<ShouldAssertException>(() => MarbleTest.Run(m => m.Expect(m.Cold("a-#", error: error)).ToBe("a-b|")))!;

        failure.InnerException.ShouldBeSameAs(error);
        failure.Message.ShouldBe("""
            m.Cold("a-#", error: error)
                should be  a-b|
                but was    a-#
                             ^ at 2 ms: expected b, got an error (TimeoutException: no answer)
            """);
    }

    [Test]
    public void Long_gaps_print_as_durations() => Failure("a 2s b 1h |", "a 1999ms b 1h |").ShouldBe("""
        stream
            should be  a 1.999s b- 59m 59.999s |
            but was    a 1.999s -b 59m 59.999s -|
                                ^ at 2 s: expected b, got nothing (b came at 2.001 s)
        """);

    [Test]
    public void A_time_between_frames_prints_exactly() => Failure("a 1.5ms b", "a-b").ShouldBe("""
        stream
            should be  a-b
            but was    a- 0.5ms b
                         ^ at 2 ms: expected b, got nothing (b came at 2.5 ms)
        """);

    [Test]
    public void Wide_characters_keep_the_rows_in_line() => Failure("🙂-a-b", "x-a-b").ShouldBe("""
        stream
            should be  x -a-b
            but was    🙂-a-b
                       ^ at 0 ms: expected x, got 🙂
        """);

    [Test]
    public void The_width_of_a_group_is_explained() => Failure("(ab) @1ms c", "(ab)c").ShouldBe("""
        stream
            should be  (ab)         c
            but was    (ab) @1ms c---
                                 ^ at 1 ms: expected nothing, got c (c was expected at 4 ms)
            A group takes a frame for each of its characters. For one frame in all, set CompactGroups on the Frame.
            '@' sets the time of an event that comes before the previous symbol's frames are over.
        """);

    [Test]
    public void A_duration_without_its_spaces_is_explained() => Failure("a 10ms |", "a 10ms|").ShouldBe("""
        stream
            should be  a10ms|
            but was    a----------|
                        ^ at 1 ms: expected 1, got nothing
            If 10ms is meant as a duration, put a space on each side of it.
        """);

    [Test]
    public void A_stream_that_did_nothing_may_be_on_the_wrong_scheduler() => Failure("", "--a|").ShouldBe("""
        stream
            should be  --a|
            but was    ----
                         ^ at 2 ms: expected a, got nothing
            Nothing came at all. Pass m.Clock to every operator that waits, and hold it around real I/O.
        """);

    [Test]
    public void A_long_timeline_is_cut_to_the_difference()
    {
        var diagram = string.Concat(Enumerable.Repeat("a-b-", 5_000));
        Failure(diagram.Remove(9000, 1).Insert(9000, "c"), diagram).ShouldBe("""
            stream
                should be  ...a-b-a-b-a-b-a-b-a-b-a-b-a-b-a-b-a-b-a-b-a-b-a-b-a-b-a-b-a-b-a-b-a-b-a-b-a-b-a-b-...
                but was    ...a-b-a-b-a-b-a-b-a-b-a-b-a-b-a-b-a-b-a-b-c-b-a-b-a-b-a-b-a-b-a-b-a-b-a-b-a-b-a-b-...
                                                                      ^ at 9 s: expected a, got c
                This is the part around the first difference. In all, 10,000 events expected and 10,000 events recorded.
            """);
    }

    [Test]
    public void Objects_without_equality_are_explained() =>
        MarbleFailure(m => m.Expect(Observable.Return(new Order { Id = 1 })).ToBe("(a|)", new { a = new Order { Id = 1 } })).ShouldBe("""
            Observable.Return(new Order { Id = 1 })
                should be  (a|)
                but was    (b|)
                            ^ at 0 ms: expected a = Order { Id = 1 }, got b = Order { Id = 1 }
                where      a = Order { Id = 1 }
                           b = Order { Id = 1 }
                Order has no Equals, so two of them are never equal: make it a record, or pass a comparer or a predicate.
            """);

    [Test]
    public void An_inner_stream_gets_its_own_diagrams() => MarbleFailure(m =>
        m.Expect(m.Cold("-a-b-c|").Window(2)).ToBe("x--y--|", new { x = m.Cold("-a-(b|)"), y = m.Cold("-c-|") })).ShouldBe("""
            m.Cold("-a-b-c|").Window(2)
                should be  x--y--|
                but was    x--a--|
                              ^ at 3 ms: expected y, got a
                where      x = a stream of "a" at +1 ms, "b" at +3 ms, completion at +3 ms
                           y = a stream of "c" at +1 ms, completion at +3 ms
                           a = a stream of "c" at +2 ms, completion at +3 ms
            The inner stream y, timed from its start at 3 ms,
                should be  -c-|
                but was    --c|
                            ^ at 1 ms: expected c, got nothing (c came at 2 ms)
            """);

    [Test]
    public void Two_streams() => MarbleFailure(m => m.Expect(m.Cold("a-b|")).ToEqual(m.Cold("a-c|"))).ShouldBe("""
        m.Cold("a-b|"), compared with m.Cold("a-c|"),
            should be  a-c|
            but was    a-b|
                         ^ at 2 ms: expected c, got b
        """);

    [Test]
    public void A_subscription_that_ends_late() => MarbleFailure(m =>
    {
        var source = m.Cold("--#");
        m.Expect(source.Retry(2)).ToBe("----#");
        m.ExpectSubscriptions(source).ToBe("^-!", "--^!");
    }).ShouldBe("""
        The subscriptions to source
            should be  ^-!
                       --^!
            but were   ^-!
                       --^-!
                          ^ subscription 2, at 3 ms: expected an unsubscription, got nothing (it came at 4 ms)
        """);

    [Test]
    public void A_subscription_that_never_came() => MarbleFailure(m => m.ExpectSubscriptions(m.Cold("a")).ToBe("-^-!")).ShouldBe("""
        The subscriptions to m.Cold("a")
            should be  -^-!
            but were   ----
                        ^ at 1 ms: expected a subscription, got nothing
            Expected 1 subscription, got 0.
        """);

    [Test]
    public void Every_unmet_expectation_is_reported() => MarbleFailure(m =>
    {
        m.Expect(m.Cold("a")).ToBe("b");
        m.Expect(m.Cold("c")).ToBe("d");
    }).Split("\n\n").Length.ShouldBe(2);

    [Test]
    public void A_predicate_that_throws_on_other_values_does_not_hide_the_failure() => MarbleFailure(m =>
        m.Expect(m.Cold("n-a", new { n = (string?)null, a = "long" })).ToBe("--p", new { p = Marble.Match<string>(s => s.Length > 2) }))
        .ShouldContain("at 0 ms: expected nothing, got a = null");

    [Test]
    public void A_value_of_the_wrong_type_is_refused_at_its_symbol()
    {
        Should.Throw<MarbleFormatException>(() => MarbleTest.Run(m => m.Cold("-a", new { a = 1 }))).Message.ShouldBe("""
            The map gives 1 for 'a', but the values must be of type String.
            An object cannot tell the compiler their type, so name it, as in Cold<int>(...).
                -a
                 ^
            """);
        Should.Throw<MarbleFormatException>(() => MarbleTest.Run(m => m.Expect(m.Cold<int>("1")).ToBe("a", new { a = "1" })))
            .Message.ShouldStartWith("The map gives \"1\" for 'a', but the stream's values are of type Int32.");
    }

    private static string Failure(string actual, string expected) => MarbleFailure(m =>
    {
        var stream = m.Cold(actual);
        m.Expect(stream).ToBe(expected);
    });

    private sealed class Order
    {
        public int Id { get; init; }
    }
}
