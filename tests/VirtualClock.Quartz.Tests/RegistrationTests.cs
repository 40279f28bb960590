using Microsoft.Extensions.DependencyInjection;
using Quartz;
using Quartz.Extensibility;
using VirtualClock.Schedules;

namespace VirtualClock.Quartz.Tests;

[Parallelizable]
public class RegistrationTests
{
    private static readonly VirtualDate Nightly = new("nightly");

    [Test]
    public void A_schedule_with_a_function_is_refused_at_once()
    {
        var entry = new VirtualDate("odd") { Due = [Dates.Custom("odd days", _ => [])] };
        Refusal(q => q.ScheduleJob<RecordingJob>("jobs", Schedule.Merge(Nightly, entry)))
            .ShouldStartWith("Quartz stores a schedule as text, and entry 'odd' cannot be written");
        Should.Throw<ArgumentException>(() => TriggerBuilder.Create().WithSchedule(entry)).Message.ShouldContain("entry 'odd'");
    }

    [Test]
    public void A_plan_is_refused_at_once() =>
        Refusal(q => q.ScheduleJob<RecordingJob>("jobs", Planner.Plan([Nightly], DateTimeOffset.UnixEpoch, DateTimeOffset.UnixEpoch)))
            .ShouldContain("a Plan has none; pass a ScheduleFile or a VirtualDate");

    [Test]
    public void Two_schedules_cannot_share_a_name() =>
        Refusal(q => q.ScheduleJob<RecordingJob>("jobs", Nightly).ScheduleJob<RecordingJob>("jobs", Nightly))
            .ShouldStartWith("the name 'jobs' is taken");

    [Test]
    public void An_unknown_policy_is_refused() =>
        Refusal(q => q.ScheduleJob<RecordingJob>("jobs", Nightly, (MissedOccurrences)7)).ShouldContain("All, Latest or None");

    [Test]
    public void An_end_on_the_triggers_of_a_file_is_refused()
    {
        using var bench = new Bench(Store.Memory);
        Should.Throw<Exception>(() => bench.Play(() => bench.Deploy(Nightly, trigger: t => t.EndAt(DateTimeOffset.MaxValue))))
            .GetBaseException().Message.ShouldContain("give the entry a begin and an end");
    }

    [Test]
    public void A_deployment_that_fails_stops_the_application()
    {
        using var bench = new Bench(Store.Memory);
        bench.Clock.IgnoreUnobservedExceptions = true;
        bench.Play(async () =>
        {
            await bench.Deploy(Nightly, trigger: t => t.WithCalendarName("unknown"));
            bench.IsStopping.ShouldBeTrue();
        });
    }

    [Test]
    public void Two_schedules_run_side_by_side_on_a_named_scheduler()
    {
        var spec = new ScheduleSpec().WithCronStrings("0 1 * * *");
        using var bench = new Bench(Store.Database);
        var start = bench.Clock.Now;
        bench.Play(async () =>
        {
            await bench.Start(q => q.ScheduleJob<RecordingJob>("a", Nightly).ScheduleJob<RecordingJob>("b", spec), name: "second");
            bench.Pass(2);
        });
        bench.Fired.ShouldBe(Schedule.Merge(Nightly, spec).Occurrences(start, bench.Clock.Now));
    }

    [Test]
    public void A_job_can_be_tried_without_a_scheduler()
    {
        using var bench = new Bench(Store.Memory);
        var context = JobExecutionContextBuilder.For(new RecordingJob(bench));
        context.Build().TryGetOccurrence(out _).ShouldBeFalse();
        Should.Throw<InvalidOperationException>(() => context.Build().GetOccurrence()).Message.ShouldContain("call TryGetOccurrence");

        context.WithTrigger(TriggerBuilder.Create(bench.Clock).WithSchedule(Nightly).Build()).FiredAt(bench.Clock.Now);
        context.Build().GetOccurrence().ToString().ShouldBe("nightly 2026-03-02T00:00:00+00:00");
    }

    private static string Refusal(Action<IQuartzBuilder> configure) =>
        Should.Throw<ArgumentException>(() => new ServiceCollection().AddQuartz(configure)).Message;
}
