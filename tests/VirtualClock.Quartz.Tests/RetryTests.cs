using Quartz;

namespace VirtualClock.Quartz.Tests;

[Parallelizable]
public class RetryTests
{
    private const string Hourly = "{ id: sync, due: { minute: 0 } }";

    [Test]
    public void Each_occurrence_of_an_instant_has_its_retries([Values] Store store, [Values] MissedOccurrences missed)
    {
        using var bench = Failing(store, run => run.Retry < 2);
        bench.Play(async () =>
        {
            await bench.Deploy(Bench.File(Bench.Weekdays), missed, Retrying);
            bench.Pass(12);
        });
        Attempts(bench, "ddd").ShouldBe("Sat Sat+ Sat++ Sun Sun+ Sun++ Mon Mon+ Mon++");
    }

    [Test]
    public void Each_run_that_catches_up_has_its_retries([Values] Store store)
    {
        using var bench = Failing(store, run => run.Occurrence.At.Hour == 2 || run.Retry == 0);
        bench.Play(async () =>
        {
            await bench.Deploy(Bench.File(Hourly), trigger: Retrying);
            bench.Pass(0.5);
            await bench.Scheduler.Standby();
            bench.Pass(3.4);
            await bench.Scheduler.Start();
            bench.Pass(1);
        });
        Attempts(bench).ShouldBe("00 00+ 01 01+ 02 02+ 02++ 03 03+ 04 04+");
    }

    [Test]
    public void A_change_during_a_retry_keeps_the_retry_and_what_waits_behind_it()
    {
        using var bench = Failing(Store.Database, run => run is { Occurrence.At.Hour: 1, Retry: 0 });
        bench.Play(async () =>
        {
            await bench.Deploy(Bench.File(Hourly), trigger: Retrying);
            await bench.Stop();
            bench.Pass(3.5);
            await bench.Deploy(Bench.File(Hourly), trigger: Retrying);
            await bench.Deploy(Bench.File(Hourly), trigger: t => Retrying(t.WithDescription("new")));
            bench.Pass(1);
        });
        Attempts(bench).ShouldBe("00 01 01+ 02 03 04");
    }

    [TestCase(MissedOccurrences.All, 0.5, "00 00+ 01")]
    [TestCase(MissedOccurrences.Latest, 0.5, "00 00 01")]
    [TestCase(MissedOccurrences.Latest, 1.5, "00 01 02")]
    [TestCase(MissedOccurrences.None, 0.5, "00 01")]
    public void A_retry_that_is_missed_follows_the_policy(MissedOccurrences missed, double hours, string attempts)
    {
        using var bench = Failing(Store.Database, run => run.Time.TimeOfDay == TimeSpan.Zero);
        bench.Play(async () =>
        {
            await bench.Deploy(Bench.File(Hourly), missed, Retrying);
            await bench.Stop();
            bench.Pass(hours);
            await bench.Deploy(Bench.File(Hourly), missed, Retrying);
            bench.Pass(1);
        });
        Attempts(bench).ShouldBe(attempts);
    }

    [TestCase(MissedOccurrences.All, OverlapPolicy.Default, "00 00+ 01")]
    [TestCase(MissedOccurrences.Latest, OverlapPolicy.Default, "00 01")]
    [TestCase(MissedOccurrences.All, OverlapPolicy.AllowAll, "00 01")]
    public void A_run_that_fails_after_the_next_is_due_is_not_retried_as_another(
        MissedOccurrences missed, OverlapPolicy overlap, string attempts)
    {
        using var bench = new Bench(Store.Memory);
        bench.Work = async run =>
        {
            if (run is not { Occurrence.At.Hour: 0, Retry: 0 })
                return;
            await Task.Delay(TimeSpan.FromHours(1.25), bench.Clock);
            throw new IOException();
        };
        bench.Play(async () =>
        {
            await bench.Deploy(Bench.File(Hourly), missed, t => Retrying(t.WithOverlapPolicy(overlap)));
            bench.Pass(1.9);
        });
        Attempts(bench).ShouldBe(attempts);
    }

    private static Bench Failing(Store store, Func<Run, bool> fails) =>
        new(store) { Work = run => fails(run) ? Task.FromException(new IOException()) : Task.CompletedTask };

    private static void Retrying(ITriggerConfigurator<RecordingJob> trigger) =>
        trigger.WithRetryPolicy(RetryPolicy.Fixed(2, TimeSpan.FromMinutes(5)));

    // Each run as its due time, with a plus for each attempt before it.
    private static string Attempts(Bench bench, string format = "HH") => string.Join(' ', bench.Runs.Select(
        run => run.Occurrence.DueAt.ToString(format, System.Globalization.CultureInfo.InvariantCulture) + new string('+', run.Retry)));
}
