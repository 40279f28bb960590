using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using System.Reactive.Concurrency;
using System.Reactive.Linq;
using VirtualClock.Testing;

namespace VirtualClock.Ambient.Tests;

public class ThreadTests
{
    private static readonly Dictionary<string, Action> Loops = new()
    {
        ["the date"] = () => Spin(DateTime.UtcNow + Second, end => DateTime.UtcNow < end),
        ["a stopwatch"] = () => Spin(Stopwatch.StartNew(), watch => watch.Elapsed < Second),
        ["a token"] = () => Spin(new CancellationTokenSource(Second).Token, token => !token.IsCancellationRequested),
        ["a task"] = () => Spin(Task.Delay(Second), task => !task.IsCompleted),
        ["a volatile field"] = () => Spin(new Flag(), flag => !flag.IsSet),
        ["a thread"] = () => Spin(Started(() => Thread.Sleep(Second)), thread => thread.IsAlive && Thread.Yield()),
        ["with a SpinWait"] = () =>
        {
            for (var (spinner, task) = (default(SpinWait), Task.Delay(Second)); !task.IsCompleted;)
                spinner.SpinOnce();
        },
        ["a SpinLock"] = () =>
        {
            var gate = new SpinLock(false);
            void Hold()
            {
                var isTaken = false;
                gate.Enter(ref isTaken);
                Thread.Sleep(Second / 2);
                gate.Exit();
            }

            Parallel.Invoke(Hold, Hold);
        },
        ["with Task.Yield"] = () => Task.Run(async () =>
        {
            for (var task = Task.Delay(Second); !task.IsCompleted;)
                await Task.Yield();
        }).Wait(),
        ["SpinUntil the time"] = () =>
            SpinWait.SpinUntil(new Func<Stopwatch, Func<bool>>(w => () => w.Elapsed >= Second)(Stopwatch.StartNew())),
    };

    private static IEnumerable<string> LoopNames => Loops.Keys;

    [Test]
    public void Threads_take_turns_like_tasks() => InRun(_ =>
    {
        var order = new List<string>();
        var threads = "abc".Select(name => Started(() =>
        {
            for (var round = 0; round < 2; round++, Thread.Yield())
                order.Add($"{name}{round}");
        })).ToList();
        order.ShouldBeEmpty();
        threads.ForEach(thread => thread.Join());
        order.ShouldBe(["a0", "b0", "c0", "a1", "b1", "c1"]);
        threads.ShouldAllBe(thread => !thread.IsAlive);
    });

    [Test]
    public void An_interrupt_ends_a_wait_at_that_instant([Values] bool beforeItWaits) => TimeOfBlocking(Place.Body, () =>
    {
        var gate = new object();
        var thread = Started(() =>
        {
            lock (gate)
                Should.Throw<ThreadInterruptedException>(() => Monitor.Wait(gate));
            Thread.Sleep(Second);
        });
        if (!beforeItWaits)
            Thread.Sleep(Minute);
        thread.ThreadState.ShouldBe(beforeItWaits ? System.Threading.ThreadState.Running : System.Threading.ThreadState.WaitSleepJoin);
        thread.Interrupt();
        thread.Join();
    }).ShouldBe(beforeItWaits ? Second : Minute + Second);

    [Test]
    public void An_exception_on_a_thread_fails_the_run() =>
        Should.Throw<FormatException>(() => InRun(_ => Started(() => throw new FormatException())));

    [Test]
    public void A_thread_may_serve_a_socket() => InRun(clock =>
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        var server = Started(() =>
        {
            using var served = listener.AcceptTcpClient();
            served.GetStream().WriteByte((byte)served.GetStream().ReadByte());
        });
        using var timeout = new CancellationTokenSource(Second);
        using var client = new TcpClient();
        client.Connect((IPEndPoint)listener.LocalEndpoint);
        client.GetStream().WriteByte(7);
        client.GetStream().ReadByte().ShouldBe(7);
        server.Join();
        clock.Elapsed.ShouldBe(TimeSpan.Zero);
    });

    [Test]
    public void A_run_goes_on_without_a_thread_that_it_cannot_follow()
    {
        var (clock, release) = (new VirtualTimeClock(), new ManualResetEventSlim());
        var waitUnseen = typeof(ManualResetEventSlim).GetMethod(nameof(release.Wait), [])!;
        clock.Run(() =>
        {
            Started(() =>
            {
                clock.StallTimeout = Second / 5;
                waitUnseen.Invoke(release, null);
            });
            return Task.Delay(Hour);
        });
        release.Set();
        (clock.Elapsed, clock.IsRepeatable).ShouldBe((Hour, false));
    }

    [Test]
    public void Rx_runs_on_threads_of_its_own([Values] bool isEventLoop) => MarbleTest.Run(m =>
    {
        using var loop = new EventLoopScheduler();
        IScheduler scheduler = isEventLoop ? loop : NewThreadScheduler.Default;
        m.Expect(m.Cold("-a-b|").ObserveOn(scheduler)).ToBe("-a-b|");
        m.Expect(Observable.Interval(m.Time("--|"), scheduler).Take(2).Select(_ => "x")).ToBe("--x-(x|)");
        m.Expect(m.Cold("---").ObserveOn(scheduler)).ToBe("---");
        m.Clock.Advance(Second);
    });

    [Test]
    public void Rx_may_block([Values] Place place) => TimeOfBlocking(place, () =>
    {
        Observable.Timer(Minute).Wait().ShouldBe(0);
        Observable.Interval(Minute).Take(2).ToEnumerable().ShouldBe([0, 1]);
    }).ShouldBe(Minute * 3);

    [Test]
    public void The_clocks_scheduler_does_one_thing_at_a_time([Values] bool sleeps) => MarbleTest.Run(m => m
        .Expect(m.Cold("-a-b|").Do(_ =>
        {
            if (sleeps)
                Thread.Sleep(m.Time("---|"));
            else
                Observable.Timer(m.Time("---|"), m.Clock).Wait();
        })).ToBe("----a--(b|)"));

    [TestCaseSource(nameof(LoopNames))]
    public void A_loop_that_polls_lets_time_move(string name) => TimeOfBlocking(Place.Pool, Loops[name]).ShouldBe(Second);

    [Test]
    public void A_second_loop_is_as_exact_as_the_first() => TimeOfBlocking(Place.Body, () =>
    {
        foreach (var span in new[] { Second * 12, Second / 200 })
            Spin(DateTime.UtcNow + span, end => DateTime.UtcNow < end);
    }).ShouldBe(Second * 12.005);

    [Test]
    public void A_long_computation_that_checks_a_token_takes_no_time() => TimeOfBlocking(Place.Pool, () =>
    {
        var token = new CancellationTokenSource(Second).Token;
        for (var i = 0; i < 2_000_000; i++)
            token.ThrowIfCancellationRequested();
    }).ShouldBe(TimeSpan.Zero);

    private static void Spin<T>(T state, Func<T, bool> goesOn)
    {
        while (goesOn(state))
            continue;
    }

    private sealed class Flag
    {
        public volatile bool IsSet;

        public Flag() => Task.Delay(Second).ContinueWith(_ => IsSet = true, TaskScheduler.Default);
    }
}
