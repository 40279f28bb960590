using System.Collections.Concurrent;
using System.Reactive.Concurrency;
using System.Reactive.Linq;
using System.Reactive.Subjects;
using System.Threading.Channels;

namespace VirtualClock.Ambient.Tests;

public class SwitchPointTests
{
    // Each is right in every order, and must neither stall nor lose the run's order.
    private static readonly Dictionary<string, Func<VirtualTimeClock, Task>> Sound = new()
    {
        ["a comparer under a dictionary's own lock"] = _ =>
        {
            var map = new ConcurrentDictionary<int, int>(1, 1, new CountingComparer()) { [1] = 1 };
            return Twice(() => map.TryAdd(1, 2).ShouldBeFalse());
        },
        ["a writer under a synchronized wrapper"] = _ =>
        {
            var writer = TextWriter.Synchronized(new CountingWriter());
            return Twice(() => writer.Write('a'));
        },
        ["a lazy value"] = _ =>
        {
            var made = 0;
            var lazy = new Lazy<int>(() => Interlocked.Increment(ref made));
            return Twice(() => lazy.Value.ShouldBe(1));
        },
        ["a spin lock"] = _ =>
        {
            var (gate, inside) = (new SpinLock(), 0);
            return Twice(() =>
            {
                var isTaken = false;
                gate.Enter(ref isTaken);
                Interlocked.Increment(ref inside).ShouldBe(1);
                Interlocked.Decrement(ref inside);
                gate.Exit();
            });
        },
        ["a loop that spins on a flag"] = _ =>
        {
            var isSet = false;
            return Task.WhenAll(Task.Run(Spin), Task.Run(() => Volatile.Write(ref isSet, true)));

            void Spin()
            {
                while (!Volatile.Read(ref isSet))
                    continue;
            }
        },
        ["a parallel loop"] = _ => Task.Run(() =>
        {
            var sum = 0;
            Parallel.For(0, 5, number => Interlocked.Add(ref sum, number));
            sum.ShouldBe(10);
        }),
        ["a bounded channel"] = async _ =>
        {
            var channel = Channel.CreateBounded<int>(1);
            var writing = Task.WhenAll(
                Enumerable.Range(1, 2).Select(number => Task.Run(async () => await channel.Writer.WriteAsync(number))));
            (await channel.Reader.ReadAsync() + await channel.Reader.ReadAsync()).ShouldBe(3);
            await writing;
        },
        ["a cancellation and its callback"] = _ =>
        {
            var (source, calls) = (new CancellationTokenSource(), 0);
            var registration = source.Token.Register(() => Interlocked.Add(ref calls, Interlocked.Increment(ref calls)));
            return Task.WhenAll(Task.Run(source.Cancel), Task.Run(() =>
            {
                registration.Dispose();
                Volatile.Read(ref calls).ShouldBeOneOf(0, 2);
            }));
        },
        ["streams that are merged"] = async _ =>
            (await Observable.Range(1, 2, Scheduler.Default).Merge(Observable.Range(3, 2, TaskPoolScheduler.Default)).Sum()).ShouldBe(10),
        ["actions of the clock's scheduler"] = clock =>
        {
            var inside = 0;
            for (var i = 0; i < 3; i++)
                clock.Schedule(Second, () => (Interlocked.Increment(ref inside), Interlocked.Decrement(ref inside)).ShouldBe((1, 0)));
            return Task.Delay(Minute);
        },
        ["a child that wants the semaphore of its sleeping parent"] = _ => WhileParentHolds(() => new(Task.Delay(Hour))),
        ["a child that wants the semaphore of a parent that reads"] = _ =>
            WhileParentHolds(async () => await Channel.CreateUnbounded<int>().Reader.ReadAsync()),
        ["semaphores that take turns"] = _ =>
        {
            SemaphoreSlim ping = new(1), pong = new(1);
            return Task.WhenAll(Task.Run(() => Play(ping, pong)), Task.Run(() => Play(pong, ping)));

            static async Task Play(SemaphoreSlim own, SemaphoreSlim other)
            {
                for (var i = 0; i < 3; i++)
                {
                    await own.WaitAsync();
                    other.Release();
                }
            }
        },
        ["opposite orders with a timeout"] = _ =>
        {
            SemaphoreSlim left = new(1), right = new(1);
            Task.Run(() => Take(left, right, Hour));
            Task.Run(() => Take(right, left, Never));
            return Task.Delay(Minute);
        },
    };

    private static IEnumerable<string> Names => Sound.Keys;

    [Test]
    public void Sound_code_passes_in_one_order_for_each_seed([ValueSource(nameof(Names))] string name)
    {
        List<VirtualTimeClock> clocks = [];
        FaultSweep.Run(40, clock =>
        {
            clocks.Add(clock);
            return Sound[name](clock);
        });
        clocks.ShouldAllBe(clock => clock.IsRepeatable);
    }

    [Test]
    public void A_static_constructor_keeps_the_turn()
    {
        var clock = new VirtualTimeClock { Faults = new(2) { Strategy = FaultStrategy.RandomWalk } };
        clock.Run(() => Twice(() => Table.Size.ShouldBe(100)));
        clock.IsRepeatable.ShouldBeTrue();
    }

    [Test]
    public void Without_a_strategy_nothing_is_interrupted([Values(null, 1, 2, 3)] int? seed)
    {
        var (clock, inside) = (new VirtualTimeClock { Faults = seed is null ? null : new(seed.Value) }, 0);
        clock.Run(() => Twice(() =>
        {
            for (var i = 0; i < 50; i++)
                (Interlocked.Increment(ref inside), Interlocked.Decrement(ref inside)).ShouldBe((1, 0));
        }));
    }

    [Test]
    public void A_plain_test_sees_no_timer_fire_before_it_advances() => FaultSweep.Run(40, clock =>
    {
        var fired = 0;
        clock.Schedule(() => Interlocked.Increment(ref fired));
        var other = Task.Run(() => Volatile.Read(ref fired));
        (Volatile.Read(ref fired) + Volatile.Read(ref fired)).ShouldBe(0);
        clock.Advance(Second);
        (fired, other.IsCompleted).ShouldBe((1, true));
    });

    [Test]
    public void Threads_and_timers_race_too([Values] bool onTimers) => Should.Throw<FaultSweepException>(() => FaultSweep.Run(60, clock =>
    {
        var count = 0;
        void Increment() => Volatile.Write(ref count, Volatile.Read(ref count) + 1);
        object Start() => onTimers ? new Timer(_ => Increment(), null, Second, Never) : Started(Increment);
        var started = (Start(), Start());
        clock.Advance(Minute);
        GC.KeepAlive(started);
        count.ShouldBe(2);
    })).Message.ShouldMatch(onTimers ? @"the timer SwitchPointTests\.Threads\w+ #2" : @"a thread from \S+ #2");

    [Test]
    public void A_report_names_the_lock_and_the_line_of_the_one_switch()
    {
        var message = Should.Throw<FaultSweepException>(() => FaultSweep.Run(100, _ => RaceCorpus.CheckThenActAcrossLocks(false))).Message;
        message.ShouldContain("It fails with 1 switch too");
        message.ShouldMatch(@"locks gate in RaceCorpus.CheckThenActAcrossLocks, RaceCorpus.Locks.cs:11");
        message.ShouldMatch(@"is interrupted, RaceCorpus.Locks.cs:1\d <- switch");
    }

    [Test]
    public void A_librarys_step_is_at_the_users_call() => Should.Throw<FaultSweepException>(() => FaultSweep.Run(1, _ => Task.Run(() =>
    {
        new Subject<int>().OnNext(1);
        throw new FormatException();
    }))).Message.ShouldMatch(@"inside Subject.OnNext, SwitchPointTests.cs:\d+");

    [Test]
    public void Awaited_semaphores_are_in_a_deadlock_beside_a_heartbeat([Values] bool isAwaited) =>
        Should.Throw<RunStalledException>(() => new VirtualTimeClock().Run(async () =>
        {
            using var heartbeat = new Timer(_ => { }, null, Second, Second);
            SemaphoreSlim left = new(1), right = new(1);
            var both = Task.WhenAll(Take(left, right, Never), Take(right, left, Never));
            await (isAwaited ? both : Task.Delay(Minute));
        })).Message.ShouldMatch(@"1\. SwitchPointTests.Take in .*:line \d+ awaits a SemaphoreSlim, held by waiter 2\.");

    private static Task Twice(Action work) => Task.WhenAll(Task.Run(work), Task.Run(work));

    private static async Task Take(SemaphoreSlim first, SemaphoreSlim second, TimeSpan patience)
    {
        await first.WaitAsync();
        await Task.Delay(Second);
        if (await second.WaitAsync(patience))
            second.Release();
        first.Release();
    }

    // The child's context carries the parent's permit, so it looks as if the child held one semaphore and wanted the other.
    private static Task WhileParentHolds(Func<ValueTask> pause)
    {
        SemaphoreSlim left = new(1), right = new(1);
        _ = Task.Run(async () =>
        {
            await left.WaitAsync();
            _ = Task.Run(async () =>
            {
                await Task.Delay(Second * 2);
                await right.WaitAsync();
            });
            await pause();
            left.Release();
        });
        _ = Task.Run(() => Take(right, left, Never));
        return Task.Delay(Minute);
    }

    private static class Table
    {
        public static readonly int Size = Count();

        private static int Count()
        {
            var count = 0;
            while (Interlocked.Increment(ref count) < 100)
                continue;
            return count;
        }
    }

    private sealed class CountingComparer : EqualityComparer<int>
    {
        private int _calls;

        public override bool Equals(int left, int right) => Interlocked.Increment(ref _calls) > 0 && left == right;

        public override int GetHashCode(int key) => key;
    }

    private sealed class CountingWriter : StringWriter
    {
        private int _calls;

        public override void Write(char value) => Interlocked.Increment(ref _calls);
    }
}
