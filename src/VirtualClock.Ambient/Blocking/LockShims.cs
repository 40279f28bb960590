using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace VirtualClock.Ambient;

#if NET9_0_OR_GREATER
[Replaces(typeof(Lock))]
[Replaces(typeof(Lock.Scope))]
[StackTraceHidden]
internal static class LockShims
{
    private static readonly LockKind Kind = new("a Lock", static (gate, milliseconds) => ((Lock)gate).TryEnter(milliseconds));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Enter(Lock gate)
    {
        if (Locks.Caller is { } thread)
            Locks.Enter(thread, Box(gate), Kind, Timeout.InfiniteTimeSpan);
        else
            gate.Enter();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lock.Scope EnterScope(Lock gate) => Locks.Caller is null ? gate.EnterScope() : EnterScopeInRun(gate);

    public static bool TryEnter(Lock gate) => Locks.Caller is null ? gate.TryEnter() : TryEnter(gate, 0);

    public static bool TryEnter(Lock gate, int milliseconds) => Locks.Caller is { } thread && milliseconds >= -1
        ? Locks.Enter(thread, Box(gate), Kind, TimeSpan.FromMilliseconds(milliseconds))
        : gate.TryEnter(milliseconds);

    public static bool TryEnter(Lock gate, TimeSpan timeout) =>
        Locks.Caller is { } thread ? Locks.Enter(thread, Box(gate), Kind, timeout) : gate.TryEnter(timeout);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Exit(Lock gate)
    {
        gate.Exit();
        if (Locks.Caller is { } thread)
            Locks.Exited(thread, Box(gate), gate.IsHeldByCurrentThread);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Dispose(ref Lock.Scope scope)
    {
        scope.Dispose();
        if (Locks.Caller is { } thread)
            FindExited(thread);
    }

    private static object Box<T>(T gate) => gate!;

    private static Lock.Scope EnterScopeInRun(Lock gate)
    {
        Enter(gate);
        var scope = gate.EnterScope();
        gate.Exit();
        return scope;
    }

    // A scope does not show its lock.
    private static void FindExited(TrackedThread thread)
    {
        if (thread.Locks.FindLast(static held => held is Lock { IsHeldByCurrentThread: false }) is { } gate)
            Locks.Exited(thread, gate, isStillHeld: false);
    }
}
#endif

[Replaces(typeof(ReaderWriterLockSlim))]
[StackTraceHidden]
internal static class ReaderWriterLockShims
{
    private static readonly LockKind Read = new("a read lock", static (gate, wait) => ((ReaderWriterLockSlim)gate).TryEnterReadLock(wait));
    private static readonly LockKind Write =
        new("a write lock", static (gate, wait) => ((ReaderWriterLockSlim)gate).TryEnterWriteLock(wait));

    private static readonly LockKind Upgradeable =
        new("an upgradeable read lock", static (gate, wait) => ((ReaderWriterLockSlim)gate).TryEnterUpgradeableReadLock(wait));

    public static void EnterReadLock(ReaderWriterLockSlim gate) => TryEnterReadLock(gate, Timeout.Infinite);

    public static bool TryEnterReadLock(ReaderWriterLockSlim gate, int milliseconds) =>
        Locks.Caller is { } thread ? Enter(thread, gate, Read, milliseconds) : gate.TryEnterReadLock(milliseconds);

    public static bool TryEnterReadLock(ReaderWriterLockSlim gate, TimeSpan timeout) =>
        Locks.Caller is { } thread ? Locks.Enter(thread, gate, Read, timeout, waitsItsTurn: true) : gate.TryEnterReadLock(timeout);

    public static void EnterWriteLock(ReaderWriterLockSlim gate) => TryEnterWriteLock(gate, Timeout.Infinite);

    public static bool TryEnterWriteLock(ReaderWriterLockSlim gate, int milliseconds) =>
        Locks.Caller is { } thread ? Enter(thread, gate, Write, milliseconds) : gate.TryEnterWriteLock(milliseconds);

    public static bool TryEnterWriteLock(ReaderWriterLockSlim gate, TimeSpan timeout) =>
        Locks.Caller is { } thread ? Locks.Enter(thread, gate, Write, timeout) : gate.TryEnterWriteLock(timeout);

    public static void EnterUpgradeableReadLock(ReaderWriterLockSlim gate) => TryEnterUpgradeableReadLock(gate, Timeout.Infinite);

    public static bool TryEnterUpgradeableReadLock(ReaderWriterLockSlim gate, int milliseconds) =>
        Locks.Caller is { } thread ? Enter(thread, gate, Upgradeable, milliseconds) : gate.TryEnterUpgradeableReadLock(milliseconds);

    public static bool TryEnterUpgradeableReadLock(ReaderWriterLockSlim gate, TimeSpan timeout) => Locks.Caller is { } thread
        ? Locks.Enter(thread, gate, Upgradeable, timeout, waitsItsTurn: true)
        : gate.TryEnterUpgradeableReadLock(timeout);

    public static void ExitReadLock(ReaderWriterLockSlim gate)
    {
        gate.ExitReadLock();
        Exited(gate);
    }

    public static void ExitWriteLock(ReaderWriterLockSlim gate)
    {
        gate.ExitWriteLock();
        Exited(gate);
    }

    public static void ExitUpgradeableReadLock(ReaderWriterLockSlim gate)
    {
        gate.ExitUpgradeableReadLock();
        Exited(gate);
    }

    private static bool Enter(TrackedThread thread, ReaderWriterLockSlim gate, LockKind kind, int milliseconds) => milliseconds < -1
        ? kind.TryEnter(gate, milliseconds)
        : Locks.Enter(thread, gate, kind, TimeSpan.FromMilliseconds(milliseconds), waitsItsTurn: !ReferenceEquals(kind, Write));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Exited(ReaderWriterLockSlim gate)
    {
        if (Locks.Caller is { } thread)
            Locks.Exited(thread, gate, gate.IsReadLockHeld || gate.IsWriteLockHeld || gate.IsUpgradeableReadLockHeld, isShared: true);
    }
}

/// <remarks>The runtime calls a factory under a monitor. The shim enters that first, where the run sees it.</remarks>
[Replaces(typeof(Lazy<>))]
[Replaces(typeof(LazyInitializer))]
[StackTraceHidden]
internal static class LazyShims
{
    public static T Value<T>(Lazy<T> lazy) => BlockingCall.MayBeInRun && !lazy.IsValueCreated ? Create(lazy) : lazy.Value;

    public static T EnsureInitialized<T>(ref T target, ref bool isInitialized, ref object? gate)
    {
        using var held = Hold(Volatile.Read(ref isInitialized), ref gate);
        return LazyInitializer.EnsureInitialized(ref target, ref isInitialized, ref gate);
    }

    public static T EnsureInitialized<T>(ref T target, ref bool isInitialized, ref object? gate, Func<T> factory)
    {
        using var held = Hold(Volatile.Read(ref isInitialized), ref gate);
        return LazyInitializer.EnsureInitialized(ref target, ref isInitialized, ref gate, factory);
    }

    public static T EnsureInitialized<T>(ref T? target, ref object? gate, Func<T> factory)
        where T : class
    {
        using var held = Hold(Volatile.Read(ref target) is not null, ref gate);
        return LazyInitializer.EnsureInitialized(ref target, ref gate, factory);
    }

    private static T Create<T>(Lazy<T> lazy)
    {
        var gate = Locks.Caller is null ? null : RuntimeInternals.MonitorOf(lazy);
        using var held = Hold(gate is null, ref gate);
        return lazy.Value;
    }

    private static Held Hold(bool isNeedless, ref object? gate) =>
        new(isNeedless || Locks.Caller is null ? null : Synchronized.Enter(Interlocked.CompareExchange(ref gate, new(), null) ?? gate));

    private readonly struct Held(object? gate) : IDisposable
    {
        public void Dispose()
        {
            if (gate is not null)
                Synchronized.Exit(gate);
        }
    }
}
