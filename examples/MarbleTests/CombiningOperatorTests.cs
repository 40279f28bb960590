using System.Reactive.Linq;
using VirtualClock.Testing;

namespace MarbleTests;

/// <summary>Operators that join, split or share streams. Subscription diagrams show when each input is listened to.</summary>
public sealed class CombiningOperatorTests
{
    [Test]
    public void Switch_leaves_a_stream_when_the_next_comes() => MarbleTest.Run(m =>
    {
        var x = m.Cold("                            -a-b-c|");
        var y = m.Cold("                                -d-e|");
        var streams = m.Cold<IObservable<string>>("-x---y|", new { x, y });
        const string expected = "                  --a-b-d-e|";

        m.Expect(streams.Switch()).ToBe(expected);
        m.ExpectSubscriptions(x).ToBe("-^---!");
        m.ExpectSubscriptions(y).ToBe("-----^---!");
    });

    [Test]
    public void CombineLatest_pairs_the_newest_of_each() => MarbleTest.Run(m =>
    {
        var letters = m.Hot("    -a---b--|");
        var digits = m.Hot<int>("---1--2|");
        const string expected = "---x-yz-|";

        m.Expect(letters.CombineLatest(digits)).ToBe(expected, new { x = ("a", 1), y = ("b", 1), z = ("b", 2) });
        m.ExpectSubscriptions(letters).ToBe("^-------!");
        m.ExpectSubscriptions(digits).ToBe(" ^------!");
    });

    [Test]
    public void WithLatestFrom_fires_only_for_the_first_stream() => MarbleTest.Run(m =>
    {
        var clicks = m.Hot("     -c--c---c|");
        var text = m.Hot("       --a--b-d--");
        const string expected = "----a---d|";

        m.Expect(clicks.WithLatestFrom(text, (_, latest) => latest)).ToBe(expected);
        m.ExpectSubscriptions(text).ToBe("^--------!");
    });

    [Test]
    public void Zip_pairs_values_in_order() => MarbleTest.Run(m =>
    {
        var fast = m.Cold("      ab-c----");
        var slow = m.Cold("      --1--2--");
        const string expected = "--x--y--";
        const string subs = "    ^-------!";

        m.Expect(fast.Zip(slow, string.Concat), subs).ToBe(expected, new { x = "a1", y = "b2" });
        m.ExpectSubscriptions(fast).ToBe(subs);
    });

    [Test]
    public void Merge_with_a_limit_makes_the_third_stream_wait() => MarbleTest.Run(m =>
    {
        var first = m.Cold("     -a-|");
        var second = m.Cold("    --b---|");
        var third = m.Cold("        -c|");
        const string expected = "-ab-c-|";

        m.Expect(new[] { first, second, third }.Merge(2)).ToBe(expected);
        m.ExpectSubscriptions(third).ToBe("---^-!");
    });

    [Test]
    public void Concat_misses_what_a_hot_stream_sent_before_its_turn() => MarbleTest.Run(m =>
    {
        var history = m.Cold("   -a-|");
        var live = m.Hot("       --b--c-|");
        const string expected = "-a---c-|";

        m.Expect(history.Concat(live)).ToBe(expected);
        m.ExpectSubscriptions(live).ToBe("---^---!");
    });

    [Test]
    public void Amb_keeps_the_stream_that_answers_first() => MarbleTest.Run(m =>
    {
        var slow = m.Cold("      ----a|");
        var fast = m.Cold("      --b---c|");
        const string expected = "--b---c|";

        m.Expect(slow.Amb(fast)).ToBe(expected);
        m.ExpectSubscriptions(slow).ToBe("^-!");
    });

    [Test]
    public void TakeUntil_completes_at_the_signal() => MarbleTest.Run(m =>
    {
        var source = m.Hot("     -a-b-c-d");
        var stop = m.Hot("       ----s");
        const string expected = "-a-b|";

        m.Expect(source.TakeUntil(stop)).ToBe(expected);
        m.ExpectSubscriptions(source).ToBe("^---!");
    });

    [Test]
    public void GroupBy_opens_a_stream_for_each_key() => MarbleTest.Run(m =>
    {
        var numbers = m.Cold<int>("-1-2-3-4|");
        const string expected = "  -o-e----|";
        var odd = m.Cold<int>("     1---3--|");
        var even = m.Cold<int>("      2---4|");

        m.Expect(numbers.GroupBy(n => n % 2)).ToBe(expected, new { o = (1, odd), e = (0, even) });
        m.ExpectSubscriptions(numbers).ToBe("^-------!");
    });

    [Test]
    public void RefCount_shares_one_subscription_while_anyone_listens() => MarbleTest.Run(m =>
    {
        var source = m.Cold("-a-b-c-d|");
        var shared = source.Publish().RefCount();

        m.Expect(shared, "^---!").ToBe("  -a-b");
        m.Expect(shared, "--^---!").ToBe("---b-c");
        m.ExpectSubscriptions(source).ToBe("^-----!");
    });
}
