using System.Reactive.Linq;
using BenchmarkDotNet.Attributes;
using VirtualClock.Testing;

namespace VirtualClock.Benchmarks;

/// <summary>The README's marble test, whole. There is no peer.</summary>
public class PlainMarble
{
    [Benchmark]
    public void Search() => Play();

    public static void Play() => MarbleTest.Run(m =>
    {
        var keys = m.Cold("-a--b-c---|");
        m.Expect(keys.Throttle(m.Time("--|"), m.Clock)).ToBe("---a----c-|");
        m.ExpectSubscriptions(keys).ToBe("^---------!");
    });
}
