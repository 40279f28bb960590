using System.Collections.Concurrent;

namespace VirtualClock;

/// <summary>Takes a run's items out of the pool's shared queues, and puts items in without the tracking seeing them.</summary>
internal static class PoolQueues
{
    /// <summary>The hash code of pool items that are not tracked. The runtime's hash codes are never negative.</summary>
    public const int UntrackedId = int.MinValue + 1;

    private static readonly Untracked Nudge = new(() => { });
    private static readonly object Table = new();

    /// <summary>Puts the items with these ids in their pieces, as far as no worker has taken them. All others stay queued.</summary>
    public static void Collect(HashSet<long> wanted)
    {
        var pool = Tracking.Pool!;
        var hasMoved = false;
        using (Gate.Enter(Table))
        {
            Sift(pool.Shared);
            Sift(pool.Urgent);
        }

        // A worker may have found the queue empty while an item was out of it.
        if (hasMoved)
            ThreadPool.UnsafeQueueUserWorkItem(Nudge, preferLocal: false);

        void Sift(ConcurrentQueue<object> queue)
        {
            for (var left = wanted.Count == 0 ? 0 : queue.Count; left > 0 && queue.TryDequeue(out var item); left--)
            {
                if (wanted.Contains(item.GetHashCode()) && QueuedWork.TryDeliver(item, null))
                    continue;
                hasMoved = true;
                if (item != Nudge)
                    pool.Shared.Enqueue(item);
            }
        }
    }

    /// <summary>Returns an item that was taken out of the pool.</summary>
    public static void GiveBack(object item)
    {
        Tracking.Pool!.Shared.Enqueue(item);
        ThreadPool.UnsafeQueueUserWorkItem(Nudge, preferLocal: false);
    }

    public static void QueueUntracked(Action action) => ThreadPool.UnsafeQueueUserWorkItem(new Untracked(action), preferLocal: false);

    /// <summary>
    /// Gives every worker an item, if one of these pieces is on a worker. A plain callback that carries a context from before the run
    /// ends without any sign, until its thread takes another item.
    /// </summary>
    public static void Stir(Piece[] atWork)
    {
        if (!Array.Exists(atWork, piece => piece is { Thread.IsPoolWorker: true, WorkId: not 0 }) || ThreadPool.PendingWorkItemCount > 0)
            return;
        for (var count = ThreadPool.ThreadCount; count > 0; count--)
            QueueUntracked(() => Thread.Sleep(1));
    }

    private sealed class Untracked(Action action) : IThreadPoolWorkItem
    {
        public override int GetHashCode() => UntrackedId;

        public void Execute() => action();
    }
}
