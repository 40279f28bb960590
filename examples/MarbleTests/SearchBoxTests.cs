using System.Reactive.Linq;
using VirtualClock;
using VirtualClock.Testing;

namespace MarbleTests;

/// <summary>One view model on three clocks: virtual if timing matters, immediate if not, failing if nothing may wait.</summary>
public sealed class SearchBoxTests
{
    private static readonly string[] Cities = ["Berlin", "Bern", "Oslo"];

    [Test]
    public void It_searches_after_a_pause_and_drops_a_stale_answer() => MarbleTest.Run(
        m =>
        {
            var typing = m.Hot("      ab----c", new { a = "Be", b = "Ber", c = "Os" });
            const string first = "    ----^-!";
            const string second = "   ---------^---!";
            const string expected = " ------------r";
            var server = m.Cold("---x|");

            var box = new SearchBox(text => server.Select(_ => Find(text)), m.Clock);
            typing.Subscribe(box.Type);

            m.Expect(box.Results).ToBe(expected, new { r = new[] { "Oslo" } });
            m.ExpectSubscriptions(server).ToBe(first, second);
        },
        frame: TimeSpan.FromMilliseconds(100));

    [Test]
    public void Closing_it_leaves_no_timer_behind()
    {
        var clock = new VirtualTimeClock();
        using var box = new SearchBox(_ => clock.CreateNever<string[]>(), clock);
        var results = box.Results.Record(clock);

        box.Type("Ber");
        clock.Advance(TimeSpan.FromMilliseconds(299));
        results.Dispose();

        results.ShouldBeSilent();
        clock.ShouldHaveNoPendingWork();
    }

    [Test]
    public void A_failed_search_shows_nothing_and_the_next_one_works()
    {
        using var box = new SearchBox(
            text => text == "Oz" ? Observable.Throw<string[]>(new IOException()) : Observable.Return(Find(text)), new ImmediateClock());
        using var results = box.Results.Record();

        box.Type("Oz");
        box.Type("Ber");

        results.ShouldHaveValues([[], ["Berlin", "Bern"]]);
    }

    [Test]
    public void A_single_letter_clears_the_results_without_waiting()
    {
        using var clock = new FailingClock("search box");
        using var box = new SearchBox(text => Observable.Return(Find(text)), clock);
        using var results = box.Results.Record();

        box.Type("B");

        results.ShouldHaveValues([[]]);
    }

    private static string[] Find(string text) => Array.FindAll(Cities, city => city.StartsWith(text, StringComparison.Ordinal));
}
