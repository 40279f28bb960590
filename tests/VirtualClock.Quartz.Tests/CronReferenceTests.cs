using System.Collections.Concurrent;
using Microsoft.Extensions.DependencyInjection;
using Quartz;
using Quartz.Extensibility;
using Quartz.Impl.Calendar;

namespace VirtualClock.Quartz.Tests;

/// <summary>The same calls are made for an hourly trigger of ours and for Quartz's cron trigger, and must have the same effects.</summary>
[Parallelizable]
public class CronReferenceTests
{
    private static readonly GroupMatcher<TriggerKey> Group = GroupMatcher<TriggerKey>.GroupEquals("DEFAULT");

    private static readonly Dictionary<string, Func<Side, Task>> Calls = new()
    {
        ["PauseTrigger"] = side => side.For(2.2, s => s.PauseTrigger(side.Key).AsTask(), s => s.ResumeTrigger(side.Key).AsTask()),
        ["PauseJob"] = side => side.For(1.2, s => s.PauseJob(side.Job).AsTask(), s => s.ResumeJob(side.Job).AsTask()),
        ["PauseAll"] = side => side.For(2.2, s => s.PauseAll().AsTask(), s => s.ResumeAll().AsTask()),
        ["PauseTriggerGroups"] = side => side.For(
            2.2, s => s.PauseTriggerGroups(Group).AsTask(), s => s.ResumeTriggerGroups(Group).AsTask()),
        ["Standby"] = side => side.For(2.2, s => s.Standby().AsTask(), s => s.Start().AsTask()),
        ["TriggerJob"] = async side => await side.Scheduler.TriggerJob(side.Job),
        ["UnscheduleJob"] = async side => side.Note(await side.Scheduler.UnscheduleJob(side.Key)),
        ["DeleteJob"] = async side => side.Note(await side.Scheduler.DeleteJob(side.Job)),
        ["Clear"] = async side => await side.Scheduler.Clear(),
        ["AddJob"] = async side => await side.Scheduler.AddJob(
            JobBuilder.Create<NotingJob>().WithIdentity(side.Job).StoreDurably().Build(), new() { Replace = true }),
        ["ScheduleJob, replacing and paused"] = side => side.For(
            1.2,
            s => s.ScheduleJob(side.New(minute: 50).Build(), new ScheduleJobOptions { Replace = true, Paused = true }).AsTask(),
            s => s.ResumeTrigger(side.Key).AsTask()),
        ["RescheduleJob, rebuilt"] = side => side.Rebuild(trigger => trigger.WithPriority(9)),
        ["RescheduleJob, with an end"] = side => side.Rebuild(trigger => trigger.EndAt(side.Start.AddHours(3))),
        ["RescheduleJob, with other times"] = side => side.Rebuild(trigger => side.At(10, trigger)),
        ["RescheduleJob, new"] = async side => side.Note(await side.Scheduler.RescheduleJob(side.Key, side.New(minute: 10).Build())),
        ["ScheduleTrigger"] = async side =>
        {
            foreach (var conflict in (TriggerConflict[])[TriggerConflict.Keep, TriggerConflict.KeepEarlier, TriggerConflict.Replace])
                side.Note(await side.Scheduler.ScheduleTrigger(side.New(minute: 50).Build(), conflict));
        },
        ["UpdateTriggerDetails"] = side => side.Update(update => update.WithDescription("new").WithJobDataMap(new() { ["a"] = "b" })),
        ["the smart misfire policy"] = async side =>
        {
            await side.Update(update => update.WithMisfireInstructionCode(0));
            await Calls!["PauseTrigger"](side);
        },
        ["AddCalendar"] = side => side.Exclude(new(1, 30), new(3, 30)),
        ["AddCalendar, without updating triggers"] = async side =>
        {
            await side.Exclude(new(1, 30), new(3, 30));
            side.Bench.Pass(1);
            await side.Scheduler.AddCalendar("open", new BaseCalendar(), new() { Replace = true });
        },
        ["UpdateTriggerDetails, without the calendar"] = async side =>
        {
            await side.Exclude(new(1, 30), new(3, 30));
            await side.Update(update => update.WithCalendarName(null));
        },
        ["Backfill"] = async side =>
        {
            await side.Exclude(new(0, 30), new(1, 30));
            side.Note((await side.Scheduler.Backfill(side.Key, side.Start.AddDays(-1), side.Start.AddHours(1.2))).SlotsFound);
        },
        ["JSON"] = async side =>
        {
            var serializer = side.Bench.Services.GetRequiredService<IObjectSerializer>();
            var copy = serializer.Deserialize<IOperableTrigger>(serializer.Serialize((await side.Scheduler.GetTrigger(side.Key))!))!;
            side.Note((copy.Key, copy.CalendarName, copy.MisfireInstructionCode));
            side.Note(string.Join(' ', TriggerFireTimes.Compute(copy, null, 3)));
        },
        ["a retry"] = side => side.Fail(RetryPolicy.Fixed(2, TimeSpan.FromMinutes(5))),
        ["a retry that the next firing overtakes"] = side => side.Fail(RetryPolicy.Fixed(3, TimeSpan.FromMinutes(40))),
        ["a job that asks to be run again"] = side => side.Fail(RetryPolicy.None, new() { RefireImmediately = true }),
        ["a job that unschedules its trigger"] = side => side.Fail(RetryPolicy.None, new() { UnscheduleFiringTrigger = true }),
        ["a long job"] = side => side.Linger(OverlapPolicy.BufferOne),
        ["a long job, skipping"] = side => side.Linger(OverlapPolicy.Skip),
        ["a long job, overlapping"] = side => side.Linger(OverlapPolicy.AllowAll),
        ["a long job, cancelled"] = side => side.Linger(OverlapPolicy.CancelPrevious),
        ["Interrupt"] = async side =>
        {
            await side.Linger(OverlapPolicy.BufferOne);
            side.Bench.Pass(1);
            side.Note(await side.Scheduler.Interrupt(side.Job));
        },
    };

    // A database is slow to set up, so it gets one policy for each call.
    private static IEnumerable<TestCaseData> Cases => Calls.Keys.SelectMany((call, index) => Enum.GetValues<MissedOccurrences>()
        .Select(missed => new TestCaseData(call, Store.Memory, missed))
        .Append(new TestCaseData(call, Store.Database, (MissedOccurrences)(index % 3))));

    private static IEnumerable<ICalendar> Calendars()
    {
        var utc = TimeZoneInfo.Utc;
        var office = new DailyCalendar(new(8, 30), new(17, 30)) { InvertTimeRange = true, TimeZone = utc };
        var holidays = new HolidayCalendar(office) { TimeZone = utc };
        holidays.AddExcludedDay(new DateOnly(2026, 3, 3));
        return
        [
            office, holidays, new WeeklyCalendar(holidays) { TimeZone = utc }, new CronCalendar(holidays, "* * 12 ? * *", utc),
            new DailyCalendar(new(11, 30), new(13, 0), new WeeklyCalendar(office) { TimeZone = utc }) { TimeZone = utc },
        ];
    }

    [TestCaseSource(nameof(Cases))]
    public void A_call_has_the_same_effects(string call, Store store, MissedOccurrences missed)
    {
        var (ours, cron) = (Effects(isOurs: true), Effects(isOurs: false));

        ours.ShouldBe(cron);
        cron.Count(line => line.StartsWith("ran", StringComparison.Ordinal)).ShouldBeGreaterThan(1);

        string[] Effects(bool isOurs)
        {
            using var bench = new Bench(store);
            var side = new Side(bench, isOurs, missed);
            bench.Play(async () =>
            {
                await bench.Start(q => q.AddVirtualClockTriggers().AddCalendar("open", new BaseCalendar())
                    .AddJob<NotingJob>(job => job.WithIdentity(side.Job).StoreDurably()).Services.AddSingleton(side));
                side.Note(await bench.Scheduler.ScheduleJob(side.New(minute: 0).Build()));
                bench.Pass(1.3);
                await Calls[call](side);
                await side.NoteTrigger();
                bench.Pass(3.9);
                await side.NoteTrigger();
                side.Work = _ => Task.CompletedTask;
            });
            return [.. side.Notes];
        }
    }

    [TestCaseSource(nameof(Calendars))]
    public void A_calendar_leaves_out_the_same_times(ICalendar calendar)
    {
        using var bench = new Bench(Store.Memory);
        List<DateTimeOffset> Times(bool isOurs) =>
            TriggerFireTimes.Compute(new Side(bench, isOurs, MissedOccurrences.All).New(minute: 0).Build(), calendar, 60);

        Times(isOurs: true).ShouldBe(Times(isOurs: false));
        Times(isOurs: true).Count.ShouldBe(60);
    }

    private sealed class Side(Bench bench, bool isOurs, MissedOccurrences missed)
    {
        public TriggerKey Key { get; } = new("hourly");

        public JobKey Job { get; } = new("job");

        public DateTimeOffset Start { get; } = bench.Clock.Now;

        public ConcurrentQueue<string> Notes { get; } = [];

        public Func<IJobExecutionContext, Task> Work { get; set; } = _ => Task.CompletedTask;

        public Bench Bench => bench;

        public IScheduler Scheduler => bench.Scheduler;

        public void Note(object? what) => Notes.Enqueue($"{what}");

        public TriggerBuilder<IJob> New(int minute) => At(minute, TriggerBuilder.Create(bench.Clock)
            .WithIdentity(Key).ForJob(Job).WithCalendarName("open").WithOverlapPolicy(OverlapPolicy.BufferOne));

        public TriggerBuilder<IJob> At(int minute, TriggerBuilder<IJob> trigger) => isOurs
            ? trigger.WithSchedule(Bench.File($"{{ due: {{ minute: {minute} }} }}"), missed)
            : trigger.WithSchedule(CronScheduleBuilder.Create($"0 {minute} * * * ?").InTimeZone(TimeZoneInfo.Utc).WithMisfireInstruction(
                missed switch
                {
                    MissedOccurrences.All => CronTriggerMisfireInstruction.IgnoreMisfires,
                    MissedOccurrences.Latest => CronTriggerMisfireInstruction.FireAndProceed,
                    _ => CronTriggerMisfireInstruction.DoNothing,
                }));

        public async Task NoteTrigger()
        {
            await bench.Clock.SettleAsync();
            Note(await Scheduler.GetTriggerState(Key));
            Note(string.Join(' ', (await Scheduler.QueryTriggers(new())).Items.Select(each => (each.State, each.NextFireTimeUtc))));
            if (await Scheduler.GetTrigger(Key) is not { } t)
                return;
            Note((t.StartTimeUtc, t.NextFireTimeUtc, t.FinalFireTimeUtc, t.MayFireAgain, t.Priority, t.Description, t.RetryAttempt));
            Note((t.GetFireTimeAfter(null), t.GetFireTimeAfter(Start.AddDays(-1)), t.GetFireTimeAfter(Start.AddHours(3))));
            Note(string.Join(' ', (await Scheduler.GetUpcomingFireTimes(Key, 4))!));
        }

        public async Task For(double hours, Func<IScheduler, Task> begin, Func<IScheduler, Task> end)
        {
            await begin(Scheduler);
            bench.Pass(hours);
            await NoteTrigger();
            await end(Scheduler);
        }

        // In standby, since a cron trigger would fire at the excluded time that Quartz has reserved.
        public async Task Exclude(TimeOnly from, TimeOnly to)
        {
            await Scheduler.Standby();
            await bench.Clock.SettleAsync();
            await Scheduler.AddCalendar(
                "open", new DailyCalendar(from, to) { TimeZone = TimeZoneInfo.Utc }, new() { Replace = true, UpdateTriggers = true });
            await Scheduler.Start();
        }

        public async Task Rebuild(Func<TriggerBuilder<IJob>, TriggerBuilder<IJob>> change) =>
            Note(await Scheduler.RescheduleJob(Key, change((await Scheduler.GetTrigger(Key))!.GetTriggerBuilder()).Build()));

        public async Task Update(Func<TriggerDetailsUpdate, TriggerDetailsUpdate> change) =>
            Note(await Scheduler.UpdateTriggerDetails(Key, change(new())));

        public Task Fail(RetryPolicy policy, JobExecutionException? error = null)
        {
            Work = context => context.RefireCount == 0 ? Task.FromException(error ?? new()) : Task.CompletedTask;
            return Update(update => update.WithRetryPolicy(policy));
        }

        public Task Linger(OverlapPolicy overlap)
        {
            Work = c => Task.Delay(TimeSpan.FromHours(c.FireTimeUtc.Hour == 2 ? 2.25 : 0), bench.Clock, c.CancellationToken);
            return Update(update => update.WithOverlapPolicy(overlap));
        }
    }

    private sealed class NotingJob(Side side) : IJob
    {
        public async ValueTask Execute(IJobExecutionContext c, CancellationToken cancellationToken = default)
        {
            var times = (c.FireTimeUtc, c.ScheduledFireTimeUtc, c.NextFireTimeUtc, c.GetBackfillSlot());
            side.Note($"ran {times} {(c.RetryAttempt, c.RefireCount)}");
            await side.Work(c);
        }
    }
}
