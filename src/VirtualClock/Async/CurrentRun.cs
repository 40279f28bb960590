namespace VirtualClock;

/// <summary>The live run that owns the calling code, for code that is given no clock.</summary>
internal static class CurrentRun
{
    private static readonly AsyncLocal<bool> Left = new();

    /// <summary>Called on the caller's thread before every run. Its exception reaches the caller.</summary>
    public static Action? BeforeEach { get; set; }

    /// <summary>That run's clock, or null outside runs and under <see cref="Leave"/>.</summary>
    public static VirtualTimeClock? Clock => RunMonitor.IsOn && !Left.Value ? RunFlow.Owner?.Run?.Clock : null;

    /// <summary>A context that posts to that run from any thread, or null outside runs.</summary>
    public static SynchronizationContext? Context => RunFlow.Owner is { } turns ? new RunContext(turns) : null;

    /// <summary>Whether the calling code is on real time, wherever it runs. A new run starts without it.</summary>
    public static bool IsLeft { get => Left.Value; set => Left.Value = value; }

    /// <summary>Calls an action when the run ends, or at once outside runs.</summary>
    public static void OnEnd(Action action)
    {
        if (RunFlow.Owner?.Run is { } run)
            run.OnEnd(action);
        else
            action();
    }

    /// <summary>Until the result is disposed, the calling code and the work that it starts keep real time, even in a run.</summary>
    public static IDisposable Leave()
    {
        var scope = new Scope(IsLeft);
        IsLeft = true;
        return scope;
    }

    /// <summary>Blocks the calling thread for a span of virtual time, while the rest of its run goes on.</summary>
    /// <remarks>If the run ends first, the rest is slept in real time, so that a loop around the call does not spin.</remarks>
    public static void Sleep(TimeSpan span)
    {
        var rest = RunFlow.Owner?.Run is { } run ? SleepIn(run, span) : span;
        if (rest > TimeSpan.Zero)
            Thread.Sleep(rest);
    }

    private static TimeSpan SleepIn(AsyncRun run, TimeSpan span)
    {
        var (clock, turns, thread) = (run.Clock, run.Turns, TrackedThread.Current);
        var wakeAt = clock.Elapsed + span;
        if (clock.Driver.IsInCallback)
        {
            clock.Jump(span);
        }
        else if (clock.Driver.Plain?.IsBody == true)
        {
            clock.Driver.Play(wakeAt.Ticks, clock.Holds.Taken);
        }
        else
        {
            using var visit = thread.Visit(turns);
            var piece = thread.PieceOf(turns)!;
            IDisposable? alarm = null;
            turns.Nap(piece, () => alarm = clock.Schedule(new Nap(piece), span, static (_, nap) => nap.End()));
            alarm?.Dispose();
            return turns.IsOver ? wakeAt - clock.Elapsed : TimeSpan.Zero;
        }
        return TimeSpan.Zero;
    }

    private sealed class Nap(Piece piece) : INamedWork
    {
        public string Name => "Thread.Sleep";

        public IDisposable End()
        {
            piece.Turns.EndNap(piece);
            return System.Reactive.Disposables.Disposable.Empty;
        }
    }

    private sealed class Scope(bool wasLeft) : IDisposable
    {
        public void Dispose() => IsLeft = wasLeft;
    }
}
