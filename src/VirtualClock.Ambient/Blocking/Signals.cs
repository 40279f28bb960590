using System.Runtime.CompilerServices;

namespace VirtualClock.Ambient;

/// <summary>Tells the waits of all runs that an event or a semaphore has changed. Code outside runs does so too.</summary>
internal static class Signals
{
    private static readonly ConditionalWeakTable<object, WaitHandle> HandleOf = [];
    private static readonly ConditionalWeakTable<WaitHandle, string> Names = [];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Send(object resource)
    {
        if (Waiters.Any)
            SendToWaiters(resource);
    }

    /// <summary>Sends the signal once a real member has given its result.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T After<T>(T result, object resource)
    {
        Send(resource);
        return result;
    }

    /// <summary>Notes that a slim event or semaphore sets a handle too.</summary>
    public static WaitHandle Link(object owner, WaitHandle handle)
    {
        HandleOf.TryAdd(owner, handle);
        return handle;
    }

    /// <summary>Says what a report calls a handle. False if that has been said.</summary>
    public static bool TryName(WaitHandle handle, string name) => Names.TryAdd(handle, name);

    public static string Name(WaitHandle handle) =>
        Names.TryGetValue(handle, out var name) ? name
        : handle.GetType().Name is ['A' or 'E', ..] and var type ? $"an {type}"
        : $"a {handle.GetType().Name}";

    private static void SendToWaiters(object resource)
    {
        Waiters.Signal(resource);
        if (HandleOf.TryGetValue(resource, out var handle))
            Waiters.Signal(handle);
    }
}
