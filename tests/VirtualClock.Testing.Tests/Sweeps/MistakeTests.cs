namespace VirtualClock.Testing.Tests;

public class MistakeTests
{
    private static readonly Dictionary<string, Action<MarbleContext, HandWritten>> Bodies = new()
    {
        ["Debounce"] = (m, my) => Check(m, keys => my.Debounce(keys, Ms(300)), keys => keys.Throttle(Ms(300), m.Clock)),
        ["Take"] = (m, my) => Check(m, keys => my.Take(keys, 2), keys => keys.Take(2)),
        ["ThrottleFirst"] = (m, my) =>
        {
            var (keys, pause) = (m.AnyCold(0, 1, 2), m.AnyTime());
            var throttled = my.ThrottleFirst(keys, pause);
            var model = new HandWritten(Mistake.None, m.Clock).ThrottleFirst(keys, pause);
            m.Expect(throttled.Merge(throttled)).ToEqual(model.Merge(model));
        },
        ["Timeout"] = (m, my) => Check(m, keys => my.Timeout(keys, Ms(5)), keys => keys.Timeout(Ms(5), m.Clock)),
        ["Delay"] = (m, my) => Check(m, keys => my.Delay(keys, Ms(4)), keys => keys.Delay(Ms(4), m.Clock)),
        ["Sample"] = (m, my) => Check(m, keys => my.Sample(keys, Ms(3)), keys => keys.Sample(Ms(3), m.Clock)),
        ["Merge"] = (m, my) =>
        {
            var other = m.AnyCold(7, 8);
            Check(m, keys => my.Merge(keys, other), keys => keys.Merge(other));
        },
        ["Switch"] = (m, my) =>
        {
            var inner = m.AnyCold(7, 8);
            Check(m, keys => my.Switch(keys.Select(_ => inner)), keys => keys.Select(_ => inner).Switch());
        },
        ["Distinct"] = (m, my) => Check(m, my.DistinctUntilChanged, keys => keys.DistinctUntilChanged()),
        ["Select"] = (m, my) => m.Expect(my.Select(m.AnyHot(1, 2, 0), n => 10 / n)).ToKeepContract(),
        ["Sequence"] = (m, my) => m.Expect(my.Paced(m.AnyCold(1, 2).ToAsyncEnumerable(), Ms(2))).ToKeepContract(),
        ["AsyncSelect"] = (m, my) =>
        {
            var keys = m.AnyHot(new SourceOptions { MustComplete = true, MaxLength = 4 }, 1, 2, 3);
            m.Expect(my.SelectInOrder(keys)).ToEqual(keys);
        },
    };

    private static IEnumerable<string> Operators => Bodies.Keys;

    private static IEnumerable<Mistake> Mistakes => Enum.GetValues<Mistake>().Skip(1);

    [TestCaseSource(nameof(Mistakes))]
    [Category("Ordered")]
    public void A_mistake_is_caught_and_shrunk_to_three_events_that_fail_again(Mistake mistake)
    {
        var body = Bodies.Single(each => mistake.ToString().StartsWith(each.Key, StringComparison.Ordinal)).Value;
        void Body(MarbleContext m) => body(m, new HandWritten(mistake, m.Clock));

        var report = FailureOf(() => MarbleTest.Sweep(500, Body));

        var spans = mistake.ToString().StartsWith("ThrottleFirst", StringComparison.Ordinal) ? 1 : 0;
        Reports.GivenIn(report).Sum(diagram => Marble.Parse(diagram).Count).ShouldBeLessThanOrEqualTo(3 + spans, report);
        report.ShouldEndWith(FailureOf(() => Reports.RunPasted(report, Body)));
    }

    [TestCaseSource(nameof(Operators))]
    public void The_mended_twin_passes(string name) =>
        Should.NotThrow(() => MarbleTest.Sweep(500, m => Bodies[name](m, new HandWritten(Mistake.None, m.Clock))));

    private static void Check(MarbleContext m, Func<IObservable<int>, IObservable<int>> own, Func<IObservable<int>, IObservable<int>> model)
    {
        var keys = m.AnyCold(1, 2, 0);
        var stream = m.Expect(own(keys));
        stream.ToKeepContract();
        stream.ToEqual(model(keys));
    }
}
