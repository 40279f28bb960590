namespace VirtualClock;

/// <summary>The live run that owns the calling code, for code that is given no clock.</summary>
internal static class CurrentRun
{
    private static readonly AsyncLocal<bool> Left = new();

    /// <summary>Called on the caller's thread before every run. Its exception reaches the caller.</summary>
    public static Action? BeforeEach { get; set; }

    /// <summary>Whether VirtualClock.Ambient is in the process.</summary>
    public static bool HasShims => BeforeEach is not null;

    /// <summary>That run's clock, or null outside runs and under <see cref="Leave"/>.</summary>
    public static VirtualTimeClock? Clock => RunMonitor.IsOn && !Left.Value ? RunFlow.Owner?.Run?.Clock : null;

    /// <summary>A context that posts to that run from any thread, or null outside runs.</summary>
    public static SynchronizationContext? Context => RunFlow.Owner is { } turns ? new RunContext(turns) : null;

    /// <summary>Whether the calling code is on real time, wherever it runs. A new run starts without it.</summary>
    public static bool IsLeft { get => Left.Value; set => Left.Value = value; }

    /// <summary>Until the result is disposed, the calling code and the work that it starts keep real time, even in a run.</summary>
    public static IDisposable Leave()
    {
        var scope = new Scope(IsLeft);
        IsLeft = true;
        return scope;
    }

    private sealed class Scope(bool wasLeft) : IDisposable
    {
        public void Dispose() => IsLeft = wasLeft;
    }
}
