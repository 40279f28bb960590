namespace VirtualClock.Ambient.Tests;

public class IsolationTests
{
    [Test]
    public void A_run_that_resumes_outside_code_does_not_make_it_virtual()
    {
        var signal = new TaskCompletionSource();
        var outside = IsRealAfter(signal.Task);

        InRun(_ => signal.SetResult());

        outside.Result.ShouldBeTrue();
    }

    [Test]
    public void Work_with_no_context_belongs_to_the_run_that_queued_it() => TimeOf(() =>
    {
        var done = new TaskCompletionSource<Task>();
        ThreadPool.UnsafeQueueUserWorkItem(_ => done.SetResult(TwoHours()), null);
        return done.Task.Unwrap();
    }).ShouldBe(Hour * 2);

    [Test]
    public void A_static_constructor_is_on_real_time() => InRun(clock =>
    {
        (Process.StartedInRealTime, IsRealTime).ShouldBe((true, false));
        clock.Pending.ShouldBeEmpty();
    });

    [Test]
    public void A_static_constructor_that_throws_leaves_its_caller_in_the_run() => InRun(_ =>
    {
        Should.Throw<TypeInitializationException>(Broken.Use);
        IsRealTime.ShouldBeFalse();
    });

    [Test]
    public void In_a_real_time_scope_time_is_real_and_the_clock_waits() => TimeOf(async () =>
    {
        using var timeout = new CancellationTokenSource(Second);
        using (RealTime.Begin())
        {
            await Task.Delay(5, timeout.Token);
            (IsRealTime, await Task.Run(() => IsRealTime)).ShouldBe((true, true));
        }
        await Task.Delay(Hour);
    }).ShouldBe(Hour);

    [Test]
    public void A_real_time_scope_outside_runs_changes_nothing()
    {
        using (RealTime.Begin())
            TimeOf(() => Task.Delay(Hour)).ShouldBe(Hour);
    }

    [Test]
    public void Time_is_real_again_after_a_run()
    {
        InRun(_ => IsRealTime.ShouldBeFalse());

        IsRealTime.ShouldBeTrue();
    }

    private static async Task<bool> IsRealAfter(Task signal)
    {
        await signal.ConfigureAwait(false);
        return IsRealTime && await Task.Run(() => IsRealTime).ConfigureAwait(false);
    }

    private static async Task TwoHours()
    {
        await Task.Delay(Hour).ConfigureAwait(false);
        await Task.Delay(Hour).ConfigureAwait(false);
    }

    private static class Process
    {
        static Process()
        {
            StartedInRealTime = IsRealTime;
            _ = Task.Delay(Hour);
        }

        public static bool StartedInRealTime { get; }
    }

    private static class Broken
    {
        static Broken() => _ = int.Parse("none", null);

        public static void Use()
        {
        }
    }
}
