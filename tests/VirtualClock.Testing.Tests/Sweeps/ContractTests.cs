using System.Reactive.Concurrency;
using System.Reactive.Disposables;
using System.Runtime.CompilerServices;

namespace VirtualClock.Testing.Tests;

public class ContractTests
{
    [Test]
    public void A_breach_is_drawn_with_its_rule() => MarbleFailure(m =>
    {
        var chatty = Raw.Create<string>(m.Cold("-a|-b").Subscribe);
        m.Expect(chatty).ToKeepContract();
    }).ShouldBe("""
        chatty
            sent       -a|-b
                           ^ at 4 ms: it sent "b" after its completion
            the rule   A stream sends nothing after its end.
        """);

    [Test]
    public void A_value_after_disposal_is_seen() => MarbleFailure(m =>
    {
        var deaf = Raw.Create<string>(observer => new CompositeDisposable(Disposable.Create(() => observer.OnNext("z"))));
        m.Expect(deaf, "^--!").ToKeepContract();
    }).ShouldContain("^ at 3 ms: it sent \"z\" after it was unsubscribed");

    [Test]
    public void A_call_inside_another_is_an_overlap() => MarbleFailure(m => m.Expect(Raw.Create<IObservable<int>>(observer =>
    {
        observer.OnNext(Raw.Create<int>(_ =>
        {
            observer.OnNext(Observable.Empty<int>());
            return Disposable.Empty;
        }));
        return Disposable.Empty;
    })).ToKeepContract()).ShouldContain("never overlaps two calls");

    [Test]
    public void An_inner_stream_is_held_to_the_contract_too() =>
        MarbleFailure(m => m.Expect(Observable.Return<IObservable<string>>(m.Cold("|a"))).ToKeepContract())
            .ShouldContain("an inner stream sent \"a\" after its completion");

    [TestCase(null)]
    [TestCase("--^")]
    public void An_exception_out_of_Subscribe_is_a_breach_and_the_cause(string? subscription)
    {
        var broken = Raw.Create<int>(_ => throw new IOException("no"));

        var failure = Assert.Throws<ShouldAssertException>(() => MarbleTest.Run(m => m.Expect(broken, subscription).ToKeepContract()))!;

        failure.Message.ShouldContain("it threw out of Subscribe");
        failure.InnerException.ShouldBeOfType<IOException>();
    }

    [Test]
    public void Without_the_contract_that_exception_stops_the_test_as_it_is() =>
        Should.Throw<IOException>(() => MarbleTest.Run(m => m.Expect(Raw.Create<int>(_ => throw new IOException())).ToBe("")));

    [Test]
    public void An_exception_out_of_Dispose_is_a_breach() =>
        MarbleFailure(m => m.Expect(Raw.Create<int>(_ => Disposable.Create(() => throw new IOException()))).ToKeepContract())
            .ShouldContain("it threw out of Dispose");

    [Test]
    public void A_subscription_that_a_timer_made_must_be_let_go_too() => MarbleFailure(m =>
    {
        var source = m.Hot("");
        m.Expect(Raw.Create<string>(observer => m.Clock.Schedule(Ms(1), () => source.Subscribe(observer)))).ToKeepContract();
    }).ShouldContain("still subscribed to the hot source");

    [Test]
    public void A_timer_is_found_although_the_body_has_awaited_the_clock() => FailureOf(() => MarbleTest.Run(async m =>
    {
        m.Expect(new HandWritten(Mistake.DebounceLeavesTimer, m.Clock).Debounce(m.Hot("-----a#"), Ms(3))).ToKeepContract();
        await Task.Delay(Ms(2), m.Clock);
    })).ShouldContain("at 6 ms: it has ended, but HandWritten.Flush is still due in 2 ms");

    [Test]
    public void An_endless_stream_is_unsubscribed() => MarbleTest.Run(m =>
    {
        var keys = m.Hot("-a");
        m.Expect(keys.Sample(Ms(2), m.Clock)).ToKeepContract();
        m.Expect(keys.Take(1)).ToBe("-(a|)");
    });

    [Test]
    public void Other_expectations_do_not_see_the_final_unsubscription() => MarbleTest.Run(m =>
    {
        var keys = m.Hot("-a");
        m.Expect(keys).ToKeepContract();
        m.ExpectSubscriptions(keys).ToBe("^");
    });

    [Test]
    public void Streams_may_share_a_subscription() => Should.NotThrow(() => MarbleTest.Sweep(200, m =>
    {
        var shared = m.AnyHot(1, 2).Throttle(Ms(2), m.Clock).Publish().RefCount();
        m.Expect(shared.Take(1)).ToKeepContract();
        m.Expect(shared).ToKeepContract();
    }));

    [Test]
    public void What_the_test_itself_subscribes_and_schedules_is_not_blamed() => Should.NotThrow(() => MarbleTest.Sweep(200, m =>
    {
        var results = m.AnyHot(1, 2).Throttle(Ms(2), m.Clock).Replay(1);
        results.Connect();
        m.Clock.Schedule(Ms(50), () => { });
        m.Expect(results).ToKeepContract();
    }));

    [Test]
    public void A_failed_assertion_inside_the_stream_is_not_a_mere_error()
    {
        static IObservable<string> Checked(MarbleContext m) => m.Cold("a").Do(key => key.ShouldBe("b"));

        MarbleFailure(m => m.Expect(Checked(m)).ToKeepContract()).ShouldContain("An assertion failed inside the stream");
        MarbleFailure(m => m.Expect(Checked(m)).ToSatisfy(_ => true)).ShouldContain("An assertion failed inside the stream");
    }

    [Test]
    [Category("Ordered")]
    public void A_stream_on_real_time_fails_however_long_it_waits() =>
        MarbleFailure(m => m.Expect(m.Hot("a").Throttle(TimeSpan.FromHours(1))).ToKeepContract()).ShouldContain("of real time");

    [Test]
    public void A_sequence_may_take_time_to_clean_up() => MarbleTest.Run(m =>
    {
        async IAsyncEnumerable<int> Careful([EnumeratorCancellation] CancellationToken token = default)
        {
            try
            {
                yield return 1;
                await Task.Delay(Ms(9), m.Clock, token);
            }
            finally
            {
                await Task.Delay(Ms(2), m.Clock, CancellationToken.None);
            }
        }
        m.UnsubscribeAt("--!");
        m.Expect(Careful()).ToKeepContract();
    });

    [Test]
    public void A_sequence_that_waits_without_its_token_is_a_breach() => MarbleFailure(m =>
    {
        async IAsyncEnumerable<int> Deaf()
        {
            await Task.Delay(Ms(9), m.Clock);
            yield return 1;
        }
        m.Expect(Deaf(), "^-!").ToKeepContract();
    }).ShouldContain("at 2 ms: the test has left it, but MoveNextAsync still waits");

    [Test]
    public void A_sequence_that_cannot_begin_is_a_breach() =>
        MarbleFailure(m => m.Expect(new Unstartable()).ToKeepContract()).ShouldContain("it threw out of GetAsyncEnumerator");

    [Test]
    public void A_rule_gets_timed_messages_and_the_caret_marks_where_it_stops_holding() => MarbleFailure(m =>
    {
        var keys = m.Cold("a---b-c---d|");
        m.Expect(keys).ToSatisfy(
            sent => sent.Zip(sent.Skip(1)).All(pair => !pair.Second.Value.HasValue || pair.Second.Time - pair.First.Time >= Ms(3).Ticks),
            "never two within 3 ms");
    }).ShouldBe("""
        keys
            sent       a---b-c---d|
                             ^ at 6 ms: the rule no longer holds with "c"
            the rule   never two within 3 ms
        """);

    [Test]
    public void A_rule_may_assert()
    {
        MarbleTest.Run(m => m.Expect(m.Cold("ab|")).ToSatisfy(sent => sent.Count.ShouldBe(3)));
        MarbleFailure(m => m.Expect(m.Cold("ab")).ToSatisfy(sent => sent.Count.ShouldBe(3, "too few"))).ShouldContain("too few");
    }

    [Test]
    public void A_rule_over_a_stream_that_was_subscribed_too_late_fails() => MarbleFailure(m =>
    {
        var keys = m.Hot("-a");
        m.Clock.RunUntilIdle();
        m.Expect(keys).ToSatisfy(sent => sent.Count == 0);
    }).ShouldContain("was not watched");

    [Test]
    public void Unsubscribing_early_leaves_the_other_expectations_in_force_unless_told_otherwise()
    {
        static void Body(MarbleContext m, bool contractOnly)
        {
            m.UnsubscribeAt("--!", contractOnly);
            var keys = m.Expect(m.Cold("abc|"));
            keys.ToKeepContract();
            keys.ToBe("abc|");
        }

        MarbleFailure(m => Body(m, contractOnly: false)).ShouldContain("but was    ab");
        MarbleTest.Run(m => Body(m, contractOnly: true));
        MarbleFailure(m => m.UnsubscribeAt("!", contractOnly: true)).ShouldContain("call ToKeepContract");
        MarbleFailure(m => m.UnsubscribeInOnNext(1)).ShouldContain("call ToKeepContract");
        Should.Throw<MarbleFormatException>(() => MarbleTest.Run(m => m.UnsubscribeAt("^-!")));
    }

    [TestCase("ab^-c|", "ab", "(ab) @2ms c|")]
    [TestCase("(ab)^-c|", "ab", "(ab) @2ms c|")]
    [TestCase("a(^b)", "a", "(ab)")]
    [TestCase("a|^", "a", "(a|)")]
    public void What_stands_before_the_caret_of_a_cold_diagram_comes_during_Subscribe(string diagram, string during, string all) =>
        MarbleTest.Run(m =>
        {
            var seen = "";
            m.Expect(m.Cold(diagram).Do(key => seen += key)).ToBe(all);
            seen.ShouldBe(during);
        });

    [TestCase("^a")]
    [TestCase("a-^b")]
    [TestCase("a 1ms ^b")]
    public void No_time_passes_before_that_caret(string diagram) =>
        Should.Throw<MarbleFormatException>(() => MarbleTest.Run(m => m.Cold(diagram))).Message.ShouldContain("during Subscribe");

    private sealed class Unstartable : IAsyncEnumerable<int>
    {
        public IAsyncEnumerator<int> GetAsyncEnumerator(CancellationToken cancellationToken) => throw new IOException();
    }
}
