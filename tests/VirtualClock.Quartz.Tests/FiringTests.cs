using Quartz;
using Quartz.Extensibility;
using Quartz.Impl.Calendar;
using VirtualClock.Formats;
using VirtualClock.Schedules;

namespace VirtualClock.Quartz.Tests;

[Parallelizable]
public class FiringTests
{
    private const string Hourly = "{ id: sync, due: { minute: 0 } }";

    [Test]
    public void A_year_of_the_office_gives_the_sample([Values] bool oneTrigger)
    {
        var office = ScheduleFile.Load(Repository.PathOf("samples/office.virtualdate.yml"), "Europe/Berlin");
        using var bench = new Bench(Store.Memory, "2026-01-01T00:00+01:00");
        bench.Play(async () =>
        {
            await (oneTrigger ? bench.Start(q => q.ScheduleJob<RecordingJob>(t => t.WithSchedule(office))) : bench.Deploy(office));
            bench.Pass(365 * 24 - 0.01);
        });

        // The triggers of two entries run side by side, so within an instant only one trigger gives an order.
        var fired = oneTrigger
            ? bench.Fired
            : bench.Fired.OrderBy(o => o.At).ThenBy(o => o.DueAt).ThenBy(o => o.Id, StringComparer.Ordinal);
        fired.Select(o => o.ToString()).ShouldBe(File.ReadAllLines(Repository.PathOf("samples/office.2026.txt")));
        bench.Runs.ShouldAllBe(run => run.Time >= run.Occurrence.At && run.Time < run.Occurrence.At.AddTicks(10));
    }

    [TestCase("jobs.crontab")]
    [TestCase("cronjobs.kubernetes.yml")]
    [TestCase("team.ics")]
    public void A_file_of_another_format_fires_as_it_lists(string sample)
    {
        var file = ScheduleFile.Load(Repository.PathOf($"samples/{sample}"));
        using var bench = new Bench(Store.Memory, "2026-10-24T20:00Z");
        var expected = file.Occurrences(bench.Clock.Now, DateTimeOffset.MaxValue).Take(60).ToList();
        bench.Play(async () =>
        {
            await bench.Deploy(file);
            bench.Clock.AdvanceTo(expected[^1].At.AddSeconds(1));
        });
        bench.Fired.ShouldBe(file.Occurrences(expected[0].At, bench.Clock.Now.AddTicks(1)), ignoreOrder: true);
    }

    [Test]
    public void Occurrences_of_one_instant_each_fire_whole([Values] Store store, [Values] MissedOccurrences missed)
    {
        var file = Bench.File(Bench.Weekdays, Bench.Weekdays);
        using var bench = new Bench(store);
        var start = bench.Clock.Now;
        bench.Work = _ => Task.Delay(TimeSpan.FromMinutes(5), bench.Clock);
        bench.Play(async () =>
        {
            await bench.Deploy(file, missed);
            bench.Pass(36);
        });
        bench.Fired.ShouldBe(file.Occurrences(start, bench.Clock.Now));
        bench.Runs.Count.ShouldBe(8);
    }

    [Test]
    public void Times_finer_than_a_millisecond_are_kept([Values] Store store)
    {
        using var bench = new Bench(store);
        var start = bench.Clock.Now;
        var entry = new VirtualDate("fine") { Due = [new IntervalRule(TimeSpan.FromTicks(3))], End = start.AddTicks(20) };
        bench.Play(async () =>
        {
            await bench.Deploy(entry);
            bench.Pass(1);
        });
        bench.Fired.ShouldBe(entry.Occurrences(start, bench.Clock.Now));
        bench.Runs.Count.ShouldBeGreaterThan(5);
    }

    [TestCase(MissedOccurrences.All, 3.5, "00:00 01:00 02:00 03:00 04:00")]
    [TestCase(MissedOccurrences.Latest, 3.5, "00:00 03:00 04:00")]
    [TestCase(MissedOccurrences.None, 3.5, "00:00 04:00")]
    [TestCase(MissedOccurrences.Latest, 3, "00:00 03:00 04:00")]
    [TestCase(MissedOccurrences.None, 3, "00:00 03:00 04:00")]
    [TestCase(MissedOccurrences.None, 3.001, "00:00 03:00 04:00")]
    public void After_a_jump_the_missed_policy_decides(MissedOccurrences missed, double hours, string times)
    {
        using var bench = new Bench(Store.Memory);
        bench.Play(async () =>
        {
            await bench.Deploy(Bench.File(Hourly), missed);
            bench.Clock.Jump(TimeSpan.FromHours(hours));
            bench.Pass(1);
        });
        bench.Log.Replace("sync Mon ", "").Replace(",", "").ShouldBe(times);
    }

    [Test]
    public void Jumps_give_what_Observe_gives([Values] MissedOccurrences missed, [Values] bool oneTrigger)
    {
        var file = Bench.File(Hourly, Bench.Weekdays, "{ id: rare, due: { day_of_week: sun, hour: 3, minute: 7 }, jitter: 10m }");
        using var bench = new Bench(Store.Memory);
        var (observed, random) = (new List<Occurrence>(), new Random(7));
        bench.Play(async () =>
        {
            using var subscription = file.Observe(bench.Clock, new StreamOptions { Missed = missed }).Subscribe(observed.Add);
            await (oneTrigger
                ? bench.Start(q => q.AddVirtualClockTriggers().ScheduleJob<RecordingJob>(t => t.WithSchedule(file, missed)))
                : bench.Deploy(file, missed));
            for (var i = 0; i < 8; i++)
            {
                bench.Clock.Jump(TimeSpan.FromMinutes(30 * random.Next(1, 100)));
                bench.Pass(random.Next(3) / 2.0 + 0.25);
            }
        });
        bench.Fired.ShouldBe(observed, ignoreOrder: true);
    }

    [TestCase(OverlapPolicy.Default, "00:00 01:30 03:00")]
    [TestCase(OverlapPolicy.AllowAll, "00:00 01:00 02:00 03:00")]
    public void The_runs_of_an_entry_overlap_only_if_allowed(OverlapPolicy overlap, string starts)
    {
        using var bench = new Bench(Store.Memory);
        bench.Work = _ => Task.Delay(TimeSpan.FromHours(1.5), bench.Clock);
        bench.Play(async () =>
        {
            await bench.Deploy(Bench.File(Hourly), trigger: t => t.WithOverlapPolicy(overlap));
            bench.Pass(3.2);
        });
        string.Join(' ', bench.Runs.Select(run => $"{run.Time:HH:mm}")).ShouldBe(starts);
        bench.Log.ShouldStartWith("sync Mon 00:00, sync Mon 01:00, sync Mon 02:00");
    }

    [Test]
    public void A_retry_runs_for_the_same_occurrence([Values] Store store)
    {
        using var bench = new Bench(store);
        bench.Work = run => run.Retry == 0 && run.Occurrence.At.Hour == 1 ? Task.FromException(new IOException()) : Task.CompletedTask;
        bench.Play(async () =>
        {
            await bench.Deploy(Bench.File(Hourly), trigger: t => t.WithRetryPolicy(RetryPolicy.Fixed(2, TimeSpan.FromMinutes(5))));
            bench.Pass(2);
        });
        bench.Log.ShouldBe("sync Mon 00:00, sync Mon 01:00, sync Mon 01:00, sync Mon 02:00");
    }

    [Test]
    public void A_calendar_leaves_days_out_and_a_new_one_does_not_bring_them_back()
    {
        using var bench = new Bench(Store.Memory);
        var calendar = new HolidayCalendar { TimeZone = TimeZoneInfo.Utc };
        calendar.AddExcludedDay(new DateOnly(2026, 3, 3));
        calendar.AddExcludedDay(new DateOnly(2026, 3, 4));
        bench.Play(async () =>
        {
            await bench.Start(q => q.AddCalendar("off", calendar)
                .ScheduleJob<RecordingJob>("jobs", Bench.File("{ id: a, due: { hour: 9 } }"), trigger: t => t.WithCalendarName("off")));
            bench.Pass(36);
            await bench.Scheduler.AddCalendar("off", new HolidayCalendar(), new() { Replace = true, UpdateTriggers = true });
            bench.Pass(48);
        });
        bench.Log.ShouldBe("a Mon 09:00, a Wed 09:00, a Thu 09:00");
    }

    [Test]
    public void A_calendar_that_excludes_a_reserved_firing_costs_no_other([Values] Store store)
    {
        using var bench = new Bench(store);
        var closed = new DailyCalendar(new(0, 30), new(1, 30)) { TimeZone = TimeZoneInfo.Utc };
        bench.Play(async () =>
        {
            await bench.Start(q => q.AddCalendar("off", new BaseCalendar())
                .ScheduleJob<RecordingJob>("jobs", Bench.File(Hourly), trigger: t => t.WithCalendarName("off")));
            bench.Pass(0.999);
            await bench.Scheduler.AddCalendar("off", closed, new() { Replace = true, UpdateTriggers = true });
            bench.Pass(2.5);
        });
        bench.Log.ShouldBe("sync Mon 00:00, sync Mon 02:00, sync Mon 03:00");
    }

    [Test]
    public void A_calendar_that_excludes_everything_does_not_hold_up_the_scheduler()
    {
        using var bench = new Bench(Store.Memory);
        var closed = new Closed(until: bench.Clock.Now.AddDays(12));
        bench.Play(async () =>
        {
            await bench.Start(q => q.AddCalendar("closed", closed)
                .AddVirtualClockTriggers().AddJob<RecordingJob>(job => job.WithIdentity("job").StoreDurably()));
            var first = await bench.Scheduler.ScheduleJob(TriggerBuilder.Create(bench.Clock).ForJob("job").WithCalendarName("closed")
                .WithSchedule(Bench.File("{ id: a, due: { every: 1s } }")).Build());
            first.ShouldBeLessThan(bench.Clock.Now.AddDays(12));
            bench.Pass(12 * 24);
        });
        bench.Log.ShouldBe("a Sat 00:00");
        var daily = TriggerBuilder.Create().WithSchedule(Bench.File(Bench.Weekdays)).Build();
        TriggerFireTimes.Compute(daily, new Closed(DateTimeOffset.MaxValue), 1).ShouldBeEmpty();
    }

    // A cron trigger skips what lies before its scheduling, and fires when it is released, whether it is due or not.
    [TestCase(false, "sync Sun 23:00, sync Mon 00:00, sync Mon 01:00, sync Mon 02:00")]
    [TestCase(true, "sync Mon 00:00, sync Mon 01:00, sync Mon 02:00")]
    public void What_lies_between_the_start_and_the_first_chance_to_fire_is_late(bool waits, string log)
    {
        using var bench = new Bench(Store.Memory);
        var (start, parent) = (bench.Clock.Now, new TriggerKey("parent"));
        bench.Play(async () =>
        {
            await bench.Start(q => q.AddVirtualClockTriggers().AddJob<RecordingJob>(job => job.WithIdentity("job").StoreDurably()));
            await bench.Scheduler.ScheduleJob(TriggerBuilder.Create(bench.Clock).WithIdentity(parent).ForJob("job")
                .StartAt(start.AddHours(1.5)).Build());
            var trigger = TriggerBuilder.Create(bench.Clock).ForJob("job").WithSchedule(Bench.File(Hourly));
            await bench.Scheduler.ScheduleJob(
                (waits ? trigger.StartAfter(parent, ContinuationCondition.OnAnyOutcome) : trigger.StartAt(start.AddHours(-1))).Build());
            bench.Pass(2.5);
        });
        bench.Log.ShouldBe(log);
    }

    [Test]
    public void A_trigger_keeps_to_its_start_and_end_and_a_rebuilt_one_repeats_nothing([Values] Store store)
    {
        using var bench = new Bench(store);
        var start = bench.Clock.Now;
        bench.Play(async () =>
        {
            await bench.Start(q => q.AddVirtualClockTriggers().ScheduleJob<RecordingJob>(t =>
                t.WithIdentity("t").WithSchedule(Bench.File(Hourly)).StartAt(start.AddHours(1)).EndAt(start.AddHours(3))));
            bench.Pass(2.5);
            var stored = (await bench.Scheduler.GetTrigger(new TriggerKey("t")))!;
            (stored.FinalFireTimeUtc, stored.GetFireTimeAfter(start), stored.GetFireTimeAfter(start.AddHours(3)))
                .ShouldBe((start.AddHours(3), start.AddHours(1), null));
            await bench.Scheduler.RescheduleJob(stored.Key, stored.GetTriggerBuilder().WithPriority(9).Build());
            await bench.Scheduler.UpdateTriggerDetails(stored.Key, new TriggerDetailsUpdate().WithJobDataMap(new() { ["a"] = "b" }));
            bench.Pass(3);
            (await bench.Scheduler.Exists(stored.Key)).ShouldBeFalse();
        });
        bench.Log.ShouldBe("sync Mon 01:00, sync Mon 02:00, sync Mon 03:00");
    }

    private sealed class Closed(DateTimeOffset until) : BaseCalendar
    {
        public override bool IsTimeIncluded(DateTimeOffset timeStampUtc) => timeStampUtc >= until;

        public override ICalendar Clone() => this;
    }
}
