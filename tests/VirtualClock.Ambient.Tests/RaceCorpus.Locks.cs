namespace VirtualClock.Ambient.Tests;

// Locks, semaphores and signals.
public static partial class RaceCorpus
{
    public static async Task CheckThenActAcrossLocks(bool isMended)
    {
        var (gate, stock) = (new object(), 1);
        await Twice(() =>
        {
            lock (gate)
            {
                if (stock == 0)
                    return;
            }
            lock (gate)
                stock -= isMended && stock == 0 ? 0 : 1;
        });
        Check(stock == 0, "More was sold than there was.");
    }

    public static Task LocksInOppositeOrders(bool isMended)
    {
        object left = new(), right = new();
        return Both(() => Take(left, right), () => Take(isMended ? left : right, isMended ? right : left));

        static void Take(object first, object second)
        {
            lock (first)
            {
                lock (second)
                    GC.KeepAlive(second);
            }
        }
    }

    public static Task ThreePhilosophers(bool isMended)
    {
        object[] forks = [new(), new(), new()];
        return Task.WhenAll(Enumerable.Range(0, 3).Select(seat => Task.Run(() =>
        {
            var (first, second) = isMended && seat == 2 ? (0, 2) : (seat, (seat + 1) % 3);
            lock (forks[first])
            {
                lock (forks[second])
                    GC.KeepAlive(forks);
            }
        })));
    }

    public static async Task AwaitedSemaphoresInOppositeOrders(bool isMended)
    {
        SemaphoreSlim left = new(1), right = new(1);
        await Both(() => Transfer(left, right), () => isMended ? Transfer(left, right) : Transfer(right, left));
    }

    public static async Task BackgroundTasksDeadlock(bool isMended)
    {
        SemaphoreSlim left = new(1), right = new(1);
        _ = Task.Run(() => Transfer(left, right));
        _ = Task.Run(() => isMended ? Transfer(left, right) : Transfer(right, left));
        await Task.Delay(100);
    }

    public static Task BlockingSemaphoresInOppositeOrders(bool isMended)
    {
        SemaphoreSlim left = new(1), right = new(1);
        return Both(() => Take(left, right), () => Take(isMended ? left : right, isMended ? right : left));

        static void Take(SemaphoreSlim first, SemaphoreSlim second)
        {
            first.Wait();
            second.Wait();
            second.Release();
            first.Release();
        }
    }

    public static async Task WaitWithoutLoop(bool isMended)
    {
        var items = new Queue<int>();
        var takers = Twice(() =>
        {
            lock (items)
            {
                for (var hasWaited = false; items.Count == 0 && (isMended || !hasWaited); hasWaited = true)
                    Monitor.Wait(items);
                Check(items.TryDequeue(out _), "A taker woke to an empty queue.");
            }
        });
        await Task.Run(() =>
        {
            for (var item = 0; item < 2; item++)
            {
                lock (items)
                {
                    items.Enqueue(item);
                    Monitor.PulseAll(items);
                }
            }
        });
        await takers;
    }

    public static async Task TryEnterDropsWork(bool isMended)
    {
        var (gate, done) = (new object(), 0);
        await Twice(() =>
        {
            if (!Monitor.TryEnter(gate, isMended ? Timeout.Infinite : 0))
                return;
            done++;
            Monitor.Exit(gate);
        });
        Check(done == 2, "Work was dropped.");
    }

    public static async Task ReadLockThenWriteLock(bool isMended)
    {
        var (gate, loads) = (new ReaderWriterLockSlim(), 0);
        await Twice(() =>
        {
            gate.EnterReadLock();
            var isLoaded = loads > 0;
            gate.ExitReadLock();
            gate.EnterWriteLock();
            loads += isLoaded || (isMended && loads > 0) ? 0 : 1;
            gate.ExitWriteLock();
        });
        Check(loads == 1, "It was loaded twice.");
    }

    public static Task SumReadBetweenTwoLocks(bool isMended)
    {
        var (gate, checking, savings) = (new object(), 100, 0);
        return Both(
            () => LockedIf(isMended, gate, () =>
            {
                lock (gate)
                    checking -= 10;
                lock (gate)
                    savings += 10;
            }),
            () =>
            {
                lock (gate)
                    Check(checking + savings == 100, "Money was in neither account.");
            });
    }

    public static Task SignalBeforeResult(bool isMended)
    {
        var (done, result) = (new SemaphoreSlim(0), 0);
        return Both(
            () =>
            {
                result = isMended ? 42 : 0;
                done.Release();
                Volatile.Write(ref result, 42);
            },
            () =>
            {
                done.Wait();
                Check(result == 42, "The result was read before it was written.");
            });
    }

    public static async Task CurrentCountThenRelease(bool isMended)
    {
        var (signal, gate) = (new SemaphoreSlim(0, 1), new object());
        await Twice(() => LockedIf(isMended, gate, () =>
        {
            if (signal.CurrentCount == 0)
                signal.Release();
        }));
    }

    public static async Task ThreeSwitches(bool isMended)
    {
        var (gate, order) = (new object(), "");
        await Both(() => Write('a'), () => Write('b'));
        Check(order != "aabbbaaabb", "The one bad order came up.");

        void Write(char letter) => LockedIf(isMended, gate, () =>
        {
            for (var i = 0; i < 5; i++)
            {
                lock (gate)
                    order += letter;
            }
        });
    }

    private static async Task Transfer(SemaphoreSlim from, SemaphoreSlim to)
    {
        await from.WaitAsync();
        await to.WaitAsync();
        to.Release();
        from.Release();
    }
}
