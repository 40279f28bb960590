using System.Runtime.CompilerServices;

namespace VirtualClock.Schedules;

/// <summary>
/// The schedule of one cron string. Applications parse a string to ask it once, so <see cref="Next"/> searches the masks as they are,
/// and the entry that does all else is built on first use.
/// </summary>
internal sealed class CronSchedule : ICompositeSchedule
{
    private readonly string _expression;
    private readonly Zone _zone;
    private readonly int? _seed;
    private readonly CronDialect _dialect;
    private readonly ClockChanges _changes;
    private readonly bool _hasTimes;
    private Masks _masks;

    public CronSchedule(string expression, CronDialect? dialect, string? zone, int? seed)
    {
        var fields = default(CronFields);
        (_expression, _seed, _dialect) = (expression, seed, CronParser.Parse(expression, dialect, seed, ref fields));
        var fallback = Zone.Find(zone);
        _zone = fields.Rare?.Zone ?? fallback;
        // An interval has no times of day.
        _hasTimes = fields.HasTimes;
        if (fields.TryGetPlainDays(ref _masks.Days))
            _masks.Weekly = _masks.Days.Weekly;
        else
            _masks.RareDays = fields.ToDays();
        _changes = _dialect.Changes(fields.Repeating);
        (_masks.Hours, _masks.Minutes, _masks.Seconds) = ((uint)fields[CronUnit.Hour], fields[CronUnit.Minute], fields.FiringSeconds);
        _masks.Ends = _masks.Times.Ends;
    }

    public IEnumerable<ISchedule> Parts => [Compiled.Source];

    private CompiledEntry Compiled =>
        field ??= new VirtualDate(_expression) { Due = [new CronRule(_expression, _dialect, _seed)], ResolvedZone = _zone }.Compiled;

    public IEnumerable<Occurrence> Occurrences(DateTimeOffset from, DateTimeOffset to) => Compiled.Source.Occurrences(from, to);

    public Occurrence? Next(DateTimeOffset after)
    {
        var (from, cursor) = (after.UtcTicks + 1, default(Cursor));
        if (!_hasTimes)
            return Compiled.Next(from);
        DateTimeOffset at;
        if (_zone == Zone.Utc)
        {
            if (_masks.NextWall(from, Tick.End, ref cursor) is not (< Tick.End and var next))
                return null;
            at = new DateTimeOffset(next, TimeSpan.Zero);
        }
        else
        {
            if (_changes.Next(ref _masks, _zone, from, Tick.End, ref cursor) is not (< Tick.End and var next))
                return null;
            at = Zone.WithOffset(next, cursor.Span.Offset);
        }
        return new Occurrence(_expression, at, at);
    }

    public Occurrence? Previous(DateTimeOffset before) => Compiled.Previous(before.UtcTicks);

    public override string ToString() => Compiled.Source.ToString();

    private struct Masks : IWallRule
    {
        public ulong Seconds;
        public ulong Minutes;
        public uint Hours;
        public uint Weekly;
        public PlainDays Days;
        public FieldDays? RareDays;
        public DayEnds Ends;

        public readonly TimeSet Times => new(Hours, Minutes, Seconds);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly long NextWall(long wall, long limit, ref Cursor cursor)
        {
            var from = Ends.FirstDay(wall);
            var day = Weekly != 0 ? PlainDays.NextWeekday(Weekly, from)
                : RareDays is null ? Days.Next(from)
                : RareDays.Next(from, Tick.Days, ref cursor);
            return Times.On(day, wall, Ends);
        }
    }
}
