using System.Collections.Concurrent;

namespace VirtualClock.Ambient.Tests;

// Atomic and volatile operations, concurrent collections, and plain fields.
public static partial class RaceCorpus
{
    public static async Task ContainsKeyThenAdd(bool isMended)
    {
        var (owners, winners) = (new ConcurrentDictionary<string, bool>(), 0);
        await Twice(() =>
        {
            if (!owners.ContainsKey("job") && (owners.TryAdd("job", true) || !isMended))
                Interlocked.Increment(ref winners);
        });
        Check(winners == 1, "Two tasks won the job.");
    }

    public static async Task GetOrAddCreatesTwice(bool isMended)
    {
        var (cache, created) = (new ConcurrentDictionary<string, Lazy<int>>(), 0);
        await Twice(() => GC.KeepAlive(cache.GetOrAdd(
            "key", _ => isMended ? new(() => Interlocked.Increment(ref created)) : new(Interlocked.Increment(ref created))).Value));
        Check(created == 1, "The connection was made twice.");
    }

    public static async Task DictionaryCounter(bool isMended)
    {
        var hits = new ConcurrentDictionary<string, int> { ["page"] = 0 };
        await Twice(() => _ = isMended ? hits.AddOrUpdate("page", 1, (_, count) => count + 1) : hits["page"]++);
        Check(hits["page"] == 2, "A hit was lost.");
    }

    public static async Task IsEmptyThenDequeue(bool isMended)
    {
        var queue = new ConcurrentQueue<string>(["only"]);
        await Twice(() =>
        {
            if (!queue.IsEmpty && (queue.TryDequeue(out var item) || !isMended))
                Check(item is not null, "Nothing was dequeued.");
        });
    }

    public static async Task ReadThenIncrement(bool isMended)
    {
        var (active, admitted) = (0L, 0);
        await Twice(() =>
        {
            if (Interlocked.Read(ref active) < 1 && (Interlocked.Increment(ref active) == 1 || !isMended))
                Interlocked.Increment(ref admitted);
        });
        Check(admitted == 1, "The limit was passed.");
    }

    public static async Task DecrementThenRead(bool isMended)
    {
        var (references, disposals) = (2L, 0);
        await Twice(() =>
        {
            var left = Interlocked.Decrement(ref references);
            if ((isMended ? left : Interlocked.Read(ref references)) == 0)
                Interlocked.Increment(ref disposals);
        });
        Check(disposals == 1, "It was disposed twice.");
    }

    public static async Task CompareExchangeWithoutRetry(bool isMended)
    {
        var total = 0;
        await Twice(() =>
        {
            var seen = Volatile.Read(ref total);
            while (Interlocked.CompareExchange(ref total, seen + 1, seen) != seen && isMended)
                seen = Volatile.Read(ref total);
        });
        Check(total == 2, "An update was lost.");
    }

    public static Task VolatileWritesInWrongOrder(bool isMended)
    {
        var box = new Mailbox();
        return Both(
            () =>
            {
                box.IsReady = !isMended;
                box.Value = 42;
                box.IsReady = true;
            },
            () => Check(!box.IsReady || box.Value == 42, "The flag was seen before the value."));
    }

    public static async Task DrainLoopMissesItem(bool isMended)
    {
        var (queue, isDraining) = (new ConcurrentQueue<int>(), 0);
        await Twice(() =>
        {
            queue.Enqueue(1);
            while (Interlocked.Exchange(ref isDraining, 1) == 0)
            {
                while (queue.TryDequeue(out _))
                    continue;
                Volatile.Write(ref isDraining, 0);
                if (!isMended || queue.IsEmpty)
                    break;
            }
        });
        Check(queue.IsEmpty, "An item was left behind.");
    }

    [NeedsFields]
    public static async Task PlainIncrement(bool isMended)
    {
        var count = 0;
        await Twice(() => _ = isMended ? Interlocked.Increment(ref count) : count++);
        Check(count == 2, "An increment was lost.");
    }

    [NeedsFields]
    public static async Task ArrayIncrement(bool isMended)
    {
        var buckets = new int[2];
        await Twice(() => _ = isMended ? Interlocked.Increment(ref buckets[1]) : buckets[1]++);
        Check(buckets[1] == 2, "An increment was lost.");
    }

    [NeedsFields]
    public static Task HandlerRemovedAfterCheck(bool isMended)
    {
        Action? handler = () => { };
        return Both(
            () =>
            {
                if (isMended)
                    handler?.Invoke();
                else if (handler is not null)
                    handler();
            },
            () => { handler = null; });
    }

    [NeedsFields]
    public static Task PlainDictionaryAddedTwice(bool isMended)
    {
        var cache = new Dictionary<string, int>();
        return Twice(() => LockedIf(isMended, cache, () =>
        {
            if (cache.Count == 0)
                cache.Add("key", 1);
        }));
    }

    private sealed class Mailbox
    {
        public volatile bool IsReady;
        public volatile int Value;
    }
}
