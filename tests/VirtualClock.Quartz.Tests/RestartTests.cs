using Quartz;
using VirtualClock.Schedules;

namespace VirtualClock.Quartz.Tests;

[Parallelizable]
public sealed class RestartTests : IDisposable
{
    private const string Sync = "{ id: sync, due: { minute: 0 } }";
    private const string HalfPast = "{ id: sync, due: { minute: 30 } }";

    private static readonly TriggerKey SyncKey = new("sync", "jobs");

    private Bench _bench = null!;

    private string Times => _bench.Log.Replace("sync Mon ", "").Replace(",", "");

    [SetUp]
    public void SetUp() => _bench = new Bench(Store.Database);

    [TearDown]
    public void Dispose() => _bench.Dispose();

    [TestCase(Sync, MissedOccurrences.All, "00:00 01:00 02:00 03:00 04:00 05:00")]
    [TestCase(Sync, MissedOccurrences.Latest, "00:00 01:00 04:00 05:00")]
    [TestCase(Sync, MissedOccurrences.None, "00:00 01:00 05:00")]
    [TestCase(HalfPast, MissedOccurrences.All, "00:00 01:00 02:30 03:30 04:30")]
    [TestCase(HalfPast, MissedOccurrences.Latest, "00:00 01:00 03:30 04:30")]
    [TestCase(HalfPast, MissedOccurrences.None, "00:00 01:00 04:30")]
    public void What_passed_while_all_were_down_follows_the_policy(string entry, MissedOccurrences missed, string times)
    {
        _bench.Play(async () =>
        {
            await _bench.Deploy(Bench.File(Sync), missed);
            _bench.Pass(1);
            await _bench.Stop();
            _bench.Pass(3.25);
            await _bench.Deploy(Bench.File(entry), missed);
            _bench.Pass(1);
        });
        Times.ShouldBe(times);
    }

    [Test]
    public void Latest_keeps_all_of_the_latest_instant()
    {
        using var bench = new Bench(Store.Database, "2026-03-05T12:00Z");
        bench.Play(async () =>
        {
            await bench.Deploy(Bench.File(Bench.Weekdays), MissedOccurrences.Latest);
            await bench.Stop();
            bench.Pass(96);
            await bench.Deploy(Bench.File(Bench.Weekdays), MissedOccurrences.Latest);
            bench.Pass(1);
        });
        bench.Log.ShouldBe("daily Sat 09:00, daily Sun 09:00, daily Mon 09:00");
    }

    [Test]
    public void An_unchanged_file_leaves_the_store_alone_and_repeats_nothing()
    {
        var file = Bench.File(Sync, "{ id: once, due: { hour: 1 }, end: '2026-03-02 05:00' }");
        _bench.Play(async () =>
        {
            await _bench.Deploy(file, trigger: t => t.UsingJobData("n", 3).WithRetryPolicy(RetryPolicy.Fixed(1, TimeSpan.FromMinutes(1))));
            _bench.Pass(1);
            await _bench.Deploy(file, trigger: t => t.UsingJobData("n", 3).WithRetryPolicy(RetryPolicy.Fixed(1, TimeSpan.FromMinutes(1))));
            (await _bench.Scheduler.GetTrigger(SyncKey))!.StartTimeUtc.ShouldBe(Bench.At("2026-03-02T00:00Z"));
            _bench.Paused.ShouldBeEmpty();
            _bench.Pass(1);
        });
        _bench.Fired.Order(Comparer<Occurrence>.Create((a, b) => (a.At, a.Id).CompareTo((b.At, b.Id))))
            .ShouldBe(file.Occurrences(Bench.At("2026-03-02T00:00Z"), _bench.Clock.Now.AddTicks(1)));
    }

    [Test]
    public void Job_data_of_any_type_changes_a_trigger_only_when_it_changes()
    {
        _bench.Play(async () =>
        {
            foreach (var (amount, changes) in ((decimal, int)[])[(1.10m, 0), (1.10m, 0), (1.11m, 1), (1.11m, 1)])
            {
                await _bench.Deploy(Bench.File(Sync), trigger: t => t.UsingJobData(Data(amount)));
                _bench.Paused.Count.ShouldBe(changes);
                _bench.Pass(1);
            }
        });

        static JobDataMap Data(decimal amount) => new()
        {
            ["long"] = 5L,
            ["decimal"] = amount,
            ["double"] = 2.0,
            ["float"] = 0.1f,
            ["char"] = 'x',
            ["guid"] = Guid.AllBitsSet,
            ["span"] = TimeSpan.FromHours(1),
            ["enum"] = DayOfWeek.Friday,
            ["instant"] = Bench.At("2026-01-01T09:00+01:00"),
            ["date"] = new DateOnly(2026, 1, 1),
            ["map"] = new Dictionary<string, string> { ["a"] = "b" },
            ["null"] = null,
            [SchedulerConstants.JobInput] = new Version(1, 2),
        };
    }

    [Test]
    public void A_changed_file_adds_changes_and_removes_triggers_from_now_on()
    {
        _bench.Play(async () =>
        {
            await _bench.Deploy(Bench.File(Sync, "{ id: gone, due: { hour: 2 } }", "{ id: over, due: { hour: 2 } }"));
            await _bench.Scheduler.ScheduleJob(
                TriggerBuilder.Create(_bench.Clock).WithIdentity("other").ForJob("jobs").StartAt(_bench.Clock.Now.AddDays(9)).Build());
            _bench.Pass(0.75);
            await _bench.Deploy(
                Bench.File(HalfPast, "{ id: new, due: { minute: 10 } }", "{ id: over, due: { hour: 2 }, end: 2026-03-01 }"));
            _bench.Pass(2);
            (await _bench.Scheduler.GetTriggerKeys(GroupMatcher<TriggerKey>.AnyGroup())).Select(key => key.Name)
                .ShouldBe(["new", "other", "sync"], ignoreOrder: true);
        });
        _bench.Log.ShouldBe("sync Mon 00:00, new Mon 01:10, sync Mon 01:30, new Mon 02:10, sync Mon 02:30");
    }

    [Test]
    public void Changed_settings_reach_the_trigger_and_an_operators_pause_stays()
    {
        _bench.Play(async () =>
        {
            await _bench.Deploy(Bench.File(Sync));
            await _bench.Scheduler.PauseTrigger(SyncKey);
            await _bench.Deploy(Bench.File(Sync), MissedOccurrences.Latest, t => t.WithPriority(9).UsingJobData("team", "ops"));
            _bench.Pass(2.5);
            var trigger = (await _bench.Scheduler.GetTrigger(SyncKey))!;
            (trigger.Priority, trigger.JobDataMap["team"], Times).ShouldBe((9, "ops", "00:00"));
            await _bench.Scheduler.ResumeTrigger(SyncKey);
            _bench.Pass(1);
        });
        Times.ShouldBe("00:00 02:00 03:00");
    }

    [Test]
    public void A_deployment_that_died_half_way_is_finished_by_the_next_start()
    {
        _bench.Play(async () =>
        {
            await _bench.Deploy(Bench.File(Sync));
            await _bench.Scheduler.PauseTriggerWith(SyncKey, new PauseDetails { RequestedBy = "VirtualClock" });
            await _bench.Deploy(Bench.File(Sync));
            _bench.Pass(1);
        });
        Times.ShouldBe("00:00 01:00");
    }

    // An update of zone or holiday data changes a schedule's times, but not its text.
    [TestCase(20)]
    [TestCase(600)]
    public void A_fire_time_that_the_schedule_no_longer_gives_is_put_right(int minutes)
    {
        _bench.Play(async () =>
        {
            await _bench.Deploy(Bench.File(Sync));
            await _bench.Stop();
            _bench.Sql($"update qrtz_triggers set next_fire_time = {_bench.Clock.Now.AddMinutes(minutes).UtcTicks}");
            await _bench.Deploy(Bench.File(Sync));
            _bench.Pass(1);
        });
        Times.ShouldBe("00:00 01:00");
    }

    [Test]
    public void Such_a_fire_time_runs_no_job_on_a_node_that_is_already_up()
    {
        _bench.Play(async () =>
        {
            await _bench.Deploy(Bench.File(Sync));
            await _bench.Stop();
            _bench.Sql($"update qrtz_triggers set next_fire_time = {_bench.Clock.Now.AddMinutes(20).UtcTicks}");
            await _bench.Start(q => q.AddVirtualClockTriggers());
            _bench.Pass(1);
        });
        _bench.Runs.Select(run => $"{run.Time:HH:mm} {run.Occurrence.At:HH:mm}").ShouldBe(["00:00 00:00", "01:00 01:00"]);
    }

    [Test]
    public void A_schedule_that_this_release_cannot_read_is_replaced()
    {
        _bench.Play(async () =>
        {
            await _bench.Deploy(Bench.File(Sync));
            await _bench.Stop();
            _bench.Sql("update qrtz_triggers set job_data = cast(replace(cast(job_data as text), 'minute', 'future') as blob)");
            _bench.Pass(2);
            await _bench.Deploy(Bench.File(Sync));
        });
        Times.ShouldBe("00:00 01:00 02:00");
    }

    [Test]
    public void Any_id_makes_a_trigger()
    {
        string[] ids = ["", " a b ", new('x', 300), new('x', 301), "ü\n€"];
        _bench.Play(async () =>
        {
            await _bench.Deploy(Schedule.Merge(ids.Select(id => new VirtualDate(id))));
            (await _bench.Scheduler.GetTriggerKeys(GroupMatcher<TriggerKey>.AnyGroup())).ShouldAllBe(key => key.Name.Length <= 150);
        });
        _bench.Fired.Select(o => o.Id).ShouldBe(ids, ignoreOrder: true);
    }

    [TestCase(DayOfWeek.Saturday, "daily Sat 09:00*, daily Sun 09:00, daily Mon 09:00")]
    [TestCase(DayOfWeek.Sunday, "daily Sun 09:00*, daily Mon 09:00")]
    [TestCase(DayOfWeek.Monday, "daily Mon 09:00*")]
    public void A_recovery_runs_for_the_one_occurrence_of_an_instant_that_crashed(DayOfWeek due, string runs) =>
        AfterCrash(Bench.Weekdays, OverlapPolicy.Default, run => run.Occurrence.DueAt.DayOfWeek == due).ShouldBe(runs);

    [Test]
    public void A_recovery_finds_its_occurrence_after_the_trigger_has_gone_on() =>
        AfterCrash(Sync, OverlapPolicy.AllowAll, run => run.Time.Hour == 3).ShouldBe("sync Mon 03:00*");

    [Test]
    public void The_last_occurrence_is_recovered_too() =>
        AfterCrash("{ id: once, due: { hour: 1 }, end: 2026-03-02 }", OverlapPolicy.Default, _ => true).ShouldBe("once Mon 01:00*");

    // Leaves one run unfinished, and starts anew on a copy of the store. A star marks a recovery.
    private string AfterCrash(string entry, OverlapPolicy overlap, Func<Run, bool> hangs)
    {
        var (copy, crashed) = (default(Bench), default(Run));
        var hang = new TaskCompletionSource();
        _bench.Work = run => hangs(run) ? hang.Task : Task.CompletedTask;
        _bench.Play(async () =>
        {
            await _bench.Deploy(Bench.File(entry), trigger: t => t.WithOverlapPolicy(overlap));
            _bench.Pass(9.5);
            (copy, crashed) = (_bench.Snapshot(), _bench.Runs.Single(hangs));
            hang.SetResult();
        });
        using var after = copy!;
        after.Play(() => after.Deploy(Bench.File(entry), trigger: t => t.WithOverlapPolicy(overlap)));
        after.Runs.Single(run => run.Recovering).Occurrence.ShouldBe(crashed!.Occurrence);
        return string.Join(", ", after.Runs.OrderBy(run => run.Occurrence.DueAt).Select(run =>
            FormattableString.Invariant($"{run.Occurrence.Id} {run.Occurrence.DueAt:ddd HH:mm}{(run.Recovering ? "*" : "")}")));
    }
}
