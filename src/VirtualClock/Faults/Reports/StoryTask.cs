namespace VirtualClock;

/// <summary>What a person takes for one task: an async method, a task's delegate, a thread, pool work or a timer's callback.</summary>
/// <param name="name">What a report calls it.</param>
/// <param name="start">Where it was started, or first waited.</param>
internal sealed class StoryTask(string name, CodePlace? start)
{
    public string Name => name;

    public CodePlace? Start => start;

    /// <summary>The method that its steps are in unless they say otherwise.</summary>
    public string? Method { get; init; } = start?.Method;

    public bool IsTest { get; init; }

    public bool IsAsync { get; init; }

    public bool IsUsers { get; init; } = true;

    /// <summary>The task that called it and awaits it, and so shares its column.</summary>
    public StoryTask? Caller { get; set; }

    public CodePlace? LastAwait { get; set; }

    public StoryTask Outermost
    {
        get
        {
            var task = this;
            while (task.Caller is { } caller)
                task = caller;
            return task;
        }
    }
}

/// <summary>One thing that a task did.</summary>
/// <param name="Time">The virtual time, in ticks.</param>
/// <param name="Task">The task.</param>
/// <param name="What">As in "locks _gate".</param>
/// <param name="Place">Where, if that is known.</param>
/// <param name="UntoldBefore">How many steps just before it were only counted.</param>
/// <param name="IsSwitch">Whether the task lost the turn here although it could have gone on.</param>
internal sealed record StoryStep(long Time, StoryTask Task, string What, CodePlace? Place, long UntoldBefore, bool IsSwitch)
{
    /// <summary>Whether it reads or writes a plain field, array or collection.</summary>
    public bool IsPlainAccess { get; init; }
}
