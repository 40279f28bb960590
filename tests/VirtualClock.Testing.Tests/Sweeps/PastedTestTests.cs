namespace VirtualClock.Testing.Tests;

public class PastedTestTests
{
    private static readonly Order[] Orders = [new(1), new(2)];

    [Test]
    [Category("Ordered")]
    public void The_failure_is_the_sweeps_own_body_with_diagrams_in_it()
    {
        var report = FailureOf(() => MarbleTest.Sweep(
            500,
            m =>
            {
                var keys = m.AnyCold("a", "b"); // Not m.AnyHot("(").
                var pause = m.AnyTime();
                m.Expect(keys.Delay(pause, m.Clock).IgnoreElements()).ToEqual(keys.IgnoreElements());
            },
            TimeSpan.FromSeconds(1),
            seed: 4));

        report.ShouldMatch(@"\AThe sweep failed in run \d+ of 500 with seed: 4\. This is the smallest test that fails:");
        report.ShouldEndWith("""
            MarbleTest.Run(m =>
            {
                var keys = m.Cold("|"); // Not m.AnyHot("(").
                var pause = m.Time("-|");
                m.Expect(keys.Delay(pause, m.Clock).IgnoreElements()).ToEqual(keys.IgnoreElements());
            }, frame: TimeSpan.FromSeconds(1));

            keys.Delay(pause, m.Clock).IgnoreElements(), compared with keys.IgnoreElements(),
                should be  |
                but was    -|
                           ^ at 0 ms: expected completion, got nothing (completion came at 1 s)
            """);
    }

    [Test]
    public void Values_that_are_not_symbols_get_a_map_from_the_arguments() =>
        FailureOf(() => MarbleTest.Sweep(
            99, t => t.Expect(t.AnyHot(new Order(1), new Order(2)).Select(o => o.Id * 10)).ToSatisfy(NoTwenty)))
            .ShouldContain("""t.Hot<PastedTestTests.Order>("b", new { b = new Order(2) })""");

    [Test]
    public void Only_the_values_that_are_sent_are_in_the_map() => FailureOf(() => MarbleTest.Sweep(
        99, m => m.Expect(m.AnyHot(new SourceOptions { NoErrors = true }, 10, Math.Max(20, 0), 30)).ToSatisfy(NoTwenty)))
        .ShouldContain("""MarbleTest.Run(m => m.Expect(m.Hot<int>("b", new { b = Math.Max(20, 0) })).ToSatisfy(NoTwenty));""");

    [Test]
    public void Values_from_an_array_are_given() =>
        FailureOf(() => MarbleTest.Sweep(99, m => m.Expect(m.AnyHot(Orders).Select(order => order.Id * 10)).ToSatisfy(NoTwenty)))
            .ShouldContain("""
                MarbleTest.Run(m =>
                {
                    // b = Order { Id = 2 }
                    m.Given("b");
                    m.Expect(m.AnyHot(Orders).Select(order => order.Id * 10)).ToSatisfy(NoTwenty);
                });
                """);

    [Test]
    public void Sources_that_a_selector_makes_are_given() =>
        FailureOf(() => MarbleTest.Sweep(99, m => m.Expect(m.AnyHot(1).SelectMany(_ => m.AnyCold(10, 20))).ToSatisfy(NoTwenty)))
            .ShouldContain("""m.Given("1", "b");""");

    [Test]
    public void Calls_that_may_run_in_another_order_than_they_are_written_are_given() => FailureOf(() => MarbleTest.Sweep(99, m =>
    {
        IObservable<int> Second() => m.AnyHot(2);
        m.Expect(m.AnyHot(1).Merge(Second()).Select(n => n * 10)).ToSatisfy(NoTwenty);
    })).ShouldContain("""m.Given("", "2");""");

    [Test]
    public void A_call_after_a_lambda_is_still_written_in_place() =>
        FailureOf(() => MarbleTest.Sweep(99, m => m.Expect(Observable.If(() => true, m.AnyHot(2)).Select(n => n * 10)).ToSatisfy(NoTwenty)))
            .ShouldContain("""Observable.If(() => true, m.Hot<int>("2"))""");

    [Test]
    public void A_symbol_that_needs_it_is_escaped() =>
        FailureOf(() => MarbleTest.Sweep(99, m => m.Expect(m.AnyHot('"').Select(_ => 20)).ToSatisfy(NoTwenty)))
            .ShouldContain("""m.Hot<char>("\"")""");

    [TestCase(false)]
    [TestCase(true)]
    public void Every_generated_source_prints_as_a_diagram_that_reads_back(bool isCalendar)
    {
        var scale = (isCalendar ? Frame.Day : Frame.Millisecond).Scale;
        var (generator, values) = (new ScenarioGenerator(1, scale), new InputValues(typeof(char), new[] { '5', 's', 'm' }));
        generator.NoteSpan(scale.Ticks * 5 / 2);
        for (var i = 0; i < 1000; i++)
        {
            var limits = new InputLimits(InputKind.Cold, 3, 0, long.MaxValue) { MaxLength = 9, MayFail = true, MaySendInSubscribe = true };
            var script = generator.Draw(limits);

            var read = DiagramParser.Parse(script.Print(values.SymbolOf, scale), DiagramKind.Cold, scale);

            read.Marks.Select(mark => mark with { Index = 0 }).ShouldBe(script.Marks(values.SymbolOf), read.Text);
            read.SentInSubscribe.ShouldBe(script.InSubscribe, read.Text);
        }
    }

    private static bool NoTwenty(IReadOnlyList<Recorded<Notification<int>>> sent) =>
        !sent.Any(each => each.Value is { HasValue: true, Value: 20 });

    private sealed record Order(int Id);
}
