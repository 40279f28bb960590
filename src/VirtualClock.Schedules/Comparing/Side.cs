namespace VirtualClock.Schedules;

/// <summary>One of the two schedules of a comparison, as the parts that it is merged from.</summary>
internal sealed class Side(List<ISchedule> parts)
{
    /// <summary>Whether a week's times depend only on what the rules do in that week. Shifts and jitter reach into other weeks.</summary>
    public bool Repeats { get; } = parts.TrueForAll(part => part is VirtualDate { Compiled: { Steps.Max: 0, Move: 0, Jitter: 0 } });

    /// <summary>The entries of a schedule, and any parts that are schedules of the user's own.</summary>
    public static IEnumerable<ISchedule> Parts(ISchedule schedule) =>
        schedule is ICompositeSchedule composite ? composite.Parts.SelectMany(Parts) : [schedule];

    /// <summary>An entry without what has no bearing on its times, so that equal results have equal times.</summary>
    public static VirtualDate Timing(VirtualDate entry) => new("")
    {
        ResolvedZone = entry.ResolvedZone,
        Due = entry.Due,
        Omit = entry.Omit,
        Begin = entry.Begin,
        End = entry.End,
        Shift = entry.Shift,
        MaxShifts = entry.MaxShifts,
        MaxShift = entry.MaxShift,
        On = entry.On,
        Dst = entry.Dst,
        Coalesce = entry.Coalesce,
        Jitter = entry.Jitter,
        JitterSeed = entry.Jitter > TimeSpan.Zero ? entry.JitterSeed ?? entry.Id : null,
    };

    /// <summary>Both sides without the parts that they share, which cannot make a difference.</summary>
    public static (Side Before, Side After) Unshared(IEnumerable<ISchedule> before, IEnumerable<ISchedule> after)
    {
        var (old, next) = (before.SelectMany(Parts).ToLookup(Key), after.SelectMany(Parts).ToLookup(Key));
        return (Without(old, next), Without(next, old));

        static ISchedule Key(ISchedule part) => part is VirtualDate entry ? Timing(entry) : part;

        static Side Without(ILookup<ISchedule, ISchedule> own, ILookup<ISchedule, ISchedule> other) =>
            new([.. own.SelectMany(same => same.Skip(other[same.Key].Count()))]);
    }

    /// <summary>The entry, if the side is just one.</summary>
    public VirtualDate? Only => parts is [VirtualDate entry] ? entry : null;

    /// <summary>As <see cref="Matcher.Fingerprint"/>, for a side that <see cref="Repeats"/>. False if an entry begins or ends.</summary>
    public bool Describe(List<long> key, long from, long to)
    {
        foreach (var part in parts)
        {
            var entry = ((VirtualDate)part).Compiled;
            var isIdle = to <= entry.Begin || from >= entry.End;
            if (!isIdle && (from < entry.Begin || to > entry.End))
                return false;
            key.Add(isIdle ? long.MinValue : long.MaxValue);
            if (isIdle)
                continue;
            Add(entry.Due);
            Add(entry.Obstacles);
            Add(entry.Bounds);
        }
        return true;

        void Add(Matcher[] rules)
        {
            foreach (var rule in rules)
            {
                var cursor = default(Cursor);
                rule.Fingerprint(key, from, to, ref cursor);
            }
        }
    }

    public Reader Open(long from, long to) => new(
        (parts.Count == 1 ? parts[0] : new MergedSchedule(parts)).Occurrences(Zone.Utc.At(from), Zone.Utc.At(to)).GetEnumerator());

    /// <summary>A side's instants in order. Those of a single entry are read as ticks, without making occurrences.</summary>
    public sealed class Reader : IDisposable
    {
        private readonly IEnumerator<Occurrence> _occurrences;
        private readonly OccurrenceSource? _source;

        public Reader(IEnumerator<Occurrence> occurrences)
        {
            (_occurrences, _source) = (occurrences, occurrences as OccurrenceSource);
            Advance();
        }

        /// <summary>The present instant, or <see cref="Tick.Never"/> after the last.</summary>
        public long At { get; private set; }

        public DateTimeOffset Time => _occurrences.Current.At;

        public void Advance() => At = _source is not null
            ? _source.MoveNext() ? _source.At : Tick.Never
            : _occurrences.MoveNext() ? _occurrences.Current.At.UtcTicks : Tick.Never;

        public void Dispose() => _occurrences.Dispose();
    }
}
