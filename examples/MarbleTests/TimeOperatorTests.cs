using System.Reactive.Linq;
using VirtualClock.Testing;

namespace MarbleTests;

/// <summary>Operators that wait. Spaces take no time, so they line the diagrams up.</summary>
public sealed class TimeOperatorTests
{
    [Test]
    public void Throttle_waits_for_a_pause() => MarbleTest.Run(m =>
    {
        var keys = m.Cold("      -a--b-c---|");
        const string expected = "---a----c-|";
        const string subs = "    ^---------!";

        m.Expect(keys.Throttle(m.Time("--|"), m.Clock)).ToBe(expected);
        m.ExpectSubscriptions(keys).ToBe(subs);
    });

    [Test]
    public void Delay_moves_values_and_completion() => MarbleTest.Run(m =>
    {
        var source = m.Cold("    -a-b|");
        const string expected = "----a-b|";
        const string subs = "    ^---!";

        m.Expect(source.Delay(m.Time("---|"), m.Clock)).ToBe(expected);
        m.ExpectSubscriptions(source).ToBe(subs);
    });

    [Test]
    public void Timeout_fails_after_a_long_silence() => MarbleTest.Run(m =>
    {
        var replies = m.Cold("   a 10s b 1m      c|");
        const string expected = "a 10s b 29.999s #";
        const string subs = "    ^ 10s - 29.999s !";

        m.Expect(replies.Timeout(TimeSpan.FromSeconds(30), m.Clock)).ToBe(expected, error: typeof(TimeoutException));
        m.ExpectSubscriptions(replies).ToBe(subs);
    });

    [Test]
    public void Sample_takes_the_latest_value_at_each_beat() => MarbleTest.Run(m =>
    {
        var prices = m.Hot("     -ab--c-------d--");
        const string expected = "----b---c-----";
        const string subs = "    ^-------------!";

        m.Expect(prices.Sample(m.Time("----|"), m.Clock), subs).ToBe(expected);
        m.ExpectSubscriptions(prices).ToBe(subs);
    });

    [Test]
    public void Buffer_gathers_each_period_into_a_list() => MarbleTest.Run(m =>
    {
        var source = m.Cold<int>("-1-2-3----|");
        const string expected = " ----a---b-(c|)";
        const string subs = "     ^---------!";

        m.Expect(source.Buffer(m.Time("----|"), m.Clock))
            .ToBe(expected, new { a = new[] { 1, 2 }, b = new[] { 3 }, c = Array.Empty<int>() });
        m.ExpectSubscriptions(source).ToBe(subs);
    });

    [Test]
    public void Window_opens_a_stream_for_each_period() => MarbleTest.Run(m =>
    {
        var source = m.Cold("    -a-b-c-|");
        const string expected = "x---y--|";
        var x = m.Cold("         -a-b|");
        var y = m.Cold("             -c-|");
        const string subs = "    ^------!";

        m.Expect(source.Window(m.Time("----|"), m.Clock)).ToBe(expected, new { x, y });
        m.ExpectSubscriptions(source).ToBe(subs);
    });

    [Test]
    public void Interval_is_endless_so_a_subscription_diagram_ends_it() => MarbleTest.Run(
        m => m.Expect(Observable.Interval(TimeSpan.FromMinutes(2), m.Clock), "^------!").ToBe("--0-1-2"),
        frame: TimeSpan.FromMinutes(1));

    [Test]
    public void FromAsync_needs_an_async_body_so_that_time_waits_for_its_tasks() => MarbleTest.Run(async m =>
    {
        var ids = m.Cold("       -a---b|");
        const string expected = "----A---(B|)";
        const string subs = "    ^-----!";

        async Task<string> LoadAsync(string id)
        {
            await Task.Delay(m.Time("---|"), m.Clock).ConfigureAwait(false);
            return await Task.Run(id.ToUpperInvariant);
        }

        m.Expect(ids.SelectMany(id => Observable.FromAsync(() => LoadAsync(id)))).ToBe(expected);
        m.ExpectSubscriptions(ids).ToBe(subs);
    });
}
