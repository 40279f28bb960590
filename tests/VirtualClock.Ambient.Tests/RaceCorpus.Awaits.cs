using System.Reactive.Subjects;
using System.Threading.Channels;

namespace VirtualClock.Ambient.Tests;

// Awaits, channels, cancellation, timers and streams.
public static partial class RaceCorpus
{
    public static async Task LostUpdateAcrossYield(bool isMended)
    {
        var balance = 0;
        await Twice(async () =>
        {
            var seen = Volatile.Read(ref balance);
            await Task.Yield();
            _ = isMended ? Interlocked.Increment(ref balance) : Interlocked.Exchange(ref balance, seen + 1);
        });
        Check(balance == 2, "A deposit was lost.");
    }

    public static async Task AwaitThatCompletesAtOnce(bool isMended)
    {
        var (gate, loads) = (new SemaphoreSlim(isMended ? 1 : 2), 0);
        await Twice(async () =>
        {
            await gate.WaitAsync();
            if (loads == 0)
            {
                await Task.CompletedTask;
                loads++;
            }
            gate.Release();
        });
        Check(loads == 1, "It was loaded twice.");
    }

    public static async Task ThreeSwitchesAcrossYields(bool isMended)
    {
        var (gate, order) = (new SemaphoreSlim(isMended ? 1 : 2), "");
        await Both(() => Write('a'), () => Write('b'));
        Check(order != "aaaabbbaabbb", "The one bad order came up.");

        async Task Write(char letter)
        {
            await gate.WaitAsync();
            for (var i = 0; i < 6; i++)
            {
                order += letter;
                await Task.Yield();
            }
            gate.Release();
        }
    }

    public static async Task ResultSetTwice(bool isMended)
    {
        var reply = new TaskCompletionSource<int>();
        await Twice(() =>
        {
            if (isMended)
                reply.TrySetResult(1);
            else if (!reply.Task.IsCompleted)
                reply.SetResult(1);
        });
    }

    public static Task WaitToReadThenRead(bool isMended)
    {
        var channel = Channel.CreateUnbounded<int>();
        channel.Writer.TryWrite(1);
        channel.Writer.Complete();
        return Twice(async () =>
        {
            if (await channel.Reader.WaitToReadAsync())
                Check(channel.Reader.TryRead(out _) || isMended, "Another reader took the item.");
        });
    }

    public static Task WriteAfterComplete(bool isMended)
    {
        var (channel, gate, isClosed) = (Channel.CreateUnbounded<int>(), new object(), false);
        return Both(
            () => LockedIf(isMended, gate, () => Check(Volatile.Read(ref isClosed) || channel.Writer.TryWrite(1), "An item was refused.")),
            () => LockedIf(isMended, gate, () =>
            {
                Volatile.Write(ref isClosed, true);
                channel.Writer.Complete();
            }));
    }

    public static Task CancelAfterDispose(bool isMended)
    {
        CancellationTokenSource? current = new();
        return Both(
            () => (isMended ? Interlocked.Exchange(ref current, null) : Volatile.Read(ref current))?.Cancel(),
            () => Interlocked.Exchange(ref current, null)?.Dispose());
    }

    public static async Task TimeoutRacesReply(bool isMended)
    {
        var (state, outcomes) = (0, 0);
        await Twice(async () =>
        {
            await Task.Delay(50);
            if (Volatile.Read(ref state) == 0 && (Interlocked.Exchange(ref state, 1) == 0 || !isMended))
                Interlocked.Increment(ref outcomes);
        });
        Check(outcomes == 1, "It both timed out and succeeded.");
    }

    public static async Task SubscribeWhileSubjectSends(bool isMended)
    {
        var (prices, gate, seen) = (new BehaviorSubject<int>(1), new object(), 0);
        await Both(
            () => LockedIf(isMended, gate, () => prices.OnNext(2)),
            () => LockedIf(isMended, gate, () =>
            {
                seen = prices.Value;
                var isReplay = true;
                prices.Subscribe(price => (seen, isReplay) = (isReplay ? seen : price, false));
            }));
        Check(seen == 2, "A price fell between the snapshot and the subscription.");
    }

    public static async Task SnapshotThenSubscribe(bool isMended)
    {
        var (changes, gate, version, seen) = (new Subject<int>(), new object(), 0, 0);
        await Both(
            () => LockedIf(isMended, gate, () => changes.OnNext(version = 1)),
            () => LockedIf(isMended, gate, () =>
            {
                seen = version;
                changes.Subscribe(next => seen = next);
            }));
        Check(seen == 1, "A change was missed.");
    }
}
