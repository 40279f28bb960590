using System.Reactive.Linq;
using BenchmarkDotNet.Attributes;
using Shouldly;
using VirtualClock.Testing;

namespace VirtualClock.Benchmarks;

/// <summary>Whole sweeps of one operator: 10,000 runs that pass, and a failure with its shrinking. There is no peer.</summary>
public class SweptMarbles
{
    private const int Runs = 10_000;

    private static readonly SourceOptions Long = new() { MaxLength = 100 };

    [Benchmark]
    public void Contract() => MarbleTest.Sweep(Runs, m => m.Expect(m.AnyHot(1, 2, 3).Throttle(m.Time("---|"), m.Clock)).ToKeepContract());

    [Benchmark]
    public void Endless() => MarbleTest.Sweep(Runs, m => m.Expect(m.AnyHot(1, 2, 3).Sample(m.Time("---|"), m.Clock)).ToKeepContract());

    [Benchmark]
    public void Model() => MarbleTest.Sweep(Runs, m =>
    {
        var (keys, pause) = (m.AnyCold("a", "b", "c"), m.Time("---|"));
        m.Expect(keys.Throttle(_ => Observable.Timer(pause, m.Clock))).ToEqual(keys.Throttle(pause, m.Clock));
    });

    /// <summary>The failure needs ten events, so most of what shrinking tries is in vain.</summary>
    [Benchmark]
    public Exception Shrinking() => Should.Throw<ShouldAssertException>(() => MarbleTest.Sweep(Runs, m => m
        .Expect(m.AnyCold(Long, "a", "b", "c").Throttle(m.Time("---|"), m.Clock)).ToSatisfy(sent => sent.Count < 10)));
}
