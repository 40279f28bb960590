using System.Xml.Linq;

namespace VirtualClock.Tests;

[Category("Ordered")]
public class InterleavingTests
{
    private static IEnumerable<FaultStrategy> Strategies => Enum.GetValues<FaultStrategy>();

    [Test]
    public async Task A_failure_has_a_column_for_each_task_and_the_users_lines()
    {
        var lines = (await Should.ThrowAsync<FaultSweepException>(FaultSweep.RunAsync(300, TwoDeposits))).Message.Split('\n');

        lines[1].ShouldStartWith("It fails with 1 switch too: { Faults = ClockFaults.Parse(");
        Cells(lines[3])
            .ShouldBe(["", "InterleavingTests.TwoDeposits", "InterleavingTests.Deposit #1", "InterleavingTests.Deposit #2", "the clock"]);
        lines.Where(line => line.Contains("<- switch", StringComparison.Ordinal)).ShouldHaveSingleItem()
            .ShouldMatch(@"^ +1s \|.* yields, InterleavingTests.cs:\d+ <- switch");
        lines[^1].ShouldBe("A deposit was lost.");
    }

    [Test]
    public void Lambdas_of_one_method_and_the_work_of_a_timer_are_told_apart()
    {
        var message = Should.Throw<FaultSweepException>(() => FaultSweep.Run(1, async clock =>
        {
            using var timer = clock.CreateTimer(Beat, null, Seconds(1), Timeout.InfiniteTimeSpan);
            await Task.Run(() => { });
            await Task.Run(() => { });
            await clock.Delay(2);
            throw new FormatException();
        })).Message;

        message.ShouldMatch(@"a task in InterleavingTests.Lambdas\w+ #1 +\| a task in InterleavingTests.Lambdas\w+ #2");
        message.ShouldContain("| pool work from InterleavingTests.Beat");

        static void Beat(object? state) => ThreadPool.QueueUserWorkItem(_ => { }).ShouldBeTrue();
    }

    [Test]
    public void A_heartbeat_is_folded_and_the_race_in_its_middle_is_not()
    {
        var message = Should.Throw<FaultSweepException>(() => FaultSweep.Run(30, async clock =>
        {
            using var heartbeat = clock.CreateTimer(_ => { }, null, Seconds(0.7), Seconds(3));
            await clock.Delay(6000);
            var deposits = TwoDeposits(clock);
            await clock.Delay(6000);
            await deposits;
        })).Message;

        message.Split('\n').Length.ShouldBeLessThan(50);
        message.ShouldMatch(@"\.\.\. 1,99\d more steps \.\.\.");
        message.ShouldMatch(@"yields, InterleavingTests.cs:\d+ <- switch");
    }

    [Test]
    public void Many_tasks_share_the_last_column() => Cells(Should.Throw<FaultSweepException>(() => FaultSweep.Run(1, async _ =>
    {
        await Task.WhenAll(Enumerable.Range(0, 500).Select(_ => Task.Run(() => { })));
        throw new FormatException();
    })).Message.Split('\n')[3]).Skip(6).ShouldBe(["other tasks"]);

    [Test]
    [NonParallelizable]
    public void With_pictures_on_it_is_drawn()
    {
        var (folder, before) = (Directory.CreateTempSubdirectory(), Environment.GetEnvironmentVariable("VIRTUALCLOCK_PICTURES"));
        Environment.SetEnvironmentVariable("VIRTUALCLOCK_PICTURES", folder.FullName);
        try
        {
            var message = Should.Throw<FaultSweepException>(() => FaultSweep.Run(30, TwoDeposits)).Message;
            var picture = folder.GetFiles().ShouldHaveSingleItem().FullName;
            message.ShouldContain(picture);
            XDocument.Load(picture).Root!.Value.ShouldMatch("Deposit #2.*<- switch.*A deposit was lost");
        }
        finally
        {
            Environment.SetEnvironmentVariable("VIRTUALCLOCK_PICTURES", before);
            folder.Delete(recursive: true);
        }
    }

    [Test]
    public void Skew_hides_no_race([Values(0.001, 0.2)] double skew) =>
        Should.Throw<FaultSweepException>(() => FaultSweep.Run(30, TwoDeposits, Seconds(skew))).Faults
            .ShouldBe(Should.Throw<FaultSweepException>(() => FaultSweep.Run(30, TwoDeposits)).Faults);

    [Test]
    public void Skew_lets_timers_tie_that_are_near() => Should.Throw<FaultSweepException>(() => FaultSweep.Run(
        30, clock => Deposits(clock, 1, 1.003), Seconds(0.005))).Faults.MaxSkew.ShouldBe(Seconds(0.005));

    [Test]
    public void No_strategy_moves_a_timer_beyond_the_skew(
        [ValueSource(nameof(Strategies))] FaultStrategy strategy, [Values(0, 0.1)] double skew)
    {
        var clock = new VirtualTimeClock { Faults = new(3, Seconds(skew)) { Strategy = strategy } };
        clock.Run(() => Task.WhenAll(Enumerable.Range(10, 50).Select(async tenths =>
        {
            await Task.Delay(TimeSpan.FromMilliseconds(tenths * 100), clock);
            (clock.Elapsed - TimeSpan.FromMilliseconds(tenths * 100)).Duration().ShouldBeLessThanOrEqualTo(Seconds(skew));
        })));
    }

    [Test]
    public void No_strategy_starves_what_a_loop_polls_for()
    {
        using var tally = FaultSweep.Tally();
        FaultSweep.Run(40, async _ =>
        {
            var isDone = false;
            var polling = Task.Run(async () =>
            {
                while (!isDone)
                    await Task.Yield();
            });
            await Task.Run(() => isDone = true);
            await polling;
        });
        tally.Runs.ShouldBe(40);
    }

    [Test]
    public void A_tally_counts_the_orders_of_tasks_and_of_timers()
    {
        OrdersOf(clock => clock.Delay(1)).ShouldBe("100 runs tried 1 distinct order.");
        OrdersOf(_ => Task.WhenAll(Task.Run(() => { }), Task.Run(() => { }), Task.Run(() => { })))
            .ShouldBe("100 runs tried 6 distinct orders.");
        OrdersOf(clock =>
        {
            clock.CreateTimer(_ => { }, null, Seconds(1), Timeout.InfiniteTimeSpan);
            clock.CreateTimer(_ => { }, null, Seconds(1), Timeout.InfiniteTimeSpan);
            return clock.Delay(2);
        }).ShouldBe("100 runs tried 2 distinct orders.");

        static string OrdersOf(Func<VirtualTimeClock, Task> test)
        {
            using var tally = FaultSweep.Tally();
            FaultSweep.Run(100, test);
            return tally.ToString();
        }
    }

    [Test]
    public void State_that_outlives_a_run_is_not_taken_for_a_race()
    {
        var runs = 0;
        Should.Throw<FaultSweepException>(() => FaultSweep.Run(
            9, _ => Task.WhenAll(Task.Run(() => { }), Task.Run(() => (++runs).ShouldBeLessThan(3)))))
            .Message.ShouldContain("The first seed passed, but fails now.");
        Should.Throw<FaultSweepException>(() => FaultSweep.Run(9, _ => Task.Run(() => (++runs).ShouldNotBe(6))))
            .Message.ShouldContain("It did not fail in that way when it was run again.");
    }

    [TestCase("7 Shuffle", "new ClockFaults(7)")]
    [TestCase(" -7  RandomWalk skew:10000 ", "new ClockFaults(-7, TimeSpan.FromMilliseconds(1)) { Strategy = FaultStrategy.RandomWalk }")]
    [TestCase("7 Priorities skew:5 choices:9", "ClockFaults.Parse(\"7 Priorities skew:5 choices:9\")")]
    [TestCase("7 Systematic switches:2.1>3,3.2>2", "ClockFaults.Parse(\"7 Systematic switches:2.1>3,3.2>2\")")]
    public void A_short_text_is_read(string text, string code) => ClockFaults.Parse(text).ToString().ShouldBe(code);

    [Test]
    public void A_wrong_text_is_refused(
        [Values("", "7", "7 Random", "99999999999 Shuffle", "7 Shuffle skew:999999999999", "7 Shuffle switches:2.1>")] string text) =>
        Should.Throw<FormatException>(() => ClockFaults.Parse(text)).Message.ShouldContain("Paste all");

    private static string[] Cells(string line) => line.Split('|', StringSplitOptions.TrimEntries);

    private static async Task TwoDeposits(VirtualTimeClock clock) => await Deposits(clock, 1, 1);

    private static async Task Deposits(VirtualTimeClock clock, double first, double second)
    {
        var balance = 0;
        async Task Deposit(double delay)
        {
            await clock.Delay(delay);
            var seen = balance;
            await Task.Yield();
            balance = seen + 1;
        }

        await Task.WhenAll(Deposit(first), Deposit(second));
        if (balance != 2)
            throw new InvalidOperationException("A deposit was lost.");
    }
}
