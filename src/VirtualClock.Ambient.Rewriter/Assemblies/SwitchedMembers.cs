namespace VirtualClock.Ambient.Rewriter;

/// <summary>What a call is to a sweep, which decides where it may switch to another task.</summary>
internal enum Contact
{
    None,

    /// <summary>It looks at what other tasks may change, or waits for them. A switch may come before it.</summary>
    Looks,

    /// <summary>It changes what other tasks may look at. A switch may come before it and after it.</summary>
    Changes,

    /// <summary>It starts other work. A switch may come after it.</summary>
    Starts,

    /// <summary>It asks an awaiter whether it is complete. A switch may come if it is.</summary>
    Awaits,
}

/// <summary>The members through which tasks meet.</summary>
internal static class SwitchedMembers
{
    private const string Threading = "System.Threading.";

    private static readonly HashSet<string> WholeTypes =
    [
        "Monitor", "Lock", "Lock/Scope", "SpinLock", "ReaderWriterLock", "ReaderWriterLockSlim", "Mutex", "Semaphore", "SemaphoreSlim",
        "WaitHandle", "EventWaitHandle", "ManualResetEventSlim", "CountdownEvent", "Barrier", "Interlocked", "Volatile", "LazyInitializer",
        "CancellationTokenSource", "CancellationTokenRegistration", "Timer", "ITimer", "Tasks.TaskCompletionSource",
        "Tasks.TaskCompletionSource`1", "Channels.ChannelReader`1", "Channels.ChannelWriter`1",
    ];

    private static readonly string[] Looking =
        ["get_", "Read", "Contains", "TryGet", "TryPeek", "Wait", "Enter", "TryEnter", "Acquire", "ToArray", "GetEnumerator", "Is"];

    public static Contact Of(string type, string member) => (type.StartsWith(Threading, StringComparison.Ordinal) ? type[Threading.Length..]
        : type, member) switch
    {
        (_, ".ctor" or "get_Task") or ("System.Runtime.CompilerServices.YieldAwaitable/YieldAwaiter", _) => Contact.None,
        (_, "get_IsCompleted") when type.Contains("Awaiter", StringComparison.Ordinal) => Contact.Awaits,
        ("Tasks.Task" or "Thread", "Run" or "Start" or "UnsafeStart") or ("Tasks.TaskFactory" or "Tasks.TaskFactory`1", "StartNew")
            or ("ThreadPool", "QueueUserWorkItem" or "UnsafeQueueUserWorkItem") => Contact.Starts,
        ("Tasks.Task", "get_IsCompleted" or "get_IsCompletedSuccessfully" or "get_IsFaulted" or "get_IsCanceled" or "get_Status" or "Wait"
            or "WaitAll" or "WaitAny" or "WhenAny" or "ContinueWith") or ("Tasks.Task`1", "get_Result")
            or ("Thread", "Join" or "VolatileRead" or "get_IsAlive" or "MemoryBarrier")
            or ("System.Lazy`1", "get_Value" or "get_IsValueCreated")
            or ("CancellationToken", "get_IsCancellationRequested" or "ThrowIfCancellationRequested" or "Register" or "UnsafeRegister")
            => Contact.Looks,
        ("Thread", "VolatileWrite") or ("System.Collections.Immutable.ImmutableInterlocked", _) => Contact.Changes,
        var (name, _) when WholeTypes.Contains(name) || type.StartsWith("System.Collections.Concurrent.", StringComparison.Ordinal) =>
            Array.Exists(Looking, verb => member.StartsWith(verb, StringComparison.Ordinal)) ? Contact.Looks : Contact.Changes,
        _ => Contact.None,
    };

    /// <summary>Whether a call stands for accesses of fields that are not rewritten, such as those of a List.</summary>
    public static bool IsPlainCollection(string type, string member) =>
        type.StartsWith("System.Collections.Generic.", StringComparison.Ordinal) && member is not (".ctor" or "get_Current" or "Dispose")
        && !type.Contains("KeyValuePair", StringComparison.Ordinal) && !type.Contains("Comparer", StringComparison.Ordinal);

    /// <summary>What a report says of a call, as in "locks _gate" or "calls _cache.TryAdd".</summary>
    /// <param name="type">The member's type, without its namespace.</param>
    /// <param name="member">The member.</param>
    /// <param name="subject">The user's name for the object of the call, or for the first argument of a static one, if it has one.</param>
    public static string Describe(string type, string member, string? subject) => (type, member) switch
    {
        ("Monitor" or "Lock" or "SpinLock", "Enter" or "EnterScope") => $"locks {subject ?? "an object"}",
        ("Monitor" or "Lock" or "SpinLock", "Exit") or ("Scope", _) => $"unlocks {subject ?? "an object"}",
        ("Volatile", _) when subject is not null => $"{(member == "Read" ? "reads" : "writes")} {subject}",
        ("Monitor" or "Interlocked" or "LazyInitializer" or "ImmutableInterlocked", _) => $"calls {type}.{member}({subject})",
        (_, "get_Item") => $"reads {subject ?? type}[]",
        (_, "set_Item") => $"writes {subject ?? type}[]",
        (_, ['g', 'e', 't', '_', .. var property]) => $"reads {subject ?? type}.{property}",
        _ => $"calls {subject ?? type}.{member}",
    };
}
