namespace VirtualClock.Schedules;

/// <summary>Fires at every instant that another rule matches, so that the one search also finds literal matches.</summary>
internal sealed class LiteralMatcher(Matcher rule) : Matcher(rule.Zone)
{
    public override long RepeatsFrom => rule.RepeatsFrom;

    public override long Next(long from, long to, ref Cursor cursor)
    {
        to = Math.Min(to, Math.Max(from, RepeatsFrom) + Tick.Cycle);
        for (var time = from; time < to;)
        {
            if (rule.Probe(time, out var until, ref cursor))
                return time;
            time = until;
        }
        return Tick.Never;
    }

    public override void Fingerprint(List<long> key, long from, long to, ref Cursor cursor) => rule.Fingerprint(key, from, to, ref cursor);
}
