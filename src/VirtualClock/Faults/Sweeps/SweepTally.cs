using System.Globalization;

namespace VirtualClock;

/// <summary>Counts the runs of the sweeps that the code which called <see cref="FaultSweep.Tally"/> starts, until it is disposed.</summary>
public sealed class SweepTally : IDisposable
{
    private static readonly AsyncLocal<SweepTally?> Innermost = new();

    private readonly SweepTally? _outer = Innermost.Value;
    private readonly HashSet<(Delegate Test, long Fingerprint)> _orders = [];

    internal SweepTally() => Innermost.Value = this;

    /// <summary>How often a test was run. The runs that shrink a failure do not count.</summary>
    public int Runs { get; private set; }

    /// <summary>How many different orders of tasks and timers those runs had.</summary>
    public int DistinctOrders => _orders.Count;

    internal static SweepTally? Current => Innermost.Value;

    /// <summary>Stops counting. The counts stay.</summary>
    public void Dispose()
    {
        if (Innermost.Value == this)
            Innermost.Value = _outer;
    }

    /// <summary>For example <c>1,000 runs tried 214 distinct orders.</c></summary>
    public override string ToString() => string.Create(
        CultureInfo.InvariantCulture,
        $"{Runs:N0} {(Runs == 1 ? "run" : "runs")} tried {DistinctOrders:N0} distinct {(DistinctOrders == 1 ? "order" : "orders")}.");

    internal void Add(Delegate test, long fingerprint)
    {
        lock (_orders)
        {
            Runs++;
            _orders.Add((test, fingerprint));
        }
        _outer?.Add(test, fingerprint);
    }
}
