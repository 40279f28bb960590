namespace VirtualClock.Schedules;

/// <summary>A whole entry without shifts as one rule of another. With jitter, it matches just the instants at which it occurs.</summary>
internal sealed class NestedMatcher(CompiledEntry entry) : Matcher(entry.Zone)
{
    private readonly Matcher[] _rules = [.. entry.Due, .. entry.Omit];

    public CompiledEntry Entry => entry;

    public override long RepeatsFrom => entry.End < Tick.End ? Math.Min(entry.End + entry.Jitter, Tick.Never)
        : entry.Jitter > 0 ? Tick.Never
        : Math.Max(entry.Begin, _rules.Max(rule => rule.RepeatsFrom));

    public override long Next(long from, long to, ref Cursor cursor) => entry.First(from, to);

    public override bool Probe(long time, out long until, ref Cursor cursor)
    {
        if (entry.Jitter > 0)
            return base.Probe(time, out until, ref cursor);
        until = time < entry.Begin ? entry.Begin : Tick.Never;
        if (!entry.InBounds(time) || !new Cover(entry.Due).Covers(time, out until))
            return false;
        var omitted = new Cover(entry.Omit).Covers(time, out var omittedUntil);
        until = Math.Min(Math.Min(until, omittedUntil), entry.End);
        return !omitted;
    }

    public override void Fingerprint(List<long> key, long from, long to, ref Cursor cursor)
    {
        if (entry.Jitter > 0 || from < entry.Begin || to > entry.End)
        {
            base.Fingerprint(key, from, to, ref cursor);
            return;
        }
        key.Add(-2);
        foreach (var rule in _rules)
        {
            var own = default(Cursor);
            rule.Fingerprint(key, from, to, ref own);
        }
    }
}
