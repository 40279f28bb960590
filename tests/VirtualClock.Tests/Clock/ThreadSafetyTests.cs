using System.Reactive.Concurrency;

namespace VirtualClock.Tests;

public class ThreadSafetyTests
{
    [Test]
    public void Eight_threads_that_schedule_and_cancel_while_one_advances_lose_nothing_and_run_nothing_twice()
    {
        const int PerThread = 10_000;
        var clock = new VirtualTimeClock();
        var (runs, early, last, backwards) = (new int[8 * PerThread], 0, TimeSpan.Zero, 0);
        var workers = Task.WhenAll(Enumerable.Range(0, 8).Select(thread => OnOwnThread(() =>
        {
            var random = new Random(thread);
            for (var id = thread * PerThread; id < (thread + 1) * PerThread; id++)
            {
                // A third stay, a third are cancelled in a race with the advance, and a third long before they are due.
                var (own, wait) = (id, id % 3 == 2 ? TimeSpan.FromDays(40) : TimeSpan.FromTicks(random.Next(50)));
                var earliest = clock.Elapsed + wait;
                void Run()
                {
                    runs[own]++;
                    early += clock.Elapsed < earliest ? 1 : 0;
                    backwards += clock.Elapsed < last ? 1 : 0;
                    last = clock.Elapsed;
                }

                var handle = id % 2 == 0 ? clock.Schedule(wait, Run) : clock.CreateTimer(_ => Run(), null, wait, Never);
                if (id % 3 != 0)
                    handle.Dispose();
            }
        })));

        while (!workers.IsCompleted)
            clock.Advance(TimeSpan.FromTicks(7));
        workers.Wait();
        clock.RunUntilIdle();

        runs.Where((count, id) => id % 3 == 0 ? count != 1 : id % 3 == 1 ? count > 1 : count != 0).ShouldBeEmpty();
        (early, backwards, clock.Pending.Count).ShouldBe((0, 0, 0));
    }

    [Test]
    public void Threads_that_advance_at_once_take_turns()
    {
        var (clock, ticks) = (new VirtualTimeClock { StallTimeout = Minutes(1) }, 0);
        using var timer = clock.CreateTimer(_ => ticks++, null, Seconds(1), Seconds(1));
        Task.WaitAll(Enumerable.Range(0, 4).Select(_ => OnOwnThread(() =>
        {
            for (var i = 0; i < 2000; i++)
                clock.Advance(Seconds(1));
        })).ToArray());
        (ticks, clock.Elapsed).ShouldBe((8000, Seconds(8000)));
    }

    [Test]
    public void A_callback_that_waits_for_another_thread_to_advance_fails_instead_of_hanging()
    {
        var clock = new VirtualTimeClock { StallTimeout = Seconds(0.02) };
        clock.Schedule(() => OnOwnThread(() => clock.Advance(Seconds(1))).GetAwaiter().GetResult());
        Should.Throw<InvalidOperationException>(clock.RunUntilIdle).Message.ShouldStartWith("Another thread is advancing");
    }

    private static Task OnOwnThread(Action work) =>
        Task.Factory.StartNew(work, default, TaskCreationOptions.LongRunning, TaskScheduler.Default);
}
