namespace VirtualClock.Tests;

/// <summary>Blocking waits in code that has no shims.</summary>
public class RunWaitingTests
{
    private static readonly Dictionary<string, Action<Task<int>>> TaskWaits = new()
    {
        ["Wait"] = task => task.Wait(),
        ["Wait(token)"] = task => task.Wait(new CancellationTokenSource().Token),
        ["Result"] = task => task.Result.ShouldBe(1),
        ["GetResult"] = task => task.GetAwaiter().GetResult(),
        ["ConfigureAwait.GetResult"] = task => task.ConfigureAwait(false).GetAwaiter().GetResult(),
        ["ValueTask.Result"] = task => new ValueTask<int>(task).AsTask().Result.ShouldBe(1),
        ["WaitAny"] = task => Task.WaitAny(task, new TaskCompletionSource().Task).ShouldBe(0),
    };

    private VirtualTimeClock _clock;

    private static IEnumerable<string> Names => TaskWaits.Keys;

    [SetUp]
    public void SetUp() => _clock = new VirtualTimeClock { StallTimeout = Seconds(30) };

    [Test]
    public void A_wait_for_a_task_gives_up_the_turn([ValueSource(nameof(Names))] string name, [Values] bool onPool)
    {
        async Task<int> OneAsync()
        {
            await _clock.Delay(5);
            await Task.Yield();
            return 1;
        }

        TimeSpan Block()
        {
            var context = SynchronizationContext.Current;
            TaskWaits[name](OneAsync());
            SynchronizationContext.Current.ShouldBeSameAs(context);
            return _clock.Elapsed;
        }

        using var heartbeat = new PeriodicTimer(Seconds(1), _clock);
        _clock.Run(() => onPool ? Task.Run(Block) : Task.FromResult(Block())).ShouldBe(Seconds(5));
        _clock.IsRepeatable.ShouldBe(VirtualTimeClock.CanOrderWork);
    }

    [Test]
    public void A_token_ends_a_wait_for_a_task_at_its_time() => _clock.Run(() => Task.Run(() =>
    {
        using var heartbeat = new PeriodicTimer(Seconds(1), _clock);
        using var timeout = new CancellationTokenSource(Seconds(3), _clock);
        Should.Throw<OperationCanceledException>(() => new TaskCompletionSource().Task.Wait(timeout.Token));
        _clock.Elapsed.ShouldBe(Seconds(3));
    }));

    [Test]
    public void The_body_may_wait_for_any_signal() => _clock.Run(() =>
    {
        using var semaphore = new SemaphoreSlim(0);
        using var handle = new AutoResetEvent(false);
        using var first = _clock.CreateTimer(_ => semaphore.Release(), null, Seconds(1), Never);
        using var second = _clock.CreateTimer(_ => handle.Set(), null, Seconds(2), Seconds(1));
        semaphore.Wait();
        handle.WaitOne();
        Task.WaitAll(_clock.Delay(1), _clock.Delay(2));
        _clock.Elapsed.ShouldBe(Seconds(4));
        return Task.CompletedTask;
    });

    [Test]
    public void A_timeout_is_real_and_time_stands_still_for_it() => _clock.Run(() =>
    {
        _clock.Delay(1).Wait(20).ShouldBeFalse();
        Task.Run(async () => await Task.Yield()).Wait(Hours(1)).ShouldBeTrue();
        _clock.Elapsed.ShouldBe(TimeSpan.Zero);
        return Task.CompletedTask;
    });

    [Test]
    public void An_advance_passes_a_thread_that_waits() => _clock.Run(() =>
    {
        var waiter = Task.Run(() => _clock.Delay(5).Wait());
        _clock.Advance(Seconds(4));
        waiter.IsCompleted.ShouldBeFalse();
        _clock.Advance(Seconds(1));
        waiter.IsCompleted.ShouldBeTrue();
        return Task.CompletedTask;
    });

    [Test]
    public void Timers_go_on_while_a_callback_waits()
    {
        List<(string, double)> marks = [];
        using var slow = _clock.CreateTimer(
            _ => marks.Add(("slow", _clock.Delay(5).ContinueWith(_ => 6.0).Result)), null, Seconds(1), Never);
        using var other = _clock.CreateTimer(_ => marks.Add(("other", _clock.Elapsed.TotalSeconds)), null, Seconds(2), Never);
        _clock.Run(() => _clock.Delay(10));
        marks.ShouldBe([("other", 2), ("slow", 6)]);
    }

    [Test]
    public void A_failed_run_releases_its_threads()
    {
        var released = 0;
        void Block()
        {
            try
            {
                new TaskCompletionSource().Task.Wait();
            }
            finally
            {
                Interlocked.Increment(ref released);
            }
        }

        Should.Throw<FormatException>(() => _clock.Run(async () =>
        {
            _ = Task.Run(Block);
            _ = Task.Factory.StartNew(Block, default, TaskCreationOptions.LongRunning, TaskScheduler.Default);
            await _clock.Delay(1);
            throw new FormatException();
        }));
        released.ShouldBe(2);
    }

    [Test]
    [Category("Ordered")]
    public async Task An_abandoned_run_stops_its_queued_work([Values] bool onPool)
    {
        var (turns, stop) = (0, new CancellationTokenSource());
        async Task Spin()
        {
            for (; ; await Task.Yield())
            {
                if (Interlocked.Increment(ref turns) == 100)
                    stop.Cancel();
            }
        }

        await Should.ThrowAsync<OperationCanceledException>(_clock.RunAsync(onPool ? () => Task.Run(Spin) : Spin, stop.Token));
        var atEnd = turns;
        for (var i = 0; i < 100; i++)
            await Task.Run(() => { });
        turns.ShouldBe(atEnd);
    }

    [Test]
    public void An_interrupt_that_nothing_takes_ends_with_its_piece()
    {
        for (var i = 0; i < 20; i++)
            _clock.Run(() => Task.Run(() => Thread.CurrentThread.Interrupt()));
        _clock.Run(() => Task.Run(() => _clock.Delay(1).Wait()));
        _clock.Elapsed.ShouldBe(Seconds(1));
    }

    [Test]
    [Category("Ordered")]
    public void A_signal_from_outside_marks_the_run()
    {
        using var signal = new SemaphoreSlim(0);
        var running = Task.Run(() => _clock.Run(
            () => Task.Factory.StartNew(() => signal.Wait(), default, TaskCreationOptions.LongRunning, TaskScheduler.Default)));
        SpinWait.SpinUntil(() => _clock.Driver.Run?.Turns is { } turns && turns.Count(WaitKind.Asked) == 1 && turns.Look().IsIdle);
        signal.Release();
        running.Wait();
        _clock.IsRepeatable.ShouldBeFalse();
    }
}
