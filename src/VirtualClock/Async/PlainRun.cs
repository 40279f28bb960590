using System.Diagnostics;

namespace VirtualClock;

/// <summary>
/// Runs a synchronous test on the caller's thread as the first piece of a run. Time moves when the test advances it, and while it waits.
/// </summary>
internal sealed class PlainRun
{
    private readonly VirtualTimeClock _clock;
    private readonly string _subject;
    private readonly Thread _thread = Thread.CurrentThread;
    private AsyncRun? _run;
    private Action? _restore;
    private TimeSpan _sinceInterrupt;
    private bool _wasInterrupted;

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
        var keepsContext = outer is null ? !_clock.IsTests : outer is not RunContext && !UserCode.IsInTestLibrary(outer.GetType());
        var run = new AsyncRun(_clock);
        run.Watch.Looked += BreakOffIfStuck;
        run.BeginOnThisThread();
        (_run, _clock.Driver.Plain) = (run, this);
        var (flow, wasLeft) = (RunFlow.Value, CurrentRun.IsLeft);
        RunFlow.Value = run.Turns;
        if (wasLeft)
            CurrentRun.IsLeft = false;
        if (!keepsContext)
            SynchronizationContext.SetSynchronizationContext(new RunContext(run.Turns));
        _restore = () =>
        {
            BorrowedContext.GiveBack();
            if (SynchronizationContext.Current is RunContext)
                SynchronizationContext.SetSynchronizationContext(outer);
            RunFlow.Value = flow;
            if (wasLeft)
                CurrentRun.IsLeft = true;
        };
    }

    private void Settle() => _run!.Turns.Settle(_run.PlainBody!);

    // Only an interrupt reaches a body that is blocked out of the run's sight. It may catch the exception and wait anew.
    private void BreakOffIfStuck(TimeSpan since)
    {
        using var locked = Gate.Enter(this);
        if (_run is not { HasStalled: true, PlainBody.Wait: null } run || !run.PlainBody.Thread!.IsBlocked
            || (_wasInterrupted && (_sinceInterrupt += since).TotalSeconds < 1))
        {
            return;
        }
        (_wasInterrupted, _sinceInterrupt) = (true, TimeSpan.Zero);
        _thread.Interrupt();
    }

    private void End(Exception? error)
    {
        AsyncRun? run;
        using (Gate.Enter(this))
            (run, _run) = (_run, null);
        if (run is null)
            return;
        if (_wasInterrupted)
            TrackedThread.ForgetInterrupt();
        using var background = run.Background;
        run.EndOnThisThread(hasFailed: error is not null);
        _clock.Driver.Plain = null;
        _restore!();
        run.ThrowIfBroken(error is ThreadInterruptedException ? UserCode.PlaceIn(new StackTrace(error, true)) : null);
        if (error is null && !_clock.IgnoreUnobservedExceptions)
            run.ThrowIfLost(_subject, Array.FindAll(background.FindUnobserved(), lost => _clock.IsTests || IsLostVerdict(lost)));
    }
}
