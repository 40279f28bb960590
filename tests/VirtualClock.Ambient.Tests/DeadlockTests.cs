namespace VirtualClock.Ambient.Tests;

public class DeadlockTests
{
    private static readonly Dictionary<string, (Action Code, string Waiter)> Deadlocks = new()
    {
        ["locks"] = (() => Cross(() => new object(), Monitor.Enter), "a lock, held by waiter 2"),
        ["semaphores"] = (() => Cross(() => new SemaphoreSlim(1), semaphore => semaphore.Wait()), "a SemaphoreSlim, held by waiter 2"),
        ["mutexes"] = (() => Cross(() => new Mutex(), mutex => mutex.WaitOne()), "a Mutex, held by waiter 2"),
        ["write locks"] = (() => Cross(() => new ReaderWriterLockSlim(), gate => gate.EnterWriteLock()), "a write lock, held by waiter 2"),
        ["a join"] = (() => Holding(work => Started(work).Join()), "the end of a thread, which is waiter 1"),
        ["a task"] =
            (() => Holding(work => Task.Factory.StartNew(work, TaskCreationOptions.LongRunning).Wait()), "a task, which is waiter 1"),
        ["its own semaphore"] = (() => Twice(new SemaphoreSlim(1, 1)), "a SemaphoreSlim, held by waiter 1"),
    };

    private static IEnumerable<string> Names => Deadlocks.Keys;

    [Test]
    public void A_deadlock_is_told_beside_a_heartbeat(
        [ValueSource(nameof(Names))] string name, [Values(Place.Pool, Place.MarbleTest)] Place place)
    {
        var report = Should.Throw<RunStalledException>(() => TimeOfBlocking(place, Deadlocks[name].Code)).Message;
        report.ShouldContain("is in a deadlock");
        report.ShouldMatch($@"\d\. DeadlockTests\..* in .*DeadlockTests.cs:line \d+ waits for {Deadlocks[name].Waiter}\.");
    }

    [Test]
    public void A_deadlock_in_the_background_fails_a_body_that_has_finished() => Should.Throw<RunStalledException>(() => TimeOf(() =>
    {
        _ = Task.Run(Deadlocks["semaphores"].Code);
        _ = Task.Delay(Hour);
        return Task.Delay(Minute);
    })).Message.ShouldContain("deadlock");

    [Test]
    public void A_circle_with_a_timeout_is_none() =>
        TimeOfBlocking(Place.Body, () => Cross(() => new object(), gate => Monitor.TryEnter(gate, Hour))).ShouldBe(Hour + Second);

    [Test]
    public void Permits_that_are_refilled_are_none() => TimeOf(async () =>
    {
        var permits = new SemaphoreSlim(1);
        var taker = Task.Run(() => Twice(permits));
        await Task.Delay(Minute);
        await Task.Delay(Minute);
        permits.Release();
        await taker;
    }).ShouldBe(Minute * 2);

    [Test]
    public void A_wait_that_outside_code_may_end_is_none()
    {
        var (shared, clock) = (new SemaphoreSlim(1), new VirtualTimeClock());
        var running = clock.RunAsync(() => Task.Run(() => Twice(shared)));
        SpinWait.SpinUntil(() => shared.CurrentCount == 0);
        running.Wait(50).ShouldBeFalse();
        shared.Release();
        running.Wait(Patience).ShouldBeTrue();
    }

    private static void Cross<T>(Func<T> create, Action<T> enter)
    {
        void Take(T first, T second)
        {
            enter(first);
            Thread.Sleep(Second);
            enter(second);
        }

        var (left, right) = (create(), create());
        var other = Started(() => Take(right, left));
        Take(left, right);
        other.Join();
    }

    private static void Holding(Action<Action> runAndWait)
    {
        var gate = new object();
        lock (gate)
            runAndWait(() => Monitor.Enter(gate));
    }

    private static void Twice(SemaphoreSlim semaphore)
    {
        semaphore.Wait();
        semaphore.Wait();
    }
}
