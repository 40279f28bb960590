using System.Collections.Concurrent;

namespace VirtualClock;

/// <summary>The waits of all runs by what they wait for, so that a signal wakes its own waiters and looks at no others.</summary>
internal static class Waiters
{
    private static readonly object Table = new();
    private static readonly ConcurrentDictionary<object, List<Wait>> ByResource = new(new ResourceComparer());
    private static readonly HashSet<Wait> WithLocks = [];
    private static volatile int _count;

    public static bool Any => _count > 0;

    public static bool AnyFor(object resource) => Any && ByResource.ContainsKey(resource);

    /// <summary>Ends the waits on a resource whose conditions hold, the oldest first. Returns how many.</summary>
    /// <param name="resource">An object, or the id of a task.</param>
    /// <param name="most">How many to end at most.</param>
    public static int Signal(object resource, int most = int.MaxValue)
    {
        var ended = 0;
        for (var skipped = 0; ended < most && AnyFor(resource) && At(resource, skipped) is { } wait;)
        {
            if (wait.Kind == WaitKind.Asked)
                wait.Piece.Turns.Wake();
            if (wait.Kind != WaitKind.Asked && (wait.EndsAtSignal ? wait.End(WaitEnd.Met) : wait.TryEnd()))
                ended++;
            else if (wait.HasEnded)
                Remove(wait);
            else if (wait.Kind == WaitKind.Asked || wait.Resources.Length > 1)
                skipped++;
            else
                break;    // What is not there for the first is not there for the rest.
        }
        return ended;
    }

    /// <summary>The pieces that hold a lock and have given up the turn.</summary>
    public static Piece[] Holding(object gate)
    {
        using var locked = Gate.Enter(Table);
        return [.. WithLocks.Select(wait => wait.Piece).Where(piece => piece.Thread!.Holds(gate))];
    }

    public static void Add(Wait wait)
    {
        wait.Piece.Wait = wait;
        if (wait.Resources.Length == 0 && wait.Piece.Thread!.Locks.Count == 0)
            return;
        using var locked = Gate.Enter(Table);
        if (wait.Piece.Thread!.Locks.Count > 0)
            WithLocks.Add(wait);
        foreach (var resource in wait.Resources)
            ByResource.GetOrAdd(resource, static _ => []).Add(wait);
        Interlocked.Add(ref _count, wait.Resources.Length);
    }

    /// <summary>Called when a wait has ended.</summary>
    public static void Remove(Wait wait)
    {
        foreach (var resource in wait.Resources)
        {
            using var locked = Gate.Enter(Table);
            if (!ByResource.TryGetValue(resource, out var line) || !line.Remove(wait))
                continue;
            _count--;
            if (line.Count == 0)
                ByResource.TryRemove(resource, out _);
        }
    }

    /// <summary>Called when its thread goes on.</summary>
    public static void Leave(Wait wait)
    {
        wait.Piece.Wait = null;
        Remove(wait);
        if (wait.Piece.Thread!.Locks.Count == 0)
            return;
        using (Gate.Enter(Table))
            WithLocks.Remove(wait);
    }

    private static Wait? At(object resource, int index)
    {
        using var locked = Gate.Enter(Table);
        return ByResource.GetValueOrDefault(resource)?.ElementAtOrDefault(index);
    }

    private sealed class ResourceComparer : IEqualityComparer<object>
    {
        public new bool Equals(object? left, object? right) => left == right || (left is ValueType && left.Equals(right));

        public int GetHashCode(object key) => key is ValueType ? key.GetHashCode() : ReferenceEqualityComparer.Instance.GetHashCode(key);
    }
}
