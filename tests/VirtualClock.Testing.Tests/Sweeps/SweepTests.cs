using System.Reactive.Concurrency;
using System.Reactive.Disposables;

namespace VirtualClock.Testing.Tests;

public class SweepTests
{
    [Test]
    public void Sources_come_in_every_shape()
    {
        List<(string Diagram, int DuringSubscribe)> sources = [];
        MarbleTest.Sweep(500, m =>
        {
            var (keys, count) = (m.AnyCold("a", "b"), 0);
            m.Expect(keys.Do(_ => count++).Throttle(Ms(250), m.Clock)).ToSatisfy(_ => true);
            sources.Add((Marble.Print(keys.Messages), count));
        });

        string[] shapes =
            ["^$", "^[|]$", "^#$", "[ab]$", "[ab].*#", @"\([ab][ab]", "[ab] 248ms [ab]", "[ab] 249ms [ab]", "[ab] 250ms [ab]"];
        foreach (var shape in shapes)
            sources.ShouldContain(source => System.Text.RegularExpressions.Regex.IsMatch(source.Diagram, shape), shape);
        sources.ShouldContain(source => source.DuringSubscribe > 0);
    }

    [Test]
    public void Options_narrow_the_sources()
    {
        var options = new SourceOptions { MustComplete = true, MinLength = 2, MaxLength = 3, LongestGap = Ms(2) };
        MarbleTest.Sweep(300, m =>
        {
            var (keys, count) = (m.AnyCold(options with { NothingDuringSubscribe = true }, 1), 0);
            m.Expect(keys.Do(_ => count++)).ToSatisfy(sent => sent.Count is 3 or 4 && sent[^1].Value.Kind == NotificationKind.OnCompleted
                && sent.Select((each, i) => each.Time - (i == 0 ? 0 : sent[i - 1].Time)).Max() <= Ms(2).Ticks);
            m.Expect(m.AnyHot(new SourceOptions { NoErrors = true }, 1)).ToSatisfy(sent => sent.All(each => each.Value.Exception is null));
            count.ShouldBe(0);
            m.AnyTime(Ms(2.5), Ms(9)).ShouldBeInRange(Ms(2.5), Ms(9));
            m.AnyTime(TimeSpan.Zero, Ms(1)).ShouldBeLessThanOrEqualTo(Ms(1));
        });
    }

    [Test]
    public void Shrinking_stays_within_the_options() => FailureOf(() => MarbleTest.Sweep(9, m => m
        .Expect(m.AnyHot(new SourceOptions { MinLength = 2, MustComplete = true }, 1, 2).Delay(m.AnyTime(Ms(3)), m.Clock)).ToBe("")))
        .ShouldContain("""m.Hot<int>("(11|)").Delay(m.Time("---|"), m.Clock)""");

    [Test]
    [Category("Ordered")]
    public void A_sweep_is_the_same_every_time_unless_its_seed_differs()
    {
        static string Inputs(int seed)
        {
            var all = "";
            MarbleTest.Sweep(
                30,
                m =>
                {
                    var keys = m.AnyCold("a", "b");
                    m.Expect(keys.SelectMany(key => Task.Run(() => all += key))).ToKeepContract();
                    all += Marble.Print(keys.Messages);
                },
                seed: seed);
            return all;
        }

        Inputs(0).ShouldBe(Inputs(0));
        Inputs(1).ShouldNotBe(Inputs(0));
    }

    [Test]
    public async Task Every_kind_of_body_is_swept()
    {
        static async Task Body(MarbleContext m)
        {
            await Task.Yield();
            m.Expect(m.AnyCold(1)).ToSatisfy(sent => sent.Count < 2);
        }

        FailureOf(() => MarbleTest.Sweep(50, Body)).ShouldContain("return Body(m);");
        FailureOf(() => MarbleTest.Sweep(50, m => new ValueTask(Body(m)))).ShouldContain("return new ValueTask(Body(m));");
        FailureOf(() => MarbleTest.SweepAsync(50, Body).GetAwaiter().GetResult()).ShouldContain("await MarbleTest.RunAsync(");
        await MarbleTest.SweepAsync(20, async m => m.Expect(m.AnyCold(1)).ToKeepContract());
        await Should.ThrowAsync<OperationCanceledException>(() => MarbleTest.SweepAsync(50, Body, cancellationToken: new(canceled: true)));
    }

    [Test]
    public void The_order_of_subscribing_is_no_false_alarm() => Should.NotThrow(() => MarbleTest.Sweep(1000, m =>
    {
        var (first, second) = (m.AnyCold(1, 2), m.AnyCold(3, 4));
        m.Expect(second.Merge(first)).ToEqual(first.Merge(second));
    }));

    [Test]
    public void But_it_is_a_failure_where_it_loses_a_value() => FailureOf(() => MarbleTest.Sweep(500, m =>
    {
        var (keys, state) = (m.AnyCold(1), m.AnyCold(2));
        var own = Observable.Create<int>(observer =>
        {
            int? latest = null;
            return new CompositeDisposable(
                keys.Where(_ => latest is not null).Subscribe(observer), state.Subscribe(n => latest = n, observer.OnError));
        });
        m.Expect(own).ToEqual(keys.WithLatestFrom(state, (key, _) => key));
    })).ShouldContain("The order of subscribing may be what differs");

    [Test]
    [Category("Ordered")]
    public void A_race_that_the_model_has_too_is_no_false_alarm() => Should.NotThrow(() => MarbleTest.Sweep(100, m =>
    {
        var keys = m.AnyCold(new SourceOptions { MustComplete = true }, 1, 2, 3);
        m.Expect(keys.SelectMany(n => Task.Run(() => n))).ToEqual(keys.SelectMany(n => Task.Run(() => n)));
    }));

    [Test]
    public void A_slow_stream_is_not_taken_for_an_endless_one() => Should.NotThrow(() => MarbleTest.Sweep(
        20, m => m.Expect(Observable.Interval(m.AnyTime(), m.Clock).Take(300)).ToSatisfy(sent => sent.Count == 301)));

    [Test]
    public void An_input_on_which_Retry_spins_is_set_aside() =>
        Should.NotThrow(() => MarbleTest.Sweep(60, m => m.Expect(m.AnyCold(1).Retry()).ToKeepContract()));

    [Test]
    public void Spinning_where_the_model_does_not_is_a_failure() => FailureOf(() => MarbleTest.Sweep(500, m =>
    {
        var source = m.AnyCold(new SourceOptions { LongestGap = TimeSpan.Zero }, 1);
        m.Expect(source.Retry()).ToEqual(source.Retry(2));
    })).ShouldContain("source.Retry() subscribes again and again");

    [Test]
    public void A_sequence_can_be_the_model()
    {
        static void Sweep(int skipped) => MarbleTest.Sweep(50, m =>
        {
            var keys = m.AnyCold(1, 2);
            m.Expect(keys.Skip(skipped)).ToEqual(keys.ToAsyncEnumerable());
        });

        Sweep(0);
        FailureOf(() => Sweep(1)).ShouldContain("compared with keys.ToAsyncEnumerable()");
    }

    [Test]
    public void A_sweep_that_tries_nothing_fails()
    {
        FailureOf(() => MarbleTest.Sweep(9, m => m.Expect(m.Cold("a|")).ToKeepContract())).ShouldContain("generated nothing");
        FailureOf(() => MarbleTest.Sweep(9, m => m.AnyCold(1).Record())).ShouldContain("checked nothing");
        FailureOf(() => MarbleTest.Sweep(9, m => m.Expect(m.AnyCold(1)))).ShouldContain("checks nothing");
        FailureOf(() => MarbleTest.Sweep(9, m => m.Expect(m.AnyCold(1).Take(0)).ToKeepContract())).ShouldContain("nothing ever subscribed");
    }

    [Test]
    public void A_failure_that_does_not_repeat_is_still_a_failure()
    {
        var runs = 0;

        FailureOf(() => MarbleTest.Sweep(9, m =>
        {
            var isThird = ++runs == 3;
            m.Expect(m.AnyCold(1)).ToSatisfy(_ => !isThird);
        })).ShouldContain("It passed when it was played again");
    }

    [Test]
    [Category("Ordered")]
    public void A_comparison_that_does_not_repeat_is_still_a_failure()
    {
        var runs = 0;

        FailureOf(() => MarbleTest.Sweep(9, m =>
        {
            var keys = m.AnyCold(1);
            m.Expect(++runs == 3 ? keys.StartWith(7) : keys).ToEqual(keys);
        })).ShouldContain("It passed when it was played again");
    }

    [Test]
    public void Any_exception_is_shrunk_and_kept_as_the_cause()
    {
        var failure = Assert.Throws<ShouldAssertException>(() => MarbleTest.Sweep(99, m => m.Expect(
            m.AnyHot(1, 0).Select(n => m.Clock.Schedule(() => _ = 1 / n))).ToSatisfy(_ => true)))!;

        failure.Message.ShouldContain("m.Hot<int>(\"0\")");
        failure.InnerException.ShouldBeOfType<DivideByZeroException>();
    }

    [Test]
    public void Bad_arguments_are_named()
    {
        static string Refusal(Action<MarbleContext> body) => Should.Throw<ArgumentException>(() => MarbleTest.Sweep(1, body)).Message;

        Should.Throw<ArgumentOutOfRangeException>(() => MarbleTest.Sweep(0, m => m.AnyHot(1)));
        Refusal(async m => await Task.Yield()).ShouldContain("async void");
        Refusal(m => m.AnyCold<int>()).ShouldContain("m.AnyCold(1, 2, 3)");
        Refusal(m => m.AnyHot(new SourceOptions { MinLength = 3, MaxLength = 2 }, 1)).ShouldContain("MinLength is 3 and MaxLength is 2");
        Refusal(m => m.AnyHot(new SourceOptions { LongestGap = -m.AnyTime() }, 1)).ShouldContain("LongestGap is negative");
        Refusal(m => m.AnyTime(Ms(5), Ms(2))).ShouldContain("from 5 ms to 2 ms");
        Should.Throw<InvalidOperationException>(() => MarbleTest.Run(m => m.AnyCold(1))).Message.ShouldContain("MarbleTest.Sweep");
        Should.Throw<InvalidOperationException>(() => MarbleTest.Sweep(1, m => m.Given("a"))).Message.ShouldContain("Remove Given");
    }
}
