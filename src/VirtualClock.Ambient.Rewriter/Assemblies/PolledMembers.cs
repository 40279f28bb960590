namespace VirtualClock.Ambient.Rewriter;

/// <summary>The members that a loop may read until they change. A read of a volatile field is one more.</summary>
internal static class PolledMembers
{
    public const string OfState = "OfState";

    private const string OfTime = "OfTime";

    private static readonly string[] TaskState = ["get_IsCompleted", "get_IsCompletedSuccessfully", "get_IsFaulted", "get_IsCanceled"];

    private static readonly Dictionary<string, (string Counter, string[] Members)> ByType = new()
    {
        ["System.DateTime"] = (OfTime, ["get_UtcNow", "get_Now", "get_Today"]),
        ["System.DateTimeOffset"] = (OfTime, ["get_UtcNow", "get_Now"]),
        ["System.Environment"] = (OfTime, ["get_TickCount", "get_TickCount64"]),
        ["System.TimeProvider"] = (OfTime, ["GetUtcNow", "GetLocalNow", "GetTimestamp", "GetElapsedTime"]),
        ["System.Diagnostics.Stopwatch"] =
            (OfTime, ["get_Elapsed", "get_ElapsedMilliseconds", "get_ElapsedTicks", "GetTimestamp", "GetElapsedTime"]),
        ["System.Reactive.Concurrency.IScheduler"] = (OfTime, ["get_Now"]),
        ["VirtualClock.VirtualTimeClock"] = (OfTime, ["get_Now", "get_Elapsed"]),
        ["System.IAsyncResult"] = (OfState, ["get_IsCompleted"]),
        ["System.Threading.CancellationToken"] = (OfState, ["get_IsCancellationRequested", "ThrowIfCancellationRequested"]),
        ["System.Threading.CancellationTokenSource"] = (OfState, ["get_IsCancellationRequested"]),
        ["System.Threading.Tasks.Task"] = (OfState, [.. TaskState, "get_Status"]),
        ["System.Threading.Tasks.ValueTask"] = (OfState, TaskState),
        ["System.Threading.Tasks.ValueTask`1"] = (OfState, TaskState),
        ["System.Threading.Volatile"] = (OfState, ["Read"]),
        ["System.Threading.Interlocked"] = (OfState, ["Read", "CompareExchange", "Exchange"]),
        ["System.Threading.Thread"] = (OfState, ["get_IsAlive", "get_ThreadState", "SpinWait", "VolatileRead", "MemoryBarrier"]),
        ["System.Threading.ManualResetEventSlim"] = (OfState, ["get_IsSet"]),
        ["System.Threading.CountdownEvent"] = (OfState, ["get_IsSet", "get_CurrentCount"]),
        ["System.Threading.SemaphoreSlim"] = (OfState, ["get_CurrentCount"]),
        ["System.Threading.Channels.ChannelReader`1"] = (OfState, ["TryRead"]),
        ["System.Collections.Concurrent.ConcurrentQueue`1"] = (OfState, ["TryDequeue", "get_IsEmpty", "get_Count"]),
        ["System.Collections.Concurrent.BlockingCollection`1"] = (OfState, ["get_IsCompleted", "get_Count"]),
    };

    /// <summary>The method of Ambient's Polls that counts a read of a member, or null.</summary>
    public static string? CounterFor(string type, string member) =>
        ByType.TryGetValue(type, out var polled) && polled.Members.Contains(member) ? polled.Counter : null;
}
