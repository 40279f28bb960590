using Quartz;
using VirtualClock.Schedules;

namespace VirtualClock.Quartz.Tests;

/// <summary>Triggers as a release stored them must fire in every later one. Add to Stored; never edit it.</summary>
[Parallelizable]
public class StoredTriggerTests
{
    // The store is from Monday 08:30 UTC, in the middle of the second of three occurrences of one instant.
    [Test]
    public void The_triggers_of_1_1_0_go_on_where_they_were([Values] bool declared)
    {
        using var bench = new Bench(Store.Database, "2026-03-09T12:45Z");
        bench.Play(async () =>
        {
            await Load(bench, "1.1.0.sql");
            await bench.Start(declared ? Declare : q => q.AddVirtualClockTriggers());
            bench.Pass(1);
        });
        bench.Runs.Select(run => $"{run.Occurrence with { Id = run.Occurrence.Id[..5] }}{(run.Recovering ? " recovered" : "")}").ShouldBe(
            [
                "daily 2026-03-09T09:00:00+01:00 due 2026-03-08T09:00:00+01:00 recovered",
                "daily 2026-03-09T09:00:00+01:00",
                "newer 2026-03-09T12:20:00+00:00",
                "newer 2026-03-09T13:20:00+00:00",
                "nnnnn 2026-03-09T13:40:00+00:00",
            ],
            ignoreOrder: true);
    }

    // The store is from Monday 05:06 UTC. At 04:30 the report was changed from 01:00, and the sync of 05:00 waits for its first retry.
    [Test]
    public void A_trigger_that_1_1_0_had_changed_or_was_retrying_is_taken_as_it_is()
    {
        using var bench = new Bench(Store.Database, "2026-03-02T05:10Z");
        var file = Bench.File("{ id: sync, due: { minute: 0 } }", "{ id: report, due: { hour: '3,6' } }");
        bench.Play(async () =>
        {
            await Load(bench, "1.1.0-changed.sql");
            await bench.Deploy(file, trigger: t => t.UsingJobData(new JobDataMap { ["tenant"] = Guid.AllBitsSet, ["limit"] = 5L })
                .WithRetryPolicy(RetryPolicy.Fixed(2, TimeSpan.FromMinutes(20))));
            bench.Pass(1);
        });
        bench.Runs.Select(run => (run.Occurrence.Id, run.Occurrence.At.Hour, run.Retry))
            .ShouldBe([("sync", 5, 1), ("sync", 6, 0), ("report", 6, 0)], ignoreOrder: true);
        bench.Paused.ShouldBeEmpty();
    }

    private static async Task Load(Bench bench, string name)
    {
        await bench.Start(_ => { });
        await bench.Stop();
        bench.Sql(await File.ReadAllTextAsync(Repository.PathOf($"tests/VirtualClock.Quartz.Tests/Stored/{name}")));
    }

    private static void Declare(IQuartzBuilder quartz) => quartz
        .ScheduleJob<RecordingJob>("all", Bench.File(Bench.Weekdays).Entries[0] with { Zone = "Europe/Berlin" })
        .ScheduleJob<RecordingJob>("latest", Hourly("newer", 20), MissedOccurrences.Latest)
        .ScheduleJob<RecordingJob>("none", Hourly(new string('n', 151), 40), MissedOccurrences.None);

    private static VirtualDate Hourly(string id, int minute) => new(id) { Due = [new TimePattern { Minute = minute }] };
}
