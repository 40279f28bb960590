using System.Reactive.Disposables;

namespace VirtualClock.Ambient;

/// <summary>
/// The rewriter puts these around the calls of a socket that block. In a run that has started threads, such a call may be a server's,
/// which lasts for ever, or be waiting for one. So it gives up the turn, and holds the clock as an awaited call does.
/// </summary>
internal static class BlockingIo
{
    public static object? Enter() => Begin(isListener: false);

    public static object? EnterListening() => Begin(isListener: true);

    public static void Exit(object? scope) => ((IDisposable?)scope)?.Dispose();

    // Others could not see the locks of a piece that has left the run.
    private static IDisposable? Begin(bool isListener)
    {
        if (Locks.Caller is not { Locks.Count: 0, Yielding: { Doubt: 0, Turns.Run: { } run } piece } thread
            || !RunThread.AnyIn(run) || CurrentRun.IsLeft)
        {
            return null;
        }
        var (hold, kept) = (IoHold.Of(run.Clock), thread.KeepTurn());
        hold.Count(isListener, +1);
        thread.CollectQueued();
        Runner.Start(run.Turns.Finish(piece));
        return Disposable.Create(() =>
        {
            run.Turns.Add(piece, isFromOutside: true);
            thread.AwaitTurn(piece);
            hold.Count(isListener, -1);
            kept.Dispose();
        });
    }
}
