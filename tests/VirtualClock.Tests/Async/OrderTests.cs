namespace VirtualClock.Tests;

[Category("Ordered")]
public class OrderTests
{
    private VirtualTimeClock _clock;

    private static IEnumerable<Ordering> All => Orderings.All;

    [SetUp]
    public void SetUp() => _clock = new VirtualTimeClock { StallTimeout = Seconds(30) };

    [Test]
    public void Work_can_be_ordered_on_this_runtime() => VirtualTimeClock.CanOrderWork.ShouldBeTrue();

    [Test]
    public void The_oldest_piece_goes_first()
    {
        Orderings.All.Single(each => each.Name == "QueueUserWorkItem").Play().ShouldBe("0 1 2 3 4 5");
        Orderings.All.Single(each => each.Name == "Task.Yield").Play().ShouldBe("0 1 2 3 0 1 2 3 0 1 2 3");
    }

    [TestCaseSource(nameof(All))]
    public void A_run_repeats_exactly(Ordering ordering) =>
        Enumerable.Range(0, 20).Select(_ => ordering.Play()).Distinct().ShouldHaveSingleItem().ShouldNotContain("not repeatable");

    [TestCaseSource(nameof(All))]
    public void Seeds_give_other_orders_and_each_replays(Ordering ordering)
    {
        var orders = Enumerable.Range(1, 12).Select(seed => ordering.Play(seed)).ToList();

        Enumerable.Range(1, 12).Select(seed => ordering.Play(seed)).ShouldBe(orders);
        orders.Distinct().Count().ShouldBeGreaterThan(1);
    }

    [Test]
    public void Thousands_of_tasks_run_one_at_a_time_though_their_ids_collide()
    {
        List<int> order = [];
        _clock.Run(() => Task.WhenAll(Enumerable.Range(0, 20_000).Select(id => Task.Run(() => order.Add(id)))));
        order.SequenceEqual(Enumerable.Range(0, 20_000)).ShouldBeTrue();
    }

    [Test]
    public void Waiting_for_a_task_that_runs_inline_keeps_the_order()
    {
        _clock.Run(() => Task.Run(() => Task.Run(() => 1).Result + Task.Run(() => 2).Result)).ShouldBe(3);
        _clock.IsRepeatable.ShouldBeTrue();
    }

    [Test]
    public void Tasks_that_block_unseen_get_on_at_the_stall_timeout_and_the_run_is_marked()
    {
        using var barrier = new Barrier(3);
        _clock.StallTimeout = Seconds(0.5);
        _clock.Run(() => Task.WhenAll(Enumerable.Range(0, 3).Select(_ => Task.Run(barrier.SignalAndWait))));
        _clock.IsRepeatable.ShouldBeFalse();
    }

    [Test]
    public void Code_may_block_on_async_work_again_and_again()
    {
        static async Task<int> OneAsync()
        {
            await Task.Yield();
            return 1;
        }

        _clock.Run(async () =>
        {
            var sum = 0;
            for (var i = 0; i < 200; i++)
                sum += await Task.Run(() => OneAsync().Result) + OneAsync().GetAwaiter().GetResult();
            return sum;
        }).ShouldBe(400);
        _clock.IsRepeatable.ShouldBeTrue();
    }

    [Test]
    public void Code_may_spin_on_a_flag_that_its_own_task_sets()
    {
        var isSet = false;
        _clock.StallTimeout = Seconds(0.5);
        _clock.Run(() =>
        {
            _ = Task.Run(() => Volatile.Write(ref isSet, true));
            while (!Volatile.Read(ref isSet))
                continue;
            return Task.CompletedTask;
        });
        _clock.IsRepeatable.ShouldBeFalse();
    }

    [Test]
    public void A_loop_that_polls_does_not_keep_a_long_running_task_out() => _clock.Run(async () =>
    {
        using var go = new SemaphoreSlim(0);
        var worker = Task.Factory.StartNew(() => go.Wait(), default, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        await _clock.SettleAsync();
        go.Release();
        while (!worker.IsCompleted)
            await Task.Yield();
        _clock.Elapsed.ShouldBe(TimeSpan.Zero);
    });

    [Test]
    public void A_task_that_waits_for_an_outside_lock_keeps_its_place()
    {
        var (logger, order) = (new object(), new List<int>());
        Thread? first = null;
        Task running;
        lock (logger)
        {
            running = Task.Run(() => _clock.Run(() => Task.WhenAll(Enumerable.Range(0, 3).Select(id => Task.Run(() =>
            {
                Volatile.Write(ref first, Thread.CurrentThread);
                lock (id == 0 ? logger : new object())
                    order.Add(id);
            })))));
            SpinWait.SpinUntil(() => Volatile.Read(ref first) is not null);
            running.Wait(200).ShouldBeFalse();
        }
        running.Wait();
        order.ShouldBe([0, 1, 2]);
        _clock.IsRepeatable.ShouldBeTrue();
    }

    [Test]
    public void Foreign_pool_work_runs_once_and_never_in_a_run()
    {
        const int Count = 50_000;
        var (runs, strays, left) = (new int[Count], 0, new CountdownEvent(Count));
        var players = Enumerable.Range(0, 3).Select(index => Task.Factory.StartNew(
            () =>
            {
                do
                    Orderings.All[index * 5].Play();
                while (!left.IsSet);
            },
            default,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default)).ToArray();
        for (var i = 0; i < Count; i++)
        {
            ThreadPool.UnsafeQueueUserWorkItem(
                index =>
                {
                    Interlocked.Increment(ref runs[index]);
                    Interlocked.Add(ref strays, Thread.CurrentThread.IsThreadPoolThread && CurrentRun.Clock is null ? 0 : 1);
                    left.Signal();
                },
                i,
                preferLocal: false);
        }

        left.Wait(Seconds(60)).ShouldBeTrue();
        Task.WaitAll(players);
        (runs.Min(), runs.Max(), strays).ShouldBe((1, 1, 0));
    }

    [Test]
    public void Runs_are_exact_after_the_events_have_been_off()
    {
        _clock.Run(() => Task.CompletedTask);
        SpinWait.SpinUntil(() => !RuntimeEvents.AreEnabled, Seconds(30)).ShouldBeTrue();

        Orderings.All[1].Play().ShouldBe("0 1 2 3 0 1 2 3 0 1 2 3");
    }
}
