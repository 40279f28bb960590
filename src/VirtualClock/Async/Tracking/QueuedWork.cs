using System.Runtime.InteropServices;

namespace VirtualClock;

/// <summary>Who owns the work that waits for a thread. Each entry holds one claim on each of its owners.</summary>
/// <remarks>
/// The pool names an item by its hash code, so two items can share an id. Items without an owner are therefore counted too, and a
/// shared id keeps all its owners busy until the last item with that id has been taken.
/// </remarks>
internal static class QueuedWork
{
    private static readonly Lock Gate = new();
    private static readonly Dictionary<long, (int Count, RunActivity[]? Owners)> Items = [];
    private static readonly Dictionary<int, long> ItemOfTask = [];
    private static readonly Dictionary<int, (RunActivity Owner, TrackedThread Creator)> LongRunningTasks = [];

    public static bool Contains(long workId)
    {
        lock (Gate)
            return Items.ContainsKey(workId);
    }

    /// <summary>Notes a pool item, which is the task <paramref name="taskId"/> unless that is zero.</summary>
    public static void Add(long workId, int taskId, RunActivity? owner)
    {
        lock (Gate)
        {
            if (taskId != 0)
                ItemOfTask[taskId] = workId;
            ref var entry = ref CollectionsMarshal.GetValueRefOrAddDefault(Items, workId, out _);
            entry.Count++;
            if (owner is null || entry.Owners?.Contains(owner) == true)
                return;
            owner.Acquire();
            entry.Owners = [.. entry.Owners ?? [], owner];
        }
    }

    /// <summary>The owners of an item that a thread has taken. The caller gets one claim on each.</summary>
    public static RunActivity[] Take(long workId)
    {
        lock (Gate)
        {
            if (!Items.Remove(workId, out var entry))
                return [];
            if (--entry.Count > 0)
            {
                Items[workId] = entry;
                Array.ForEach(entry.Owners ?? [], owner => owner.Acquire());
            }
            return entry.Owners ?? [];
        }
    }

    public static void AddLongRunning(int taskId, RunActivity owner, TrackedThread creator)
    {
        owner.Acquire();
        lock (Gate)
            LongRunningTasks[taskId] = (owner, creator);
    }

    /// <summary>Forgets a task that starts or is cancelled, and tells which pool item it was or whose thread it should get.</summary>
    public static (long? WorkId, RunActivity? Owner, TrackedThread? Creator) TakeTask(int taskId)
    {
        lock (Gate)
        {
            if (ItemOfTask.Remove(taskId, out var workId))
                return (workId, null, null);
            return LongRunningTasks.Remove(taskId, out var task) ? (null, task.Owner, task.Creator) : default;
        }
    }
}
