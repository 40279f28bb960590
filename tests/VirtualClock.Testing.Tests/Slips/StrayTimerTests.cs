using System.Reactive.Concurrency;
using System.Reactive.Subjects;

namespace VirtualClock.Testing.Tests;

// The real waits are long, so that none can end while its test runs.
[Category("Ordered")]
public class StrayTimerTests
{
    // Rx's Delay takes the real time that has passed off its wait.
    private const string AboutAnHour = @"(1h|59m\S+)";

    private static readonly TimeSpan Hour = TimeSpan.FromHours(1);
    private static readonly VirtualDate Daily = new("daily") { Due = [new CronRule("0 9 * * *")] };

    private static readonly Dictionary<string, Func<IObservable<string>, IObservable<string>>> Forgetful = new()
    {
        ["Observable.Timeout"] = source => source.Timeout(Hour).IgnoreElements(),
        ["Observable.Throttle"] = source => source.Throttle(Hour),
        ["Observable.Delay"] = source => source.Delay(Hour),
        ["Observable.Sample"] = source => source.Sample(Hour),
        ["Observable.Timer"] = source => source.SelectMany(key => Observable.Timer(Hour).Select(_ => key)),
        ["Task.Delay"] = source => source.SelectMany(async (key, token) =>
        {
            await Task.Yield();
            await Task.Delay(Hour, token);
            return key;
        }),
        ["CancellationTokenSource"] = source => Observable.Using(() => new CancellationTokenSource(Hour), _ => source.IgnoreElements()),
    };

    private static IEnumerable<string> Names => Forgetful.Keys;

    [Test]
    public void A_forgotten_clock_fails_a_marble_test([ValueSource(nameof(Names))] string name, [Values] bool isAsync) =>
        FailureOf(() => RunMarbles(isAsync, m => m.Expect(Forgetful[name](m.Cold("-x"))).ToBe("5h")))
            .ShouldMatch($@"{name} waits {AboutAnHour} of real time[\s\S]*AllowRealTimers");

    [Test]
    public void It_fails_ShouldOccur([ValueSource(nameof(Names))] string name)
    {
        var clock = new VirtualTimeClock();
        FailureOf(() => Forgetful[name](Daily.Observe(clock).Select(each => each.Id).Take(1).Concat(Observable.Never<string>()))
            .ShouldOccur(clock, Frame.Day, "--"))
            .ShouldMatch($@"{name} waits {AboutAnHour} of real time[\s\S]*StrayTimerTests");
    }

    [TestCase("Observable.Throttle")]
    [TestCase("Observable.Delay")]
    [TestCase("Observable.Timer")]
    public void It_fails_an_assertion_on_a_recorder(string name)
    {
        var (clock, keys) = (new VirtualTimeClock(), new Subject<string>());
        using var recorder = Forgetful[name](keys).Record(clock);
        keys.OnNext("x");
        clock.Advance(Hour / 2);
        recorder.ShouldHaveValues([]);

        clock.Advance(Hour);

        FailureOf(() => recorder.ShouldHaveValues([])).ShouldMatch($"{name} waits {AboutAnHour} of real time");
    }

    [Test]
    public void A_timeout_that_a_later_value_cancels_is_blamed_when_virtual_time_passes_it([Values] bool isAsync) =>
        FailureOf(() => RunMarbles(isAsync, m => m.Expect(m.Cold("x 5h y|").Timeout(Hour)).ToBe("x 5h y|")))
            .ShouldMatch(@"^m.Cold.*Timeout\(Hour\)\nObservable.Timeout waits 1h of real time.*\n.*\n    at .*\.cs:line");

    [Test]
    public void Unsubscribing_does_not_hide_it([Values("Observable.Delay", "Observable.Throttle")] string name) =>
        MarbleFailure(m => m.Expect(Forgetful[name](m.Cold("-x")), "^ 2h !").ToBe("")).ShouldMatch($"{name} waits {AboutAnHour}");

    [Test]
    public void The_wrong_clock_fails([Values] bool isAsync)
    {
        foreach (var other in new IScheduler[] { new VirtualTimeClock(), new TestScheduler(), new HistoricalScheduler() })
        {
            FailureOf(() => RunMarbles(isAsync, m => m.Expect(m.Cold("-p|").Delay(Ms(2), other)).ToBe("------")))
                .ShouldContain("Observable.Delay waits 0.002s on another virtual clock");
        }
    }

    [Test]
    public void A_schedule_on_the_wrong_clock_fails()
    {
        var ended = Daily with { Due = [new CronRule("0 0 9 * * ? 1999", CronDialect.Quartz)] };
        Func<IObservable<Occurrence>>[] streams =
        [
            () => Daily.Observe(TimeProvider.System),
            () => Daily.Observe(TimeProvider.System).Where(_ => true),
            () => Daily.Observe(new VirtualTimeClock()).Where(_ => true),
            () => ended.Observe(TimeProvider.System),
        ];
        foreach (var stream in streams)
        {
            FailureOf(() => stream().ShouldOccur(new VirtualTimeClock(), Frame.Day, "-------"))
                .ShouldMatch("schedule.Observe waits|another clock");
        }
    }

    [Test]
    public void Values_that_go_to_a_raw_thread_do_not_pass_for_silence()
    {
        using var loop = new EventLoopScheduler();
        foreach (var scheduler in new IScheduler[] { Scheduler.Default, NewThreadScheduler.Default, loop })
            MarbleFailure(m => m.Expect(m.Cold("-x").ObserveOn(scheduler)).ToBe("-----"));
    }

    [Test]
    public void Timers_that_could_not_have_mattered_are_no_slips([Values] bool isAsync) => RunMarbles(isAsync, m =>
    {
        m.Expect(m.Cold("x 59m y 59m z|").Timeout(Hour)).ToBe("x 59m y 59m z|");
        m.Expect(m.Cold("-x").Timeout(Hour * 9)).ToBe("-x 3h");
        m.Expect(m.Cold("-x").TakeUntil(DateTimeOffset.UtcNow.AddDays(9))).ToBe("-x");
    });

    [Test]
    public void The_tests_own_guard_is_no_slip([Values] bool isAsync)
    {
        CancellationTokenSource? guard = null;
        RunMarbles(isAsync, m =>
        {
            guard = new CancellationTokenSource(Hour);
            m.Expect(m.Cold("5h x")).ToBe("5h x");
        });
        guard!.Dispose();
    }

    [Test]
    public void A_second_clock_that_the_test_drives_is_no_slip() => MarbleTest.Run(m =>
    {
        var other = new VirtualTimeClock();
        m.Expect(Observable.Timer(Ms(1), other).Select(_ => "x").Concat(Observable.Never<string>())).ToBe("x----");
        other.Advance(Ms(1));
    });

    [Test]
    public void Real_timers_can_be_allowed([Values("Observable.Delay", "Observable.Throttle")] string name) =>
        MarbleTest.Run(m => m.Expect(Forgetful[name](m.Cold("-x"))).ToBe("5h"), clock: new() { AllowRealTimers = true });
}
