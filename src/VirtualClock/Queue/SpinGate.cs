using System.Runtime.CompilerServices;

namespace VirtualClock;

/// <summary>A lock for a few instructions that call no user code: one atomic operation, where a monitor takes two. Not reentrant.</summary>
internal struct SpinGate
{
    private int _taken;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Scope Enter(ref SpinGate gate)
    {
        if (Interlocked.Exchange(ref gate._taken, 1) != 0)
            gate.EnterContended();
        return new Scope(ref gate._taken);
    }

    private void EnterContended()
    {
        var spinner = default(SpinWait);
        do
            spinner.SpinOnce();
        while (Volatile.Read(ref _taken) != 0 || Interlocked.Exchange(ref _taken, 1) != 0);
    }

    public readonly ref struct Scope(ref int taken)
    {
        private readonly ref int _taken = ref taken;

        public void Dispose() => Volatile.Write(ref _taken, 0);
    }
}
