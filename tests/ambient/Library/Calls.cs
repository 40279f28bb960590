#if REWRITTEN
namespace VirtualClock.Ambient.Tests;
#else
namespace Library;
#endif

/// <summary>Loops of calls that return at once. They are compiled twice, to compare the shims with the real members.</summary>
public static class Calls
{
    public const int Times = 5_000;

    private static readonly object Gate = new();
    private static readonly SemaphoreSlim Permit = new(1);
    private static readonly ManualResetEvent Signal = new(true);
    private static readonly ReaderWriterLockSlim ReadWrite = new();

    public static (string Name, Action Loop)[] All { get; } =
    [
        ("DateTime.UtcNow", () =>
        {
            for (var i = 0; i < Times; i++)
                _ = DateTime.UtcNow;
        }),
        ("lock", () =>
        {
            for (var i = 0; i < Times; i++)
            {
                lock (Gate)
                    continue;
            }
        }),
        ("SemaphoreSlim", () =>
        {
            for (var i = 0; i < Times; i++, Permit.Release())
                Permit.Wait();
        }),
        ("WaitOne", () =>
        {
            for (var i = 0; i < Times; i++)
                Signal.WaitOne();
        }),
        ("a read lock", () =>
        {
            for (var i = 0; i < Times; i++, ReadWrite.ExitReadLock())
                ReadWrite.EnterReadLock();
        }),
    ];
}
