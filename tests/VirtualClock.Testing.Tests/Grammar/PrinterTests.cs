using System.Text;
using CsCheck;

namespace VirtualClock.Testing.Tests;

public sealed class PrinterTests
{
    private const string Seed = "0000000000a1";

    // Digits, units, dots and at signs are the values that could spell a duration by accident.
    private static readonly Gen<Rune> Symbols = Pick([.. "ab15.@mshd🙂é|#".EnumerateRunes()]);

    private static readonly Gen<long> Gaps = Gen.OneOf(
        Gen.Const(0L), Gen.Const(10_000L), Gen.Long[0, 30].Select(ms => ms * 10_000), Gen.Long[0, 50_000], Gen.Long[0, 3_000_000_000_000]);

    private static readonly Gen<List<Mark>> Timelines = Gen.Select(Pick(0L, 0L, -25_000L), Gen.Select(Gaps, Symbols).List[0, 25])
        .Select((time, steps) => steps.ConvertAll(step => new Mark(time += step.Item1, step.Item2)));

    private static readonly Gen<FrameScale> Frames = Gen.Select(Pick(1L, 10L, 10_000L, 10_000L, 10_000_000L), Gen.Bool)
        .Select((ticks, compact) => new FrameScale(ticks, CompactGroups: compact));

    [Test]
    public void Any_timeline_drawn_beside_any_other_parses_back()
    {
        foreach (var (first, second, frame) in Draw(Gen.Select(Timelines, Timelines, Frames), 1500))
        {
            var drawing = DiagramPrinter.Draw([first, second], frame, 0, 0);
            foreach (var (row, marks) in drawing.Rows.Zip([first, second]))
            {
                var parsed = DiagramParser.Parse(row.Text(), DiagramKind.Hot, frame).Marks.Select(mark => mark with { Index = 0 });
                parsed.SequenceEqual(marks).ShouldBeTrue(row.Text());
            }
        }
    }

    [Test]
    public void Any_text_parses_or_is_refused_at_a_place_inside_it()
    {
        var pieces = Pick(
            " ", " ", "-", "a", "(", ")", "^", "!", "|", "#", "@", "9", ".", "ms", "d",
            " 5s ", " @3ms ", "99999999999", "🙂", "\ud83d", "\n");
        var frames = Pick(Frame.Millisecond, Frame.Day, Frame.Month, Frame.Of(TimeSpan.FromDays(366)));
        var texts = pieces.Array[0, 10].Select(string.Concat);
        var (parsed, refused) = (0, 0);
        foreach (var (text, kind, frame) in Draw(Gen.Select(texts, Gen.Enum<DiagramKind>(), frames), 10_000))
        {
            try
            {
                var times = DiagramParser.Parse(text, kind, frame.Scale).Marks.Select(mark => mark.Time).ToList();
                times.SequenceEqual(times.Order()).ShouldBeTrue(text);
                parsed++;
            }
            catch (MarbleFormatException error)
            {
                error.Index.ShouldBeInRange(0, text.Length - 1, text);
                refused++;
            }
        }
        Math.Min(parsed, refused).ShouldBeGreaterThan(1000);
    }

    [Test]
    public void The_actual_diagram_of_any_failure_passes_when_pasted()
    {
        var streams = Gen.Select(Pick(0L, 5_000L, 10_000L, 30_000L, 9_000_000L), Pick("a", "b", "1", "s", "🙂")).List[0, 6]
            .Select(steps => steps.Select((step, i) => OnNext(steps.Take(i + 1).Sum(earlier => earlier.Item1), step.Item2)).ToList());
        foreach (var (messages, other) in Draw(Gen.Select(streams, streams), 500))
        {
            void Expect(string diagram) => MarbleTest.Run(m => m.Expect(m.Clock.CreateColdObservable(messages)).ToBe(diagram));
            if (messages.SequenceEqual(other))
                continue;
            var lines = FailureOf(() => Expect(Marble.Print(other))).Split('\n');
            Expect((lines.FirstOrDefault(line => line.StartsWith("    in full", StringComparison.Ordinal)) ?? lines[2]).PadRight(15)[15..]);
        }
    }

    [TestCase("-a--(bc)-|", "-a--(bc)-|")]
    [TestCase("a 3ms b", "a---b")]
    [TestCase("a 250ms b 1500ms c 3600001ms |", "a 250ms b 1.5s c 1h 1ms |")]
    [TestCase("a 0.5ms b", "a 0.5ms b")]
    [TestCase("5 s", "5 s")]
    [TestCase("(ab) @1ms c", "(ab) @1ms c")]
    [TestCase("a-^b", "@-2ms a--b")]
    public void Printing_gives_the_plainest_form(string diagram, string printed) => Marble.Print(Marble.Parse(diagram)).ShouldBe(printed);

    [Test]
    public void Printing_finds_symbols_in_a_map_and_refuses_a_value_without_one()
    {
        Recorded<Notification<int>>[] messages = [OnNext(10, 100), OnNext(30, 200)];

        Marble.Print(messages, new { a = 100, b = 200 }, TimeSpan.FromTicks(10)).ShouldBe("-a-b");
        Should.Throw<ArgumentException>(() => Marble.Print(messages, new { a = 100 })).Message.ShouldContain("No symbol stands for 200");
        Should.Throw<ArgumentException>(() => Marble.Print([OnNext(0, "hello")])).Message.ShouldContain("No symbol stands for \"hello\"");
        Should.Throw<ArgumentException>(() => Marble.Print([OnNext(5, "a"), OnNext(1, "b")])).Message.ShouldContain("sort the messages");
    }

    private static Gen<T> Pick<T>(params T[] choices) => Gen.Int[0, choices.Length - 1].Select(index => choices[index]);

    // CsCheck's own Sample seeds only the first case, and a test must give the same cases on every run.
    private static IEnumerable<T> Draw<T>(Gen<T> gen, int count)
    {
        var random = PCG.Parse(Seed);
        return Enumerable.Range(0, count).Select(index => gen.Generate(random, null, out _));
    }
}
