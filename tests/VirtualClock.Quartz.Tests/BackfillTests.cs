using Quartz;

namespace VirtualClock.Quartz.Tests;

[Parallelizable]
public class BackfillTests
{
    private static readonly TriggerKey Daily = new("daily", "jobs");

    [Test]
    public void Each_occurrence_is_a_slot_and_runs_whole([Values] Store store)
    {
        var file = Bench.File(Bench.Weekdays, Bench.Weekdays, "{ id: daily, due: { hour: 12 }, jitter: 1h }");
        using var bench = new Bench(store);
        var start = bench.Clock.Now;
        bench.Play(async () =>
        {
            await bench.Deploy(file);
            bench.Pass(47);
            bench.Runs.Clear();
            (await bench.Scheduler.Backfill(Daily, start, bench.Clock.Now)).SlotsFound.ShouldBe(10);
            bench.Pass(0.1);
        });
        bench.Fired.ShouldBe(file.Occurrences(start, bench.Clock.Now), ignoreOrder: true);
    }

    [TestCase(9, "daily Mon 09:00, daily Tue 09:00")]
    [TestCase(7, "daily Mon 07:00, daily Tue 07:00")]
    public void The_days_before_a_change_are_filled_by_the_present_schedule(int hour, string log)
    {
        using var bench = new Bench(Store.Database);
        var start = bench.Clock.Now;
        bench.Play(async () =>
        {
            await bench.Deploy(Bench.File("{ id: daily, due: { hour: 9 } }"));
            bench.Pass(47);
            bench.Runs.Clear();
            await bench.Deploy(Bench.File($"{{ id: daily, due: {{ hour: {hour} }} }}"), trigger: t => t.WithDescription("new"));
            await bench.Scheduler.Backfill(Daily, start, bench.Clock.Now, new() { Spacing = TimeSpan.FromSeconds(1) });
            bench.Pass(0.1);
        });
        bench.Log.ShouldBe(log);
    }

    [Test]
    public void A_slot_is_recovered_for_its_own_occurrence()
    {
        using var bench = new Bench(Store.Database);
        var (start, hang, copy) = (bench.Clock.Now, new TaskCompletionSource(), default(Bench));
        bench.Play(async () =>
        {
            await bench.Deploy(Bench.File(Bench.Weekdays));
            bench.Pass(36);
            bench.Work = run => run.Occurrence.DueAt.DayOfWeek == DayOfWeek.Sunday ? hang.Task : Task.CompletedTask;
            await bench.Scheduler.Backfill(Daily, start, bench.Clock.Now);
            bench.Pass(0.1);
            copy = bench.Snapshot();
            hang.SetResult();
        });
        using var after = copy!;
        after.Play(() => after.Deploy(Bench.File(Bench.Weekdays)));
        (after.Log, after.Runs.Single().Recovering).ShouldBe(("daily Sun 09:00", true));
    }
}
