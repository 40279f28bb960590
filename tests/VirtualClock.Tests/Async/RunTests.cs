using System.Net;
using System.Net.Sockets;
using System.Reactive.Linq;
using System.Runtime.CompilerServices;
using System.Threading.Channels;

namespace VirtualClock.Tests;

public class RunTests
{
    private static readonly AsyncLocal<string?> Ambient = new();

    private VirtualTimeClock _clock;

    private static IEnumerable<Scenario> All => Scenarios.All;

    [SetUp]
    public void SetUp() => _clock = new VirtualTimeClock { StallTimeout = Seconds(30) };

    [TestCaseSource(nameof(All))]
    public void Timestamps_are_exact(Scenario scenario) => _clock.Run(() => scenario.PlayAsync(_clock)).ShouldBe(scenario.Expected);

    [Test]
    public void It_returns_when_the_work_that_the_body_started_is_idle_and_leaves_later_timers()
    {
        var steps = 0;
        _clock.Run(() =>
        {
            _ = Task.Run(async () =>
            {
                for (; steps < 100; steps++)
                    await Task.Yield();
                await _clock.Delay(1);
            });
            return Task.CompletedTask;
        });
        (steps, _clock.Elapsed, _clock.Pending.Count).ShouldBe((100, TimeSpan.Zero, 1));
    }

    [Test]
    public void After_any_advance_or_a_settle_everything_due_has_happened() => _clock.Run(async () =>
    {
        var ticks = 0;
        _ = Task.Run(async () =>
        {
            for (; ; Interlocked.Increment(ref ticks))
            {
                await _clock.Delay(1).ConfigureAwait(false);
                await Task.Yield();
            }
        });
        _clock.Advance(Seconds(3));
        ticks.ShouldBe(3);
        await _clock.Delay(1).ConfigureAwait(false);
        await _clock.SettleAsync();
        (ticks, _clock.Elapsed).ShouldBe((4, Seconds(4)));
        _clock.Step();
        ticks.ShouldBe(5);
        _clock.Scheduler.AdvanceBy(Seconds(2).Ticks);
        ticks.ShouldBe(7);
        _clock.RunUntil(() => ticks == 9);
        _clock.Elapsed.ShouldBe(Seconds(9));
        _clock.Jump(Seconds(5));
        ticks.ShouldBe(10);
    });

    [Test]
    public void The_body_may_advance_after_any_await() => _clock.Run(async () =>
    {
        await Observable.Timer(Seconds(1), _clock);
        _clock.Advance(Seconds(1));

        var (signal, workerEnded) = (new TaskCompletionSource(), TimeSpan.Zero);
        async Task Worker()
        {
            await _clock.Delay(1);
            signal.SetResult();
            await _clock.Delay(1);
            workerEnded = _clock.Elapsed;
        }

        _ = Worker();
        await signal.Task;
        _clock.Advance(Seconds(5));
        workerEnded.ShouldBe(Seconds(4));
    });

    [Test]
    public async Task It_works_from_an_async_test_a_pool_thread_and_a_plain_thread()
    {
        await Task.Yield();
        Play().ShouldBeTrue();
        (await Task.Run(Play)).ShouldBeTrue();
        (await Task.Factory.StartNew(Play, default, TaskCreationOptions.LongRunning, TaskScheduler.Default)).ShouldBeTrue();
    }

    [Test]
    public void It_leaves_the_callers_contexts_as_it_found_them()
    {
        var (outer, foreign) = (SynchronizationContext.Current, new NeverPumped());
        SynchronizationContext.SetSynchronizationContext(foreign);
        try
        {
            Ambient.Value = "caller";
            var context = ExecutionContext.Capture();
            _clock.Run(async () =>
            {
                await _clock.Delay(1);
                Ambient.Value.ShouldBe("caller");
                Ambient.Value = "body";
            });
            SynchronizationContext.Current.ShouldBeSameAs(foreign);
            ExecutionContext.Capture().ShouldBeSameAs(context);
        }
        finally
        {
            SynchronizationContext.SetSynchronizationContext(outer);
        }
    }

    [Test]
    public void A_run_on_another_clock_may_be_nested_but_not_one_on_the_same() => _clock.Run(async () =>
    {
        var pending = _clock.Delay(1);
        (await Task.Run(Play)).ShouldBeTrue();
        pending.IsCompleted.ShouldBeFalse();
        Should.Throw<InvalidOperationException>(() => _clock.Run(() => Task.CompletedTask)).Message.ShouldContain("already inside Run");
    });

    [Test]
    public async Task A_busy_run_does_not_hold_up_another_clock()
    {
        var (started, release) = (new TaskCompletionSource(), new TaskCompletionSource());
        var busy = Task.Run(() => _clock.Run(() => Task.Run(() =>
        {
            started.SetResult();
            release.Task.Wait();
        })));
        await started.Task.ConfigureAwait(ConfigureAwaitOptions.ForceYielding);
        Play().ShouldBeTrue();
        release.SetResult();
        await busy;
    }

    [Test]
    public void Work_that_began_before_the_run_or_in_an_earlier_one_is_followed_once_it_is_woken([Values] bool inEarlierRun)
    {
        var (jobs, done) = (Channel.CreateUnbounded<int>(), new List<double>());
        async Task Serve()
        {
            while (true)
            {
                var seconds = await jobs.Reader.ReadAsync().ConfigureAwait(false);
                await Task.Yield();
                await Task.Run(() => _clock.Delay(seconds));
                done.Add(_clock.Elapsed.TotalSeconds);
            }
        }

        if (inEarlierRun)
            _clock.Run(() => Task.FromResult(Serve()));
        else
            _ = Serve();
        _clock.Run(async () =>
        {
            jobs.Writer.TryWrite(2);
            jobs.Writer.TryWrite(3);
            await _clock.Delay(10);
        });
        done.ShouldBe([2, 5]);
    }

    [Test]
    public void Work_that_flows_no_context_or_a_foreign_one_is_followed()
    {
        Ambient.Value = "from before the run";
        var foreign = ExecutionContext.Capture()!;
        var seen = new TimeSpan?[3];
        void Mark(int index)
        {
            Thread.SpinWait(20_000);
            seen[index] = _clock.Elapsed;
        }

        _clock.Run(() =>
        {
            ThreadPool.UnsafeQueueUserWorkItem(_ => ExecutionContext.Run(foreign, _ => Mark(0), null), null);
            using (ExecutionContext.SuppressFlow())
                _ = Task.Run(() => Mark(1));
            ExecutionContext.Run(foreign, _ => ThreadPool.QueueUserWorkItem(_ => Mark(2)), null);
            return _clock.Delay(1);
        });
        seen.ShouldAllBe(time => time == TimeSpan.Zero);
    }

    [Test]
    public void Items_that_share_an_id_with_foreign_ones_are_still_waited_for()
    {
        var (late, stop) = (0, false);
        var noise = new Thread(() =>
        {
            while (!Volatile.Read(ref stop))
            {
                var ran = new TaskCompletionSource();
                ThreadPool.UnsafeQueueUserWorkItem(new SameId(ran.SetResult), preferLocal: false);
                ran.Task.Wait();
            }
        })
        { IsBackground = true };
        noise.Start();
        _clock.Run(async () =>
        {
            for (var i = 0; i < 200; i++)
            {
                var now = _clock.Elapsed;
                ThreadPool.UnsafeQueueUserWorkItem(new SameId(() => late += _clock.Elapsed == now ? 0 : 1), preferLocal: false);
                await _clock.Delay(1);
            }
        });
        Volatile.Write(ref stop, true);
        noise.Join();
        late.ShouldBe(0);
    }

    [Test]
    public void Tasks_that_are_cancelled_before_they_start_are_not_waited_for() => _clock.Run(async () =>
    {
        for (var i = 0; i < 30; i++)
        {
            using var cancel = new CancellationTokenSource();
            _ = Task.CompletedTask.ContinueWith(_ => { }, cancel.Token, TaskContinuationOptions.None, TaskScheduler.Default);
            _ = Task.Factory.StartNew(() => { }, cancel.Token, TaskCreationOptions.LongRunning, TaskScheduler.Default);
            cancel.Cancel();
            await _clock.Delay(1);
        }
        _clock.Elapsed.ShouldBe(Seconds(30));
    });

    [Test]
    public void A_long_running_task_that_waits_for_a_foreign_lock_is_not_idle([Values] bool monitor)
    {
        var (gate, legacyGate, seen) = (new Lock(), new object(), TimeSpan.MaxValue);
        Thread? worker = null;
        Task running;
        lock (monitor ? legacyGate : new object())
        {
            using var held = (monitor ? new Lock() : gate).EnterScope();
            running = Task.Run(() => _clock.Run(() => Task.WhenAll(_clock.Delay(1), Task.Factory.StartNew(
                () =>
                {
                    Volatile.Write(ref worker, Thread.CurrentThread);
                    lock (gate)
                        lock (legacyGate)
                            seen = _clock.Elapsed;
                },
                default,
                TaskCreationOptions.LongRunning,
                TaskScheduler.Default))));
            SpinWait.SpinUntil(() => Volatile.Read(ref worker)?.ThreadState.HasFlag(ThreadState.WaitSleepJoin) == true);
            running.Wait(30).ShouldBeFalse();
        }
        running.Wait();
        seen.ShouldBe(TimeSpan.Zero);
    }

    [Test]
    public async Task A_real_HTTP_call_inside_a_hold_does_not_hit_its_virtual_timeout()
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        var server = Task.Run(async () =>
        {
            using var connection = await listener.AcceptTcpClientAsync();
            using var request = new StreamReader(connection.GetStream());
            while (await request.ReadLineAsync() is { Length: > 0 })
                continue;
            await connection.GetStream().WriteAsync("HTTP/1.1 200 OK\r\nContent-Length: 4\r\n\r\npong"u8.ToArray());
        });
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false });

        var reply = _clock.Run(async () =>
        {
            using var timeout = new CancellationTokenSource(Seconds(1), _clock);
            string text;
            using (_clock.Hold())
                text = await http.GetStringAsync(new Uri($"http://{listener.LocalEndpoint}/"), timeout.Token).ConfigureAwait(false);
            Thread.SpinWait(20_000);
            return (text, _clock.Elapsed);
        });

        reply.ShouldBe(("pong", TimeSpan.Zero));
        await server;
    }

    [Test]
    public void Code_that_a_raw_thread_resumes_after_a_hold_sees_the_same_time() => _clock.Run(async () =>
    {
        _ = _clock.Delay(1);
        var reply = new TaskCompletionSource();
        using (_clock.Hold())
        {
            _ = _clock.SettleAsync().ContinueWith(_ => new Thread(reply.SetResult).Start(), TaskScheduler.Default);
            await reply.Task.ConfigureAwait(false);
        }
        Thread.SpinWait(200_000);
        _clock.Elapsed.ShouldBe(TimeSpan.Zero);
    });

    [Test]
    public async Task Outside_code_may_resume_the_body_and_then_wait_for_the_run()
    {
        var (waiting, go) = (new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously), new TaskCompletionSource());
        var running = Task.Run(() => _clock.Run(async () =>
        {
            _ = _clock.SettleAsync().ContinueWith(_ => waiting.SetResult(), TaskScheduler.Default);
            await go.Task.ConfigureAwait(false);
            await _clock.Delay(1);
        }));
        var outsider = Task.Run(() =>
        {
            SpinWait.SpinUntil(() => waiting.Task.IsCompleted);
            go.SetResult();
            running.Wait();
        });
        await outsider;
        _clock.Elapsed.ShouldBe(Seconds(1));
    }

    [Test]
    public void A_finished_clock_can_be_collected_though_its_context_lives_on()
    {
        var (clock, context) = RunAndForget();
        clock.IsCollected().ShouldBeTrue();
        GC.KeepAlive(context);
    }

    [Test]
    public void Settling_needs_a_run() => Should.Throw<InvalidOperationException>(() => { _ = _clock.SettleAsync(); });

    private static bool Play()
    {
        var (clock, scenario) = (new VirtualTimeClock(), Scenarios.All[2]);
        return clock.Run(() => scenario.PlayAsync(clock)) == scenario.Expected;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static (WeakReference, object) RunAndForget()
    {
        var clock = new VirtualTimeClock();
        return (new WeakReference(clock), clock.Run(async () =>
        {
            await Task.Run(() => clock.Delay(1));
            return (ExecutionContext.Capture(), SynchronizationContext.Current);
        }));
    }

    private sealed class NeverPumped : SynchronizationContext
    {
        public override void Post(SendOrPostCallback d, object? state)
        {
        }
    }

    private sealed class SameId(Action action) : IThreadPoolWorkItem
    {
        public override int GetHashCode() => 42;

        public void Execute() => action();
    }
}
