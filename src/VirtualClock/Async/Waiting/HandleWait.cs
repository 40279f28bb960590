using System.Diagnostics;

namespace VirtualClock;

/// <summary>A wait that the runtime shows to a <see cref="RunContext"/>, as handles. It serves code that has no shims.</summary>
/// <remarks>
/// Only a task's end is told. For any other wait the thread waits on the handles and on a probe, which is set when its piece has the
/// turn: it then either finds that its own wait is over, or confirms that it still waits.
/// </remarks>
[StackTraceHidden]
internal sealed class HandleWait(Piece piece, WaitKind kind, string what, HandleWait.Handles handles) : Wait(piece, kind, what)
{
    private const int MaxHandles = 63;

    /// <summary>Does what <see cref="SynchronizationContext.Wait"/> does, but lets the rest of the run go on.</summary>
    public static int Block(IntPtr[] all, bool waitAll, int milliseconds)
    {
        var thread = TrackedThread.Current;
        var canProbe = all.Length <= (waitAll ? 1 : MaxHandles);
        if (milliseconds == 0 || !canProbe || thread.Yielding is not { Turns.IsOver: false } piece)
            return RunContext.WaitInRealTime(all, waitAll, milliseconds);
        using var kept = thread.KeepTurn();
        var cause = CallStack.CauseOfWait();
        if (cause.IsLock)
            return RunContext.WaitInRealTime(all, waitAll, milliseconds);

        // The runtime takes real time off a timeout before it shows it, so that cannot be made exact. A test library's only guards.
        var isReal = cause.IsRealWork || CurrentRun.IsLeft || (milliseconds > 0 && !cause.IsInTestLibrary);
        var (task, handles) = (thread.TakeAwaitedTask(), new Handles(all, milliseconds));
        var wait = !isReal && milliseconds < 0 && cause.IsTask && task != 0
            ? new HandleWait(piece, WaitKind.Signalled, "a task", handles)
            {
                Resources = [task],
                EndsAtSignal = true,
                Condition = handles.Look,
                Owners = () => piece.Turns.Executing(task),
            }
            : new HandleWait(piece, isReal ? WaitKind.Real : WaitKind.Asked, cause.IsTask ? "a task" : "a signal", handles)
            {
                Condition = () => handles.Look() || handles.IsLate,
            };
        wait.Block();
        return handles.Finish();
    }

    public override void Outlive()
    {
        if (Kind == WaitKind.Signalled && Piece.Turns.Leftovers.StandStill)
            base.Outlive();
        else
            End(WaitEnd.Met);
    }

    protected override bool Park(TrackedThread thread, int milliseconds)
    {
        if (Kind == WaitKind.Signalled || handles.IsOver)
            return base.Park(thread, milliseconds);

        // When a signal comes is a matter of luck, so the piece still waits until it is asked.
        if (thread.ParkOr(Piece, handles.WaitWith))
            Piece.Turns.Wake(this);
        return true;
    }

    /// <summary>The handles and the real timeout of one wait.</summary>
    internal sealed class Handles(IntPtr[] all, int milliseconds)
    {
        private readonly long _start = RunMonitor.Milliseconds;
        private int _result = WaitHandle.WaitTimeout;

        public bool IsLate { get; private set; }

        public bool IsOver => IsLate || _result != WaitHandle.WaitTimeout;

        private int Rest => milliseconds < 0 ? milliseconds : (int)Math.Max(0, milliseconds - (RunMonitor.Milliseconds - _start));

        public bool Look() => Take(0) != WaitHandle.WaitTimeout;

        public int Finish() => Take(Rest);

        /// <summary>False if only the probe was set. When several are signalled the first wins, so that goes last.</summary>
        public bool WaitWith(IntPtr probe)
        {
            var result = RunContext.WaitInRealTime([.. all, probe], waitAll: false, Rest);
            (IsLate, _result) = (result == WaitHandle.WaitTimeout, result == all.Length ? _result : result);
            return IsOver;
        }

        private int Take(int timeout) =>
            _result != WaitHandle.WaitTimeout ? _result : _result = RunContext.WaitInRealTime(all, waitAll: false, timeout);
    }
}
