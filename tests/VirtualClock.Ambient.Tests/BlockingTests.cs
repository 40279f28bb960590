using System.Collections.Concurrent;
using System.Runtime.CompilerServices;

namespace VirtualClock.Ambient.Tests;

public class BlockingTests
{
    private const int HourInMs = 3_600_000;

    // Each waits for what never comes, with a timeout of an hour, and says whether it came.
    private static readonly Dictionary<string, Func<bool>> Timeouts = new()
    {
        ["Task.Wait"] = () => Endless.Wait(Hour),
        ["Task.Wait(ms, token)"] = () => Endless.Wait(HourInMs, new CancellationTokenSource().Token),
        ["Task.WaitAll"] = () => Task.WaitAll([Task.Delay(Minute), Endless, Task.Delay(Minute * 2)], Hour),
        ["Task.WaitAny"] = () => Task.WaitAny([Endless, Endless], HourInMs) >= 0,
        ["Monitor.TryEnter"] = () => Monitor.TryEnter(HeldBySleeper(new object(), Monitor.Enter), Hour),
        ["Monitor.Wait"] = () => InLock(gate => Monitor.Wait(gate, Hour)),
#if NET9_0_OR_GREATER
        ["Lock.TryEnter"] = () => HeldBySleeper(new Lock(), gate => gate.Enter()).TryEnter(Hour),
#endif
        ["Mutex"] = () => HeldBySleeper(new Mutex(), mutex => mutex.WaitOne()).WaitOne(Hour),
        ["read lock"] = () => HeldBySleeper(new ReaderWriterLockSlim(), gate => gate.EnterWriteLock()).TryEnterReadLock(Hour),
        ["write lock"] = () => HeldBySleeper(new ReaderWriterLockSlim(), gate => gate.EnterReadLock()).TryEnterWriteLock(HourInMs),
        ["SemaphoreSlim"] = () => new SemaphoreSlim(0).Wait(Hour),
        ["Semaphore"] = () => new Semaphore(0, 1).WaitOne(HourInMs),
        ["ManualResetEventSlim"] = () => new ManualResetEventSlim().Wait(Hour),
        ["AutoResetEvent"] = () => new AutoResetEvent(false).WaitOne(Hour),
        ["WaitAny"] = () => WaitHandle.WaitAny([new AutoResetEvent(false), new ManualResetEvent(false)], Hour) != WaitHandle.WaitTimeout,
        ["WaitAll"] = () => WaitHandle.WaitAll([new AutoResetEvent(true), new ManualResetEvent(false)], Hour),
        ["SignalAndWait"] = () => WaitHandle.SignalAndWait(new AutoResetEvent(false), new AutoResetEvent(false), Hour, false),
        ["a token's handle"] = () => new CancellationTokenSource().Token.WaitHandle.WaitOne(Hour),
        ["TryTake"] = () => new BlockingCollection<int>().TryTake(out _, Hour),
        ["TryAdd"] = () => new BlockingCollection<int>(1) { 1 }.TryAdd(2, Hour),
        ["TryTakeFromAny"] = () => BlockingCollection<int>.TryTakeFromAny([[], []], out _, Hour) >= 0,
        ["Barrier"] = () => new Barrier(2).SignalAndWait(Hour),
        ["CountdownEvent"] = () => new CountdownEvent(1).Wait(Hour),
        ["SpinUntil"] = () => SpinWait.SpinUntil(() => false, Hour),
        ["Join"] = () => Started(() => Thread.Sleep(Timeout.Infinite)).Join(Hour),
    };

    // Each waits with no timeout for what comes after an hour.
    private static readonly Dictionary<string, Action> Signals = new()
    {
        ["Task.Wait"] = () => Task.Delay(Hour).Wait(),
        ["Task.Wait(token)"] = () => Should.Throw<OperationCanceledException>(() => Endless.Wait(InAnHour)),
        ["Task.WaitAll"] = () => Task.WaitAll(Task.Run(() => Thread.Sleep(Minute)), Task.Delay(Hour)),
        ["Task.WaitAny"] = () => Task.WaitAny(Endless, Task.Delay(Hour)).ShouldBe(1),
        ["ValueTask"] = () => Block(new ValueTask(Task.Delay(Hour))),
        ["ToBlockingEnumerable"] = () => OneAfterAnHour().ToBlockingEnumerable().ShouldBe([1]),
        ["RunSynchronously"] = RunBehindASleeper,
        ["AsyncWaitHandle"] = () => ((IAsyncResult)Task.Delay(Hour)).AsyncWaitHandle.WaitOne(),
        ["lock"] = () => Monitor.Enter(HeldBySleeper(new object(), Monitor.Enter, Monitor.Exit)),
#if NET9_0_OR_GREATER
        ["Lock"] = () => HeldBySleeper(new Lock(), gate => gate.Enter(), gate => gate.Exit()).EnterScope().Dispose(),
#endif
        ["synchronized"] = () => Parallel.Invoke(SleepSynchronized, SleepSynchronized),
        ["Mutex"] = () => HeldBySleeper(new Mutex(), mutex => mutex.WaitOne(), mutex => mutex.ReleaseMutex()).WaitOne(),
        ["Mutex among others"] = () => WaitHandle.WaitAny(
            [new AutoResetEvent(false), HeldBySleeper(new Mutex(), mutex => mutex.WaitOne(), mutex => mutex.ReleaseMutex())]).ShouldBe(1),
        ["write lock"] = () =>
            HeldBySleeper(new ReaderWriterLockSlim(), gate => gate.EnterReadLock(), gate => gate.ExitReadLock()).EnterWriteLock(),
        ["Pulse"] = () => InLock(gate => Monitor.Wait(Later(gate, Pulse))).ShouldBeTrue(),
        ["SemaphoreSlim"] = () => Later(new SemaphoreSlim(0), semaphore => semaphore.Release()).Wait(),
        ["SemaphoreSlim(token)"] = () => Should.Throw<OperationCanceledException>(() => new SemaphoreSlim(0).Wait(InAnHour)),
        ["Semaphore"] = () => Later(new Semaphore(0, 1), semaphore => semaphore.Release()).WaitOne(),
        ["ManualResetEventSlim"] = () => Later(new ManualResetEventSlim(), signal => signal.Set()).Wait(),
        ["its handle"] = () => Later(new ManualResetEventSlim(), signal => signal.Set()).WaitHandle.WaitOne(),
        ["set and reset"] = () => Later(new ManualResetEvent(false), signal => _ = signal.Set() & signal.Reset()).WaitOne(),
        ["set by reflection"] = () =>
            Later(new AutoResetEvent(false), signal => signal.GetType().GetMethod("Set")!.Invoke(signal, null)).WaitOne(),
        ["a token's handle"] = () => InAnHour.WaitHandle.WaitOne(),
        ["Take"] = () => Later(new BlockingCollection<int>(), jobs => jobs.Add(1)).Take().ShouldBe(1),
        ["CompleteAdding"] = () =>
            Later(new BlockingCollection<int>(), jobs => jobs.CompleteAdding()).GetConsumingEnumerable().ShouldBeEmpty(),
        ["Barrier"] = () => Later(new Barrier(2), barrier => barrier.SignalAndWait()).SignalAndWait(),
        ["CountdownEvent"] = () => Later(new CountdownEvent(1), count => count.Signal()).Wait(),
        ["Lazy"] = () => BothGet(new Lazy<object>(Slowly)),
        ["LazyInitializer"] = EnsureInitializedTwice,
        ["Parallel.For"] = () => Parallel.For(0, 2, new() { MaxDegreeOfParallelism = 2 }, _ => Thread.Sleep(Hour)),
        ["PLINQ"] = () => Enumerable.Range(0, 2).AsParallel().WithDegreeOfParallelism(2).Select(_ => Slowly()).ToList().Count.ShouldBe(2),
        ["SpinUntil"] = () => SpinWait.SpinUntil(new Func<Task, Func<bool>>(task => () => task.IsCompleted)(Task.Delay(Hour))),
        ["Join"] = () => Started(() => Thread.Sleep(Hour)).Join(),
        ["a registered wait's signal"] = () => Registered(Later(new AutoResetEvent(false), signal => signal.Set()), Never).ShouldBeFalse(),
        ["a registered wait's timeout"] = () => Registered(new AutoResetEvent(false), Hour).ShouldBeTrue(),
    };

    private static IEnumerable<string> TimeoutNames => Timeouts.Keys;

    private static IEnumerable<string> SignalNames => Signals.Keys;

    private static Task Endless => new TaskCompletionSource().Task;

    private static CancellationToken InAnHour => new CancellationTokenSource(Hour).Token;

    [Test]
    public void A_timeout_is_virtual([ValueSource(nameof(TimeoutNames))] string name, [Values] Place place) =>
        TimeOfBlocking(place, () => Timeouts[name]().ShouldBeFalse()).ShouldBe(Hour);

    [Test]
    public void A_wait_ends_at_its_signal([ValueSource(nameof(SignalNames))] string name, [Values] Place place) =>
        TimeOfBlocking(place, Signals[name]).ShouldBe(Hour);

    [Test]
    public void Each_signal_reaches_one_waiter_the_oldest_first() => InRun(_ =>
    {
        var (signal, order) = (new AutoResetEvent(false), new List<int>());
        foreach (var id in Enumerable.Range(0, 3))
            Started(() => order.Add(signal.WaitOne(Hour) ? id : -1));
        Thread.Sleep(Second);
        signal.Set();
        signal.Set();
        Thread.Sleep(Hour);
        order.ShouldBe([0, 1, -1]);
    });

    [Test]
    public void A_loop_around_a_lock_does_not_starve_a_waiter() => TimeOfBlocking(Place.Body, () =>
    {
        var (gate, isDone) = (new object(), false);
        Started(() =>
        {
            while (!isDone)
            {
                lock (gate)
                    Thread.Sleep(Minute);
            }
        });
        Thread.Sleep(Second);
        lock (gate)
            isDone = true;
    }).ShouldBe(Minute);

    [Test]
    public void A_reader_does_not_pass_a_waiting_writer() => InRun(_ =>
    {
        var gate = HeldBySleeper(new ReaderWriterLockSlim(), gate => gate.EnterReadLock(), gate => gate.ExitReadLock());
        var hasWritten = false;
        Started(() =>
        {
            gate.EnterWriteLock();
            hasWritten = true;
            gate.ExitWriteLock();
        });
        Thread.Sleep(Second);
        gate.EnterReadLock();
        hasWritten.ShouldBeTrue();
    });

    [Test]
    public void A_lock_that_is_held_outside_takes_no_virtual_time()
    {
        var (logger, clock, isWaiting) = (new object(), new VirtualTimeClock(), new TaskCompletionSource());
        Task running;
        lock (logger)
        {
            running = clock.RunAsync(() => Task.WhenAny(Task.Delay(Second), Task.Run(() =>
            {
                isWaiting.SetResult();
                Monitor.TryEnter(logger, 1).ShouldBeTrue();
                Monitor.Exit(logger);
            })).Unwrap());
            isWaiting.Task.Wait();
            running.Wait(100).ShouldBeFalse();
        }
        running.Wait();
        (clock.Elapsed, clock.IsRepeatable).ShouldBe((TimeSpan.Zero, true));
    }

    [Test]
    public void Nor_does_a_semaphore_that_is_held_outside([Values] bool isAwaited)
    {
        var (shared, clock, isWaiting) = (new SemaphoreSlim(1), new VirtualTimeClock(), new TaskCompletionSource());
        shared.Wait();
        var running = clock.RunAsync(() => Task.Run(async () =>
        {
            isWaiting.SetResult();
            (isAwaited ? await shared.WaitAsync(Second) : shared.Wait(Second)).ShouldBeTrue();
        }));
        isWaiting.Task.Wait();
        running.Wait(50).ShouldBeFalse();
        shared.Release();
        running.Wait();
        clock.Elapsed.ShouldBe(TimeSpan.Zero);
    }

    [Test]
    public void One_that_the_run_holds_itself_does_not_hold_the_clock([Range(0, 3)] int way)
    {
        // A hold would lapse only after most of this.
        var clock = new VirtualTimeClock { StallTimeout = Hour };
        clock.RunAsync(async () =>
        {
            var gate = new SemaphoreSlim(1);
            await (way switch
            {
                0 => gate.WaitAsync(),
                1 => gate.WaitAsync(Minute),
                2 => Task.Run(() => gate.Wait(0)),
                _ => (Task)gate.GetType().GetMethod(nameof(gate.WaitAsync), [])!.Invoke(gate, null)!,
            });
            (await gate.WaitAsync(Second)).ShouldBeFalse();
            gate.Wait(Second).ShouldBeFalse();
        }).Wait(Patience).ShouldBeTrue();
    }

    [Test]
    public void A_static_constructor_may_wait_for_its_own_work() =>
        TimeOfBlocking(Place.Pool, () => Initialized.Year.ShouldBeGreaterThan(2020)).ShouldBe(TimeSpan.Zero);

    [Test]
    public void Bad_arguments_throw_what_they_always_do() => InRun(_ =>
    {
        Should.Throw<ArgumentOutOfRangeException>(() => new SemaphoreSlim(0).Wait(-2));
        Should.Throw<ArgumentOutOfRangeException>(() => Monitor.TryEnter(new object(), TimeSpan.FromDays(30)));
        Should.Throw<ArgumentNullException>(() => Monitor.Enter(null!));
        Should.Throw<ArgumentException>(() => Task.WaitAny([Endless, null!], 1));
        Should.Throw<ArgumentException>(() => Task.WaitAll([Endless, null!], 1));
        Should.Throw<SynchronizationLockException>(() => Monitor.Wait(new object()));
        Should.Throw<SynchronizationLockException>(() => Monitor.Pulse(new object()));
        Should.Throw<ThreadStateException>(() => new Thread(() => { }).Join());
        Should.Throw<ThreadStateException>(() => Started(() => { }).Start());
        Should.Throw<AggregateException>(() => Task.WaitAll(Task.Run(() => throw new FormatException())));
    });

    private static void Block(ValueTask task) => task.GetAwaiter().GetResult();

    private static async IAsyncEnumerable<int> OneAfterAnHour()
    {
        await Task.Delay(Hour);
        yield return 1;
    }

    private static void RunBehindASleeper()
    {
        var scheduler = new ConcurrentExclusiveSchedulerPair().ExclusiveScheduler;
        Task.Factory.StartNew(() => Thread.Sleep(Hour), default, TaskCreationOptions.None, scheduler);
        new Task(() => { }).RunSynchronously(scheduler);
    }

    private static T Later<T>(T resource, Action<T> signal)
    {
        Task.Delay(Hour).ContinueWith(_ => signal(resource), TaskScheduler.Default);
        return resource;
    }

    private static T HeldBySleeper<T>(T gate, Action<T> enter, Action<T>? exit = null)
    {
        Started(() =>
        {
            enter(gate);
            Thread.Sleep(exit is null ? Never : Hour);
            exit!(gate);
        });
        Thread.Yield();
        return gate;
    }

    private static bool InLock(Func<object, bool> body)
    {
        var gate = new object();
        lock (gate)
        {
            lock (gate)
                return body(gate);
        }
    }

    private static void Pulse(object gate)
    {
        lock (gate)
            Monitor.Pulse(gate);
    }

    [MethodImpl(MethodImplOptions.Synchronized)]
    private static void SleepSynchronized() => Thread.Sleep(Hour / 2);

    private static object Slowly()
    {
        Thread.Sleep(Hour);
        return new();
    }

    private static void BothGet(Lazy<object> lazy) =>
        Task.WhenAll(Task.Run(() => lazy.Value), Task.Run(() => lazy.Value)).Result.Distinct().Count().ShouldBe(1);

    private static void EnsureInitializedTwice()
    {
        (object? value, object? gate) = (null, null);
        void Ensure() => LazyInitializer.EnsureInitialized(ref value, ref gate, Slowly);
        Parallel.Invoke(Ensure, Ensure);
    }

    private static bool Registered(WaitHandle handle, TimeSpan timeout)
    {
        var (called, unregistered) = (new TaskCompletionSource<bool>(), new ManualResetEvent(false));
        var wait = ThreadPool.RegisterWaitForSingleObject(handle, (_, timedOut) => called.SetResult(timedOut), null, timeout, false);
        var result = called.Task.Result;
        (wait.Unregister(unregistered) && unregistered.WaitOne()).ShouldBeTrue();
        return result;
    }

    private static Task<int> ReadYearAsync() => Task.Delay(1).ContinueWith(_ => DateTime.UtcNow.Year, TaskScheduler.Default);

    private static class Initialized
    {
        public static readonly int Year = ReadYearAsync().Result;
    }
}
