namespace VirtualClock.Schedules;

/// <summary>What runs when under one flag.</summary>
/// <param name="flag">The flag, or null for the entries that have none.</param>
internal sealed class Resource(string? flag)
{
    private readonly StepMap<Load> _loads = new(new Load(0, int.MaxValue, -1));

    public string? Flag => flag;

    /// <summary>The first instant in [from, to) at which one more with this <c>parallel</c> cannot run, or never.</summary>
    public long FirstBusy(long from, long to, int parallel) => _loads.FirstAtLeast(from, to, parallel);

    /// <summary>The first instant from <paramref name="time"/> on at which it can.</summary>
    public long FirstFree(long time, int parallel) => _loads.FirstBelow(time, parallel);

    /// <summary>How many run at a busy instant, and the number of the one among them that tolerates the fewest.</summary>
    public (int Running, int Strictest) At(long time)
    {
        var load = _loads[time];
        return (load.Running, load.Strictest);
    }

    public void Take(Decision holder, int number) => _loads.Update(
        holder.Start,
        holder.Finish,
        above: -1,
        new Load(1, holder.Entry.Parallel, number),
        static (load, added) => (added.Limit <= load.Limit ? added : load) with { Running = load.Running + 1 });

    /// <summary>A newcomer fits where the height is below its own <c>parallel</c>.</summary>
    private readonly record struct Load(int Running, int Limit, int Strictest) : IHasHeight
    {
        public long Height => Running < Limit ? Running : int.MaxValue;
    }
}
