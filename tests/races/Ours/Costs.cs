using System.Collections.Concurrent;
using System.Diagnostics;
using System.Reactive.Linq;
using System.Reactive.Subjects;
using System.Threading.Channels;

namespace VirtualClock.Ambient.Tests;

/// <summary>Times loops that do nothing but pass switch points, outside any sweep.</summary>
internal sealed class Costs
{
    private const int Repeats = 200_000;
    private const int Rounds = 150;

    private readonly object _gate = new();
    private readonly int[] _cells = new int[16];
    private volatile int _flag;
    private long _count;

    /// <summary>Prints a line for each loop: its name, and the nanoseconds of one pass in the fastest round.</summary>
    public static void Print()
    {
        var costs = new Costs();
        Action[] loops = [costs.Lock, costs.Atomic, costs.VolatileField, Dictionary, ChannelItem, Await, RxItem, costs.FieldAndArray];
        var best = Array.ConvertAll(loops, _ => double.MaxValue);
        for (var round = 0; round < Rounds; round++)
        {
            for (var i = 0; i < loops.Length; i++)
            {
                var watch = Stopwatch.StartNew();
                loops[i]();
                best[i] = Math.Min(best[i], watch.Elapsed.TotalNanoseconds / Repeats);
            }
        }
        foreach (var (loop, time) in loops.Zip(best))
            Console.WriteLine(FormattableString.Invariant($"{loop.Method.Name} {time:F2}"));
    }

    private static void Dictionary()
    {
        var map = new ConcurrentDictionary<int, int>();
        for (var i = 0; i < Repeats; i++)
            map[i % 16] = map.GetOrAdd(i % 16, 0) + 1;
    }

    private static void ChannelItem()
    {
        var channel = Channel.CreateUnbounded<int>();
        for (var i = 0; i < Repeats && channel.Writer.TryWrite(i); i++)
            channel.Reader.TryRead(out _);
    }

    private static void Await()
    {
        Loop().Wait();

        static async Task Loop()
        {
            for (var i = 0; i < Repeats; i++)
                await Step(i);
        }

        static async Task<bool> Step(int number) => await Task.FromResult(number > 0);
    }

    private static void RxItem()
    {
        using var subject = new Subject<int>();
        using var subscription = subject.Where(number => number >= 0).Select(number => number + 1).Synchronize().Subscribe();
        for (var i = 0; i < Repeats; i++)
            subject.OnNext(i);
    }

    private void Lock()
    {
        for (var i = 0; i < Repeats; i++)
        {
            lock (_gate)
                _count++;
        }
    }

    private void Atomic()
    {
        for (var i = 0; i < Repeats; i++)
            Interlocked.Increment(ref _count);
    }

    private void VolatileField()
    {
        for (var i = 0; i < Repeats; i++)
            _flag = _flag + 1;
    }

    private void FieldAndArray()
    {
        for (var i = 0; i < Repeats; i++)
            _count += _cells[i % 16]++;
    }
}
