using BenchmarkDotNet.Attributes;
using VirtualClock.Testing;

namespace VirtualClock.Benchmarks;

/// <summary>Parses a diagram, plays it and compares the result. There is no peer: time and memory should grow as the events do.</summary>
public class CompareMarble
{
    private string _diagram = "";

    [Params(10_000, 100_000)]
    public int Events { get; set; }

    [GlobalSetup]
    public void SetUp()
    {
        _diagram = string.Concat(Enumerable.Repeat("a-b(cd) 5ms ", Events / 4));
        Agreement.Check(Events, Marble.Parse(_diagram).Count);
    }

    [Benchmark]
    public void ParseAndCompare() => MarbleTest.Run(m => m.Expect(m.Cold(_diagram)).ToBe(_diagram));
}
