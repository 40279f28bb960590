namespace VirtualClock;

/// <summary>The value in the execution context that says which run some code belongs to.</summary>
/// <remarks>
/// It has a second use. No event marks the end of a pool item, and leaving its context is not the end, since continuations may follow
/// inline. But the pool clears the thread's context after each item, and this value's change handler sees that. So a thread that works
/// for a run always has a value: the run, or else a tripwire.
/// </remarks>
internal static class RunFlow
{
    private static readonly object Tripwire = new();
    private static readonly AsyncLocal<object?> Flow = new(OnChanged);

    /// <summary>The context in which a piece starts: no values but the tripwire.</summary>
    public static ExecutionContext Blank => field ??= Derive(EmptyContext.Value, Tripwire);

    public static object? Value { get => Flow.Value; set => Flow.Value = value; }

    /// <summary>The live run that the context names.</summary>
    public static Turns? Flowing => Flow.Value is Turns { IsOver: false } turns ? turns : null;

    /// <summary>The live run that the calling code belongs to: by its context, or else by the piece that its thread executes.</summary>
    public static Turns? Owner => Flowing ?? TrackedThread.CurrentOwner;

    /// <summary>The caller's context, made a run's.</summary>
    public static ExecutionContext ContextFor(Turns turns) => Derive(ExecutionContext.Capture() ?? EmptyContext.Value, turns);

    public static void SetTripwire() => Flow.Value ??= Tripwire;

    private static ExecutionContext Derive(ExecutionContext context, object value)
    {
        ExecutionContext.Run(
            context,
            _ =>
            {
                Flow.Value = value;
                if (CurrentRun.IsLeft)
                    CurrentRun.IsLeft = false;
                context = ExecutionContext.Capture()!;
            },
            null);
        return context;
    }

    private static void OnChanged(AsyncLocalValueChangedArgs<object?> change)
    {
        if (change.ThreadContextChanged)
            TrackedThread.Current.OnContextChanged(change.PreviousValue, change.CurrentValue);
    }
}
