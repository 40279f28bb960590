using System.Diagnostics;
using static VirtualClock.RuntimeInternals.Cancellation;

namespace VirtualClock.Ambient;

[Replaces(typeof(CancellationTokenSource))]
[StackTraceHidden]
internal static class CancellationShims
{
    public static CancellationTokenSource New(int milliseconds) =>
        milliseconds > 0 ? New(TimeSpan.FromMilliseconds(milliseconds)) : new(milliseconds);

    public static CancellationTokenSource New(TimeSpan delay) => new(delay, Timeouts.ProviderFor(delay));

    public static void Construct(CancellationTokenSource self, int milliseconds) =>
        Construct(self, TimeSpan.FromMilliseconds(milliseconds));

    public static void Construct(CancellationTokenSource self, TimeSpan delay) =>
        ConstructWithProvider(self, delay, Timeouts.ProviderFor(delay));

    public static void CancelAfter(CancellationTokenSource source, int milliseconds)
    {
        if (milliseconds >= 0)
            TakeOverTimer(source);
        source.CancelAfter(milliseconds);
    }

    public static void CancelAfter(CancellationTokenSource source, TimeSpan delay)
    {
        if (delay >= TimeSpan.Zero && delay <= TimerCall.MaxWait)
            TakeOverTimer(source);
        source.CancelAfter(delay);
    }

    // The source refuses to reset any timer but the system's.
    public static bool TryReset(CancellationTokenSource source)
    {
        if (TimerOf(source) is AmbientTimer timer && Interlocked.CompareExchange(ref TimerOf(source), null, timer) == timer)
            timer.Dispose();
        return source.TryReset();
    }

    // A source that was given a provider of its own keeps that provider's timer.
    private static void TakeOverTimer(CancellationTokenSource source)
    {
        if (CurrentRun.Clock is null || source.Token.IsCancellationRequested)
            return;
        var former = TimerOf(source);
        if (former is not null && former.GetType().Assembly != typeof(object).Assembly)
            return;
        AmbientTimer timer;
        using (ExecutionContext.SuppressFlow())
        {
            timer = new AmbientTimer(Cancel, source);
            timer.Change(Timeout.InfiniteTimeSpan, Timeout.InfiniteTimeSpan);
        }
        (Interlocked.CompareExchange(ref TimerOf(source), timer, former) == former ? former : timer)?.Dispose();
    }

    private static void Cancel(object? source)
    {
        try
        {
            ((CancellationTokenSource)source!).Cancel();
        }
        catch (ObjectDisposedException)
        {
            // It was disposed just as its time came. What its callbacks throw comes in an AggregateException.
        }
    }
}
