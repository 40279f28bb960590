using System.Collections;
using System.Collections.Concurrent;
using System.Reflection;
using System.Runtime.CompilerServices;
using Rule = System.TimeZoneInfo.AdjustmentRule;
using Transition = System.TimeZoneInfo.TransitionTime;

namespace VirtualClock;

/// <summary>
/// Every private member of the runtime that this library uses. Those of the pool and the timers are bound only on the versions that
/// CI tests, and <see cref="TrackingCheck"/> tries them before a run relies on them.
/// </summary>
internal static class RuntimeInternals
{
    private const BindingFlags Any = BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.Instance | BindingFlags.Static;

    public delegate object? Steal(ref bool missed);

    private delegate Rule RuleFactory(
        DateTime first, DateTime last, TimeSpan saving, Transition start, Transition end, TimeSpan fromBase, bool hasNoTransitions);

    public static bool AreAllowed =>
        Environment.Version.Major is >= 8 and <= 11 && Environment.GetEnvironmentVariable("VIRTUALCLOCK_NO_INTERNALS") is null or "" or "0";

    /// <summary>
    /// A rule for one offset between two instants, of the kind that the runtime makes from a zone file. The public factory knows
    /// only yearly rules, which cannot express most zones; it is the fallback, and may be off near a change.
    /// </summary>
    public static Rule ZoneRule(DateTime first, DateTime last, TimeSpan saving, TimeSpan fromBase) =>
        Zones.CreateRule?.Invoke(first, last, saving, default, default, fromBase, true) ?? Rule.CreateAdjustmentRule(
            first,
            last,
            TimeSpan.Zero,
            Transition.CreateFixedDateRule(DateTime.MinValue, 1, 1),
            Transition.CreateFixedDateRule(DateTime.MinValue.AddMilliseconds(1), 1, 1),
            fromBase + saving);

    /// <summary>The real timers that wait to fire, by hash code, each with the milliseconds that it was armed for.</summary>
    public static Dictionary<long, uint> ArmedTimers()
    {
        var (type, armed) = (Core("TimerQueue"), new Dictionary<long, uint>());
        foreach (var queue in (Array)type.GetProperty("Instances", Any)!.GetValue(null)!)
        {
            // Since .NET 9 a queue has a Lock, which this assembly's .NET 8 build cannot name.
            var gate = type.GetProperty("SharedLock", Any)?.GetValue(queue);
            lock (gate is null ? queue : new object())
            {
                gate?.GetType().GetMethod("Enter")!.Invoke(gate, null);
                try
                {
                    foreach (var timer in (IEnumerable)type.GetMethod("GetTimersForDebugger", Any)!.Invoke(queue, null)!)
                        armed[timer.GetHashCode()] = (uint)Field(timer.GetType(), "_dueTime").GetValue(timer)!;
                }
                finally
                {
                    gate?.GetType().GetMethod("Exit", Type.EmptyTypes)!.Invoke(gate, null);
                }
            }
        }
        return armed;
    }

    /// <summary>The id under which <see cref="ArmedTimers"/> lists a timer.</summary>
    public static long IdOf(Timer timer) => Field(typeof(Timer), "_timer").GetValue(timer) is { } holder
        ? Field(holder.GetType(), "_timer").GetValue(holder)!.GetHashCode()
        : -1;

    /// <summary>Whether <see cref="ArmedTimers"/> finds a timer that is armed.</summary>
    public static bool CanSeeTimers()
    {
        using var timer = new Timer(static _ => { }, null, int.MaxValue, Timeout.Infinite);
        return ArmedTimers().GetValueOrDefault(IdOf(timer)) == int.MaxValue;
    }

    /// <summary>The monitor under which a lazy value will be made, or null if there is none. If that cannot be seen, a stand-in.</summary>
    public static object? MonitorOf<T>(Lazy<T> lazy) =>
        !AreAllowed || typeof(Lazy<T>).GetField("_state", Any) is not { } field ? lazy
        : field.GetValue(lazy) is { } state && state.GetType().GetProperty("State", Any)?.GetValue(state)?.ToString() is var mode
            && mode?.StartsWith(nameof(LazyThreadSafetyMode.ExecutionAndPublication), StringComparison.Ordinal) != false ? state
        : null;

    /// <summary>Adds one to a spinner's count, which is its only field.</summary>
    public static void CountSpin(ref SpinWait spinner)
    {
        if (Unsafe.SizeOf<SpinWait>() == sizeof(int) && spinner.Count < int.MaxValue)
            Unsafe.As<SpinWait, int>(ref spinner)++;
    }

    /// <summary>Adds lines to an exception's message, and keeps its type and its stack. False if the message does not show them.</summary>
    public static bool TryAppend(Exception error, string lines)
    {
        var field = typeof(Exception).GetField("_message", Any);
        field?.SetValue(error, $"{field.GetValue(error) ?? error.Message}\n{lines}");
        return error.Message.Contains(lines, StringComparison.Ordinal);
    }

    private static Type Core(string name) => typeof(object).Assembly.GetType($"System.Threading.{name}", throwOnError: true)!;

    private static FieldInfo Field(Type type, string name) => type.GetField(name, Any) ?? throw new MissingFieldException(type.Name, name);

    private static MethodInfo Method(Type type, string name) =>
        type.GetMethod(name, Any) ?? throw new MissingMethodException(type.Name, name);

    /// <summary>The thread pool's queues. The constructor throws if a member is missing.</summary>
    public sealed class Pool
    {
        private readonly object _queue = Field(typeof(ThreadPool), "s_workQueue").GetValue(null)!;
        private readonly FieldInfo _threadLocals = Field(Core("ThreadPoolWorkQueueThreadLocals"), "threadLocals");
        private readonly FieldInfo _localQueue = Field(Core("ThreadPoolWorkQueueThreadLocals"), "workStealingQueue");
        private readonly MethodInfo _trySteal = Method(Core("ThreadPoolWorkQueue+WorkStealingQueue"), "TrySteal");
        private readonly MethodInfo _register = Method(Core("ThreadPoolWorkQueue+WorkStealingQueueList"), "Add");
        private readonly MethodInfo _unregister = Method(Core("ThreadPoolWorkQueue+WorkStealingQueueList"), "Remove");

        private readonly Action<Task, Thread?> _executeTask =
            Method(typeof(Task), Environment.Version.Major < 11 ? "ExecuteFromThreadPool" : "ExecuteDirectly")
                .CreateDelegate<Action<Task, Thread?>>();

        public Pool()
        {
            Shared = (ConcurrentQueue<object>)Field(_queue.GetType(), "workItems").GetValue(_queue)!;
            Urgent = (ConcurrentQueue<object>)Field(_queue.GetType(), "highPriorityWorkItems").GetValue(_queue)!;
            NoticeListeners = Method(_queue.GetType(), "RefreshLoggingEnabled").CreateDelegate<Action>(_queue);
        }

        public ConcurrentQueue<object> Shared { get; }

        /// <summary>Where a thread's own queue goes when the thread blocks on a task.</summary>
        public ConcurrentQueue<object> Urgent { get; }

        /// <summary>Makes the pool raise its events now. By itself it looks for listeners only when a worker wakes.</summary>
        public Action NoticeListeners { get; }

        /// <summary>The calling thread's state in the pool, which holds its own queue. Null on other threads.</summary>
        public object? ThreadState { get => _threadLocals.GetValue(null); set => _threadLocals.SetValue(null, value); }

        /// <summary>A whole <see cref="ThreadState"/> for the calling thread, with a queue that no worker steals from.</summary>
        public (object State, Steal Take) NewThreadState()
        {
            var state = Activator.CreateInstance(_threadLocals.FieldType, _queue)!;
            _unregister.Invoke(null, [_localQueue.GetValue(state)]);
            return (state, _trySteal.CreateDelegate<Steal>(_localQueue.GetValue(state)));
        }

        /// <summary>Lets workers steal from a state's queue, until the state is collected.</summary>
        public void Register(object state) => _register.Invoke(null, [_localQueue.GetValue(state)]);

        public void Execute(Task queued) => _executeTask(queued, null);
    }

    /// <summary>A token source keeps its timer in a field, and itself changes and disposes whatever timer it finds there.</summary>
    public static class Cancellation
    {
        [UnsafeAccessor(UnsafeAccessorKind.Method, Name = ".ctor")]
        public static extern void ConstructWithProvider(CancellationTokenSource self, TimeSpan delay, TimeProvider provider);

        [UnsafeAccessor(UnsafeAccessorKind.Field, Name = "_timer")]
        public static extern ref ITimer? TimerOf(CancellationTokenSource source);
    }

    private static class Zones
    {
        public static readonly RuleFactory? CreateRule =
            (RuleFactory?)Delegate.CreateDelegate(typeof(RuleFactory), typeof(Rule), "CreateAdjustmentRule", false, false);
    }
}
