using System.Collections.Concurrent;

namespace VirtualClock.Schedules;

/// <summary>
/// A zone that a calendar defines for itself. Its id spells out the whole definition, <c>Name [change | change]</c>, so it goes
/// wherever a zone's name can, a saved file too.
/// </summary>
internal sealed class DefinedZone
{
    private const int MostRules = 200;
    private const int MostRemembered = 256;

    // A file names its zones again and again. Zones with one definition are equal, so forgetting them is harmless.
    private static readonly ConcurrentDictionary<string, Zone> Remembered = new();

    private readonly long[] _starts;
    private readonly long[] _offsets;
    private readonly (CompiledEntry Changes, long To)[] _rules;
    private readonly long _firstOffset;

    private DefinedZone(Observance[] observances)
    {
        var singles = observances.Where(each => each.Rule is null).OrderBy(each => each.Start.Ticks - each.From).ToList();
        (_starts, _offsets) = ([.. singles.Select(each => each.Start.Ticks - each.From)], [.. singles.Select(each => each.To)]);
        if (observances.Length - singles.Count > MostRules)
            throw new FormatException($"the zone has more than the limit of {MostRules} rules; keep those of the years that matter");
        _rules = [.. observances.Where(each => each.Rule is not null).Select(each => (Compile(each), each.To))];
        _firstOffset = observances
            .MinBy(each => each.Rule is null ? each.Start.Ticks : new RecurrenceRule(each.Rule, each.Start).Series.First)!.From;
    }

    public static bool IsDefinition(string name) => name.EndsWith(']') && name.Contains('[', StringComparison.Ordinal);

    /// <exception cref="FormatException">The changes make no zone.</exception>
    public static Zone Of(string name, IEnumerable<Observance> observances) => Parse(Spell(name, observances));

    /// <exception cref="FormatException">The text is no definition.</exception>
    public static Zone Parse(string text)
    {
        if (Remembered.TryGetValue(text, out var zone))
            return zone;
        var bracket = text.LastIndexOf('[');
        var (name, observances) = (text[..bracket].Trim(), Array.ConvertAll(text[(bracket + 1)..^1].Split('|'), Observance.Parse));
        var source = new DefinedZone(observances);
        zone = new Zone(Spell(name, observances), source.SpanAt)
        {
            DefinedName = name,
            RepeatsFrom = source._rules.Select(rule => rule.Changes.Due[0].RepeatsFrom).Append(source._starts.LastOrDefault()).Max(),
        };
        if (Remembered.Count >= MostRemembered)
            Remembered.Clear();
        return Remembered[text] = zone;
    }

    private static string Spell(string name, IEnumerable<Observance> observances) =>
        $"{name} [{string.Join(" | ", observances)}]".TrimStart();

    private static CompiledEntry Compile(Observance observance)
    {
        var rule = new RecurrenceRule(observance.Rule!, observance.Start);
        var cursor = default(Cursor);
        var fifth = Enumerable.Range(0, 4).Aggregate(rule.Series.First, (wall, _) => rule.Series.Next(wall + 1, Tick.End, ref cursor));
        if (rule.Parts.Frequency != Frequency.Yearly || (fifth != Tick.Never && fifth - rule.Series.First < 365 * Tick.Day))
            throw new FormatException($"'{rule.Expression}' is no yearly change of offset; write as in FREQ=YEARLY;BYMONTH=3;BYDAY=-1SU");
        return new VirtualDate("") { Due = [rule], ResolvedZone = Zone.Fixed("", observance.From) }.Compiled;
    }

    private (long Start, long End, long Offset) SpanAt(long utc)
    {
        var index = Array.BinarySearch(_starts, utc) is var found && found >= 0 ? found : ~found - 1;
        var (start, offset) = index < 0 ? (-ZoneSpan.Forever, _firstOffset) : (_starts[index], _offsets[index]);
        var end = _starts.Skip(index + 1).FirstOrDefault(at => at > utc, ZoneSpan.Forever);
        foreach (var (changes, to) in _rules)
        {
            end = Math.Min(end, changes.First(utc + 1, Math.Min(end, Tick.End)));
            if (changes.First(Math.Max(start + 1, 0), utc + 1) != Tick.Never)
                (start, offset) = (changes.Previous(utc + 1)!.Value.At.UtcTicks, to);
        }
        return (start, end, offset);
    }
}
