using System.Runtime.InteropServices;

namespace VirtualClock;

/// <summary>The items in the pool's queues, and the pieces that wait for them. Thread-safe.</summary>
/// <remarks>
/// The pool names an item by its hash code, so two items can share an id. Foreign items are therefore counted too. An item under an id
/// that has had two owners is nobody's for certain: it stays in the pool, and keeps them all busy until the last such item is taken.
/// </remarks>
internal static class QueuedWork
{
    private static readonly object Table = new();
    private static Dictionary<long, Entry> _items = [];
    private static Dictionary<int, long> _itemOfTask = [];
    private static Dictionary<int, (Piece Piece, TrackedThread Creator)> _longRunning = [];

    /// <summary>Forgets all, since the counts go stale while the events are off.</summary>
    public static void Clear()
    {
        using (Gate.Enter(Table))
            (_items, _itemOfTask, _longRunning) = ([], [], []);
    }

    public static bool Contains(long workId)
    {
        using (Gate.Enter(Table))
            return _items.ContainsKey(workId);
    }

    public static bool IsShared(long workId)
    {
        using (Gate.Enter(Table))
            return _items.GetValueOrDefault(workId).IsShared;
    }

    /// <summary>Notes a pool item, which is the task <paramref name="taskId"/> unless that is zero, with a piece for each owner.</summary>
    public static void Add(long workId, int taskId, Piece[] pieces, bool isFromOutside)
    {
        using (Gate.Enter(Table))
        {
            if (taskId != 0)
                _itemOfTask[taskId] = workId;
            ref var entry = ref CollectionsMarshal.GetValueRefOrAddDefault(_items, workId, out _);
            var owner = pieces is [var only] ? only.Turns : null;
            entry.IsShared |= pieces.Length > 1 || (entry.Count > 0 && entry.Pieces?[0].Turns != owner);
            entry.Count++;
            foreach (var piece in pieces)
            {
                (entry.Pieces ??= []).Add(piece);
                piece.Turns.Add(piece, isFromOutside);
            }
        }
    }

    /// <summary>The pieces that a worker executes by executing the item that it has taken.</summary>
    public static Piece[] Take(long workId)
    {
        using (Gate.Enter(Table))
        {
            if (!_items.TryGetValue(workId, out var entry))
                return [];
            Piece[] taken = entry.Pieces is not { } pieces ? []
                : !entry.IsShared ? [pieces[0]]
                : [.. pieces.Select(piece => piece.Turns).Distinct().Select(turns => new Piece(turns) { WorkId = workId, Doubt = 1 })];
            if (entry.IsShared)
                Array.ForEach(taken, piece => piece.Turns.Add(piece, isFromOutside: true));
            Remove(workId, entry.IsShared || taken.Length == 0 ? null : taken[0]);
            return taken;
        }
    }

    /// <summary>Puts an item that was taken out of a queue in its piece. If false, the item must go back to the pool.</summary>
    /// <param name="item">The item.</param>
    /// <param name="source">The queue that it was in; null for a shared one.</param>
    public static bool TryDeliver(object item, PrivateQueue? source)
    {
        long workId = item.GetHashCode();
        using (Gate.Enter(Table))
        {
            if (!_items.TryGetValue(workId, out var entry) || entry.Pieces is null || (entry.IsShared && source is null))
                return false;
            foreach (var piece in entry.Pieces)
            {
                if ((entry.IsShared && piece.Source != source) || !piece.Turns.TryFill(piece, item))
                    continue;
                _itemOfTask.Remove(item is Task task ? task.Id : 0);
                Remove(workId, piece);
                return true;
            }
            return false;
        }
    }

    public static void AddLongRunning(Piece piece, TrackedThread creator)
    {
        using (Gate.Enter(Table))
            _longRunning[piece.TaskId] = (piece, creator);
    }

    /// <summary>Forgets a task that starts or is cancelled. Gives its piece if it is a long-running one.</summary>
    /// <param name="taskId">The task.</param>
    /// <param name="dequeued">The item that the calling worker has just taken, and has accounted for.</param>
    public static (Piece? Piece, TrackedThread? Creator) TakeTask(int taskId, long? dequeued)
    {
        using (Gate.Enter(Table))
        {
            if (!_itemOfTask.Remove(taskId, out var workId))
                return _longRunning.Remove(taskId, out var task) ? task : default;

            // Waiting for a task, or cancelling it, can pull it back out of this thread's own queue, and the pool does not report that.
            if (workId != dequeued && _items.TryGetValue(workId, out var entry))
            {
                var piece = entry.Pieces?.Find(piece => piece.TaskId == taskId) ?? (entry.IsShared ? null : entry.Pieces?[0]);
                Remove(workId, piece);
                Runner.Start(piece?.Turns.Finish(piece));
            }
            return default;
        }
    }

    // One item has left, and perhaps it is known which. With the last, the pieces of a shared id have nothing left to wait for.
    private static void Remove(long workId, Piece? piece)
    {
        ref var entry = ref CollectionsMarshal.GetValueRefOrNullRef(_items, workId);
        if (piece is not null && entry.Pieces!.Remove(piece) && entry.Pieces.Count == 0)
            entry.Pieces = null;
        if (--entry.Count > 0)
            return;
        var rest = entry.Pieces;
        _items.Remove(workId);
        rest?.ForEach(left => Runner.Start(left.Turns.Finish(left)));
    }

    private struct Entry
    {
        public int Count;
        public bool IsShared;

        // Oldest first, and null rather than empty. Unless the id is shared, there is one for each item or none at all.
        public List<Piece>? Pieces;
    }
}
