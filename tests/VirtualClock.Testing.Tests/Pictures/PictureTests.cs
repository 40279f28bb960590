namespace VirtualClock.Testing.Tests;

[NonParallelizable]
public sealed class PictureTests
{
    private const string Hostile = "</text><script>alert(1)</script>]]>&amp;\"'\0\u001b\uFFFF\u202E\n--><!--";

    [Test]
    public void A_test_has_lanes_for_its_sources_their_subscriptions_and_each_expectation()
    {
        var picture = Draw(m =>
        {
            var (keys, stop) = (m.Cold("-a-b--#"), m.Hot("x-^--------y-z"));
            m.Expect(keys.Retry().TakeUntil(stop)).ToBe("-a-b---a-|");
            m.ExpectSubscriptions(keys).ToBe("^-----!", "------^--!");
        });

        picture.Failure.ShouldBeNull();
        picture.Texts("label").ShouldBe(
            ["cold keys", "subscription 1", "cold keys", "subscription 2", "hot x-^--------y-z", "subscription", "expected", "actual"]);
        string.Concat(picture.Texts("symbol")).ShouldBe("ababxyzabaaba");
        picture.Texts("verdict").ShouldBe(["passed", "passed"]);
        (picture.All("error").Count, picture.All("completion").Count, picture.All("band").Count).ShouldBe((2, 2, 0));
        picture.All("unheard").Count.ShouldBe(3, "x, z and the second error reach nobody");
    }

    [Test]
    public void The_difference_is_marked_with_the_symbols_and_the_sentence_of_the_text([Values] bool isAsync)
    {
        var picture = PictureFolder.Of(() => RunMarbles(isAsync, m =>
            m.Expect(m.Cold<int>("1-2-3|").Select(n => n * 10)).ToBe("a-b-c|", new { a = 10, b = 25, c = 30 })));

        picture.Texts("wrong").ShouldBe(["failed", "at 2 ms: expected b = 25, got d = 20"]);
        picture.Failure.ShouldNotBeNull().ShouldContain(picture.Texts("wrong")[1]);
        string.Concat(picture.Texts("symbol")).ShouldBe("123abcadc");
        picture.Texts("caption").ShouldBe(["10", "25", "30", "10", "20", "30"]);
        picture.Numbers("ring", "cx").ShouldBe([picture.Numbers("bead", "cx")[1], picture.Numbers("bead", "cx")[1]]);
    }

    [Test]
    public void Events_stand_in_proportion_to_their_times_and_long_gaps_are_folded()
    {
        var picture = Draw(m => m.Expect(m.Cold("ab-c 1h d 0.1ms (ef|)").Delay(Ms(2), m.Clock)).ToBe("--ab-c 1h d 0.1ms (ef|)"));

        var x = picture.Numbers("bead", "cx")[..6];
        (x[2] - x[1]).ShouldBe(2 * (x[1] - x[0]));
        x[..5].Zip(x[1..5], (left, right) => right - left).ShouldAllBe(gap => gap >= TimeAxis.Pitch);
        x[4].ShouldBe(x[5]);
        picture.Texts("gap").ShouldHaveSingleItem().ShouldBe("59m 59.999s");
        picture.All("group").Count.ShouldBe(3);
        ((int)picture.Root.Attribute("width")!).ShouldBeLessThan(1000);
    }

    [Test]
    public void Inner_streams_have_lanes_and_a_difference_inside_one_is_marked_there()
    {
        var picture = Draw(m => m.Expect(m.Cold<int>("-1-2-3-4|").GroupBy(n => n % 2))
            .ToBe("-o-e----|", new { o = (1, m.Cold<int>("1---3--|")), e = (0, m.Cold<int>("2--4-|")) }));

        picture.Texts("label").ShouldBe(
            ["cold -1-2-3-4|", "subscription", "expected", "o, key 1", "e, key 0", "actual", "o, key 1", "a, key 0"]);
        picture.Texts("wrong")[^1].ShouldContain("at 3 ms: expected 4, got nothing (4 came at 4 ms)");
        picture.Texts("time").ShouldContain("6 ms");
    }

    [Test]
    public void What_is_left_out_is_said()
    {
        var picture = Draw(m => m.Expect(m.Cold("-|").Repeat(10).Window(Ms(1), m.Clock)).ToBe(""));

        picture.Texts("note").ShouldContain("cold -| had 10 subscriptions; the first 8 are drawn.");
        picture.Texts("note").ShouldContain(note => note.StartsWith("Not drawn: ") && note.EndsWith("inner streams of actual."));
    }

    [Test]
    public void Calendar_frames_have_dates_changes_of_offset_and_reasons()
    {
        var standup = new VirtualDate("standup")
        {
            Zone = "Europe/Berlin",
            Due = [new TimePattern { Hour = 9, Minute = 30 }],
            Omit = [new TimePattern { DayOfWeek = "sat,sun" }],
        };
        var clock = new VirtualTimeClock(new DateTimeOffset(2026, 3, 23, 0, 0, 0, TimeSpan.FromHours(1)), "Europe/Berlin");

        var picture = PictureFolder.Of(() => standup.Observe(clock).ShouldOccur(clock, Frame.Day, "xxxxxx-xxxxx--"));

        picture.Texts("date").ShouldBe(["Mar 23", "Mar 30"]);
        picture.Texts("offset").ShouldBe(["* +02:00"]);
        picture.Texts("note").ShouldBe(["x = any value", "* on Sun 2026-03-29 clocks go forward from 02:00 +01:00 to 03:00 +02:00"]);
        picture.Texts("wrong")[1].ShouldBe("on Sat 2026-03-28: expected x, got nothing (omitted by day_of_week: sat,sun)");
    }

    [Test]
    public void Wrong_subscriptions_and_slips_are_shown()
    {
        var picture = Draw(m =>
        {
            var (keys, past) = (m.Cold("-a-b|"), m.Hot("-x"));
            m.Expect(keys.Take(1)).ToBe("-(a|)");
            m.ExpectSubscriptions(keys).ToBe("^---!");
            m.Clock.RunUntilIdle();
            m.Expect(past).ToBe("--");
            m.Expect(past);
        });

        picture.Texts("verdict").ShouldBe(["passed", "failed", "failed", "failed"]);
        picture.Texts("wrong").ShouldContain("at 1 ms: expected nothing, got an unsubscription (it was expected at 4 ms)");
        picture.Texts("note").ShouldContain(note => note.StartsWith("was not watched"));
    }

    [Test]
    public void A_huge_test_gives_a_small_picture_of_its_difference()
    {
        var diagram = string.Concat(Enumerable.Repeat("a-b-", 5000));
        var longOne = Draw(m => m.Expect(m.Cold(diagram)).ToBe(diagram.Insert(15_000, "-")));
        var dense = Draw(m => m.Expect(Observable.Range(0, 3000).Select(n => n == 2000 ? 1 : 0)).ToBe($"({new string('0', 3000)}|)"));

        (longOne.Svg.Length + dense.Svg.Length).ShouldBeLessThan(100_000);
        longOne.Texts("note").ShouldHaveSingleItem().ShouldStartWith("Only a part is drawn");
        (longOne.All("ring").Count, dense.All("ring").Count).ShouldBe((1, 2));
        dense.Texts("caption").ShouldBe(["+1997", "+999", "+1997", "+999"]);
    }

    [Test]
    [SetCulture("ar-SA")]
    public void Values_labels_and_titles_stay_text_whatever_they_hold()
    {
        var values = new Dictionary<string, string> { ["<"] = Hostile + '\ud800', ["&"] = new('w', 5000), ["🙂"] = "漢字" };
        Drawn[] pictures =
        [
            Draw(m => m.Expect(m.Hot("<^<&🙂#", values, new IOException(Hostile)), expression: Hostile).ToBe("-&<🙂|", values)),
            new(Marble.Draw([(Hostile, "<^&🙂")], values, title: Hostile)),
        ];

        foreach (var picture in pictures)
        {
            picture.Root.Descendants().Select(element => element.Name.LocalName).Distinct()
                .ShouldBeSubsetOf(["title", "style", "rect", "path", "text", "g", "circle"]);
            picture.Root.Value.ShouldContain("</text><script>alert(1)</script>]]>&amp;");
            picture.Root.Value.ShouldNotContain('\u202E');
            picture.Root.Descendants().SelectMany(element => element.Attributes())
                .ShouldAllBe(attribute => attribute.Value.All(char.IsAscii));
            ((int)picture.Root.Attribute("width")!).ShouldBeLessThan(1000);
        }
    }

    [Test]
    public void Diagrams_are_drawn_on_request()
    {
        var picture = new Drawn(Marble.Draw([("prices", "-a--(bc)-#"), ("", "^---!")], new { a = 1.5 }, TimeSpan.FromSeconds(1), "Prices"));

        picture.Texts("title").ShouldBe(["Prices"]);
        picture.Texts("symbol").ShouldBe(["a", "b", "c"]);
        picture.Texts("caption").ShouldBe(["1.5"]);
        picture.Texts("time").ShouldBe(["0 ms", "1 s", "4 s", "9 s"]);
        picture.All("span").Count.ShouldBe(1);
        picture.Svg.ShouldContain("prefers-color-scheme: dark");
        new Drawn(Marble.Draw([("", "x")], frame: Frame.Month, clock: new())).Texts("time").ShouldBe(["2000", "J"]);

        Should.Throw<MarbleFormatException>(() => Marble.Draw([("", "(a")]));
        Should.Throw<ArgumentException>(() => Marble.Draw([]));
        Should.Throw<ArgumentException>(() => Marble.Draw([("", "x")], frame: Frame.Day)).Message.ShouldContain("clock:");
    }

    [Test]
    public void A_recorder_is_drawn_on_request()
    {
        var clock = new VirtualTimeClock();
        var ticks = Observable.Interval(TimeSpan.FromHours(30), clock).Select(n => 100 * n).Take(2).Record(clock);
        clock.RunUntilIdle();

        var picture = new Drawn(Marble.Draw(ticks, frame: Frame.Day));
        picture.Texts("label").ShouldBe(["ticks"]);
        picture.Texts("time").ShouldBe(["Jan 1", "S", "S", "Jan 3", "M"]);
        picture.Texts("symbol").ShouldBe(["0", "a"]);
        picture.Texts("caption").ShouldBe(["100"]);
        Should.Throw<ArgumentException>(() => Marble.Draw(Observable.Return(1).Record())).Message.ShouldContain("Record(clock)");
    }

    private static Drawn Draw(Action<MarbleContext> body) => PictureFolder.Of(() => MarbleTest.Run(body));
}
