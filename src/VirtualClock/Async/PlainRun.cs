using System.Diagnostics;

namespace VirtualClock;

/// <summary>
/// Runs a synchronous test on the caller's thread as the first piece of a run, so that each advance waits for the pool work that the
/// test has started, and a test that blocks for good is broken off.
/// </summary>
internal sealed class PlainRun
{
    private readonly VirtualTimeClock _clock;
    private readonly string _subject;
    private readonly Thread _thread = Thread.CurrentThread;
    private PlainWatch? _watch;
    private Action? _restore;

    private PlainRun(VirtualTimeClock clock, string subject) => (_clock, _subject) = (clock, subject);

    public bool IsBody => Thread.CurrentThread == _thread;

    /// <param name="clock">The clock. If it is in a run already, the body is part of that.</param>
    /// <param name="subject">What a failure calls the test, as in "the marble test".</param>
    /// <param name="body">The test.</param>
    public static void Execute(VirtualTimeClock clock, string subject, Action body)
    {
        CurrentRun.BeforeEach?.Invoke();
        if (clock.Driver.Run is not null || clock.Driver.IsInCallback || !Tracking.TryStart())
        {
            body();
            return;
        }
        var plain = new PlainRun(clock, subject);
        plain.Begin();
        try
        {
            body();
            plain.Settle();
        }
        catch (Exception error)
        {
            plain.End(error);
            throw;
        }
        plain.End(null);
    }

    /// <summary>Lets the body call <see cref="VirtualTimeClock.Run"/>. The work that is left waiting belongs to whoever wakes it.</summary>
    public T Around<T>(Func<T> asyncRun)
    {
        Settle();
        End(null);
        try
        {
            return asyncRun();
        }
        finally
        {
            Begin();
        }
    }

    // Unlike clock.Run, a plain test has always been free to abandon a faulted task, as Switch does to one that it no longer needs.
    private static bool IsLostVerdict(Exception error) => UserCode.IsAssertion(error.GetType()) || Array.Exists(
        new StackTrace(error).GetFrames(), frame => frame.GetMethod()?.DeclaringType is { } type && IsObserver(type));

    private static bool IsObserver(Type type) =>
        Array.Exists(type.GetInterfaces(), face => face.IsGenericType && face.GetGenericTypeDefinition() == typeof(IObserver<>));

    private void Begin()
    {
        // A test framework's context would take awaits out of sight. Any other is part of the test, and so is having none.
        var outer = SynchronizationContext.Current;
        var keepsContext = outer is null || (outer is not RunContext && !UserCode.IsInTestLibrary(outer.GetType()));
        PlainWatch? watch = null;
        var run = new AsyncRun(_clock, run => watch = new PlainWatch(run, _thread));
        var piece = run.Begin();
        TrackedThread.Current.Begin(piece);
        (_watch, watch!.Body, _clock.Driver.Plain) = (watch, piece, this);
        var (flow, wasLeft) = (RunFlow.Value, CurrentRun.IsLeft);
        RunFlow.Value = run.Turns;
        if (wasLeft)
            CurrentRun.IsLeft = false;
        if (!keepsContext)
            SynchronizationContext.SetSynchronizationContext(watch.Context = new PlainContext(run.Turns));
        _restore = () =>
        {
            if (SynchronizationContext.Current is RunContext)
                SynchronizationContext.SetSynchronizationContext(outer);
            RunFlow.Value = flow;
            if (wasLeft)
                CurrentRun.IsLeft = true;
        };
    }

    private void Settle() => _watch!.Body!.Turns.Settle(_watch.Body);

    private void End(Exception? error)
    {
        if (Interlocked.Exchange(ref _watch, null) is not { } watch)
            return;
        var run = watch.Leave();
        using var background = run.Background;
        run.End();
        TrackedThread.Current.End(watch.Body!);
        _clock.Driver.Plain = null;
        _restore!();
        run.ThrowIfBroken(error is ThreadInterruptedException && UserCode.PlaceIn(new StackTrace(error, true)) is { } place
            ? $"\nIt waits in {place}."
            : null);
        if (error is not null || _clock.IgnoreUnobservedExceptions)
            return;
        if (Array.FindAll(background.FindUnobserved(), IsLostVerdict) is [_, ..] lost)
            throw BackgroundFailures.Failure(_subject, lost);
    }
}
