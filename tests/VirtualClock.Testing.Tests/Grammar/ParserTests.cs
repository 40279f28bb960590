using System.Text.Json;

namespace VirtualClock.Testing.Tests;

public sealed class ParserTests
{
    private static IEnumerable<TestCaseData> Cases => Repository.Cases("marbles.jsonl");

    [TestCaseSource(nameof(Cases))]
    public void A_diagram_gives_the_events_that_RxJS_gives_and_prints_back(JsonElement line)
    {
        var expected = line.GetProperty("expected").EnumerateArray().Select(item => item.GetString()!).ToList();
        var messages = Marble.Parse(line.GetProperty("diagram").GetString()!);

        Events(messages).ShouldBe(expected);
        Events(Marble.Parse(Marble.Print(messages))).ShouldBe(expected);
    }

    [TestCase("", "")]
    [TestCase("9ms a", "9 a")]
    [TestCase("a 9ms", "0 a")]
    [TestCase("1h a 1d b", "3600000 a, 90000001 b")]
    [TestCase("1m 5s 0.5ms a", "65000.5 a")]
    [TestCase("-5s", "1 5, 2 s")]
    [TestCase("5s-", "0 5, 1 s")]
    [TestCase("a 1s ^b", "-1001 a, 1 b")]
    [TestCase("🙂 🙂^a", "-2 🙂, -1 🙂, 1 a")]
    [TestCase("-(^a)b", "0 a, 4 b")]
    [TestCase("(a b)c", "0 a, 0 b, 4 c")]
    [TestCase("(a-b)c", "0 a, 0 b, 5 c")]
    [TestCase("(ab) @1ms c-d", "0 a, 0 b, 1 c, 3 d")]
    [TestCase("a-^ @5ms b", "-2 a, 5 b")]
    [TestCase("@-2ms a-b", "-2 a, 0 b")]
    [TestCase("@a", "0 @, 1 a")]
    [TestCase("a|b", "0 a, 1 |, 2 b")]
    public void The_grammar_reads(string diagram, string events) => string.Join(", ", Events(Marble.Parse(diagram))).ShouldBe(events);

    [Test]
    public void A_compact_group_takes_one_frame() =>
        Events(Marble.Parse("(ab)(c-d)e", Frame.Millisecond with { CompactGroups = true })).ShouldBe(["0 a", "0 b", "1 c", "1 d", "2 e"]);

    [Test]
    public void A_frame_scales_dashes_but_not_durations() =>
        Events(Marble.Parse("-a 5ms b", TimeSpan.FromSeconds(1))).ShouldBe(["1000 a", "2005 b"]);

    [TestCase("--(ab-|", 2, "never closed")]
    [TestCase("-a)", 2, "closes no group")]
    [TestCase("(a(b))", 2, "do not nest")]
    [TestCase("^-a-^", 4, "second '^'")]
    [TestCase("-a-!", 3, "subscription diagram")]
    [TestCase("a 0.00001ms b", 2, "finer than a tick")]
    [TestCase("a 99999999999999999999999999999999d b", 2, "longer than the calendar")]
    [TestCase("3000000d 3000000d a", 9, "longer than the calendar")]
    [TestCase("--a @1ms b", 4, "before the previous event")]
    [TestCase("(a @1ms b)", 3, "share one time")]
    [TestCase("@1ms a^", 6, "keep one of the two")]
    public void A_bad_diagram_is_refused_at_its_place(string diagram, int index, string words)
    {
        var error = Should.Throw<MarbleFormatException>(() => Marble.Parse(diagram));
        error.Index.ShouldBe(index);
        error.Message.ShouldContain(words);
    }

    [Test]
    public void Half_a_surrogate_pair_is_refused() =>
        Should.Throw<MarbleFormatException>(() => Marble.Parse("a-\ud83d-")).Index.ShouldBe(2);

    [TestCase(DiagramKind.Cold, "-^-a", 1)]
    [TestCase(DiagramKind.Cold, "@-1ms a", 0)]
    [TestCase(DiagramKind.Expected, "a|-b", 3)]
    [TestCase(DiagramKind.Expected, "(#|)", 2)]
    [TestCase(DiagramKind.Subscription, "^-a-!", 2)]
    [TestCase(DiagramKind.Subscription, "^-|", 2)]
    [TestCase(DiagramKind.Subscription, "!-^", 2)]
    [TestCase(DiagramKind.Subscription, "^!!", 2)]
    [TestCase(DiagramKind.Subscription, "^^!", 1)]
    public void Each_kind_of_diagram_refuses_what_does_not_belong(object kind, string diagram, int index) =>
        Should.Throw<MarbleFormatException>(() => DiagramParser.Parse(diagram, (DiagramKind)kind, Frame.Millisecond.Scale))
            .Index.ShouldBe(index);

    [Test]
    public void An_error_has_a_caret_under_its_place_even_after_wide_characters() =>
        Should.Throw<MarbleFormatException>(() => Marble.Parse("🙂-(ab-|")).Message.ShouldBe("""
            This group is never closed: add ')' after its last event.
                🙂-(ab-|
                   ^
            """);

    [Test]
    public void An_error_in_a_long_diagram_shows_only_its_surroundings() =>
        Should.Throw<MarbleFormatException>(() => Marble.Parse(new string('-', 5000) + ")" + new string('-', 5000)))
            .Message.Length.ShouldBeLessThan(300);

    [Test]
    public void A_missing_value_names_those_that_the_map_has() =>
        Should.Throw<MarbleFormatException>(() => Marble.Parse<int>("a-b-c", new { a = 1, b = 2 })).Message.ShouldBe("""
            The map has no value for 'c': add one. It has 'a', 'b'.
                a-b-c
                    ^
            """);

    [Test]
    public void A_duration_without_its_spaces_is_pointed_out() =>
        Should.Throw<MarbleFormatException>(() => Marble.Parse<int>("a 10ms|", new { a = 1 }))
            .Message.ShouldContain("If 10ms is meant as a duration, put a space on each side of it.");

    [Test]
    public void Without_a_map_symbols_are_characters_digits_or_units()
    {
        Marble.Parse<char>("a")[0].Value.Value.ShouldBe('a');
        Marble.Parse<long?>("7")[0].Value.Value.ShouldBe(7);
        Marble.Parse<Unit>("x")[0].Value.Value.ShouldBe(Unit.Default);
        Should.Throw<MarbleFormatException>(() => Marble.Parse<int>("a")).Message.ShouldStartWith("'a' is not a value of type Int32");
    }

    [Test]
    public void A_map_may_hold_null_only_for_a_type_that_can()
    {
        Marble.Parse<string?>("a", new { a = (string?)null })[0].Value.Value.ShouldBeNull();
        Should.Throw<MarbleFormatException>(() => Marble.Parse<int>("a", new { a = (int?)null }));
    }

    [Test]
    public void A_number_changes_type_only_if_it_loses_nothing()
    {
        Marble.Parse<double>("a", new { a = 2 })[0].Value.Value.ShouldBe(2.0);
        Should.Throw<MarbleFormatException>(() => Marble.Parse<int>("a", new { a = 2.5 }));
        Should.Throw<MarbleFormatException>(() => Marble.Parse<byte>("a", new { a = 300 }));
    }

    [Test]
    public void What_is_not_a_map_is_refused()
    {
        Should.Throw<ArgumentException>(() => Marble.Parse<int>("a", new { first = 1 })).Message.ShouldContain("\"first\" cannot be");
        Should.Throw<ArgumentException>(() => Marble.Parse<int>("a", new[] { 1 })).Message.ShouldContain("must be a dictionary");
        Should.Throw<ArgumentException>(() => Marble.Parse<int>("#", new TimeoutException())).Message.ShouldContain("error: ex");
    }

    [Test]
    public void A_frame_must_have_a_sensible_length_and_a_calendar_frame_needs_a_clock()
    {
        Should.Throw<ArgumentOutOfRangeException>(() => Frame.Of(TimeSpan.Zero));
        Should.Throw<ArgumentOutOfRangeException>(() => Frame.Of(TimeSpan.MaxValue));
        Should.Throw<ArgumentException>(() => Marble.Parse("a", Frame.Day)).Message.ShouldContain("there is no clock here");
    }

    private static List<string> Events(IEnumerable<Recorded<Notification<string>>> messages) =>
    [
        .. messages.Select(message => FormattableString.Invariant($"{message.Time / 10_000m:0.####} ")
            + (message.Value.HasValue ? message.Value.Value : message.Value.Exception is null ? "|" : "#")),
    ];
}
