using System.Runtime.InteropServices;

namespace VirtualClock.Schedules;

/// <summary>
/// Counts the instants that only one of two schedules has. It goes week by week, and a week in which every rule behaves as in an earlier
/// one has that one's counts, so 28 years of a job that runs every minute cost a few weeks.
/// </summary>
internal sealed class TimeComparer(Side before, Side after)
{
    private const long Week = 7 * Tick.Day;
    private const long MostSteps = 30_000_000;

    // Below this, listing a week is cheaper than describing it.
    private const long FewestWorthSkipping = 30;

    private readonly Dictionary<string, (long Gained, long Lost)> _weeks = [];
    private readonly List<long> _key = [];
    private long _gained;
    private long _lost;
    private long _steps;
    private DateTimeOffset? _firstGained;
    private DateTimeOffset? _firstLost;

    private bool StopsAtFirst { get; init; }

    /// <summary>Without an end it compares a year, and goes on to 28 years only if that year shows no difference.</summary>
    public static TimeDifference Compare(
        IEnumerable<ISchedule> before, IEnumerable<ISchedule> after, DateTimeOffset from, DateTimeOffset? to)
    {
        var (old, next) = Side.Unshared(before, after);
        var whole = to ?? TimeDifference.After(from, Tick.WeekdayYears);
        if (old.Only is { } first && next.Only is { } second && IsRespelled(first, second, from.UtcTicks, whole.UtcTicks))
            return new TimeDifference(from, whole);
        var comparer = new TimeComparer(old, next);
        var end = to ?? TimeDifference.After(from, 1);
        var reached = comparer.Count(from.UtcTicks, end.UtcTicks);
        if (to is null && reached == end.UtcTicks && comparer._gained + comparer._lost == 0)
            reached = comparer.Count(reached, (end = whole).UtcTicks);
        return new TimeDifference(from, reached < end.UtcTicks ? Zone.WithOffset(reached, from.Offset.Ticks) : end)
        {
            Gained = comparer._gained,
            Lost = comparer._lost,
            FirstGained = comparer._firstGained,
            FirstLost = comparer._firstLost,
            IsCutShort = reached < end.UtcTicks,
        };
    }

    // Omit rules, shifts and jitter make weeks differ. But the same ones do the same to the same due times, which are quick to compare.
    private static bool IsRespelled(VirtualDate old, VirtualDate next, long from, long to)
    {
        var entry = old.Compiled;
        if (entry is { Obstacles: [], Move: 0, Jitter: 0 } || Side.Timing(old with { Due = next.Due }) != Side.Timing(next))
            return false;
        var reach = entry.Steps.Reach + entry.Steps.Margin + Math.Abs(entry.Move) + entry.Jitter;
        var (comparer, end) = (new TimeComparer(Bare(old), Bare(next)) { StopsAtFirst = true }, Math.Min(to + reach, Tick.End - 1));
        return comparer.Count(Math.Max(from - reach, 0), end) == end && comparer._gained + comparer._lost == 0;

        static Side Bare(VirtualDate each) =>
            new([new VirtualDate("") { ResolvedZone = each.ResolvedZone, Due = each.Due, Dst = each.Dst }]);
    }

    /// <summary>Counts [from, to), and gives the instant up to which it did.</summary>
    private long Count(long from, long to)
    {
        if (!before.Repeats || !after.Repeats)
            return List(from, to);
        for (var weeks = 1L; from < to;)
        {
            // A sparse stretch is listed whole, and the next is longer. Growing slowly bounds the cost of meeting a dense one.
            var (end, steps) = (Math.Min(from - from % Week + weeks * Week, to), _steps);
            if (end - from == Week && weeks == 1 && _steps > 0 && Describe(from, end) is { } key)
            {
                if (_weeks.TryGetValue(key, out var known))
                {
                    (_gained, _lost, from) = (_gained + known.Gained, _lost + known.Lost, end);
                    continue;
                }
                var (gained, lost) = (_gained, _lost);
                from = List(from, end);
                _weeks[key] = (_gained - gained, _lost - lost);
            }
            else
            {
                from = List(from, end);
            }
            if (from < end)
                break;
            weeks = _steps - steps < weeks * FewestWorthSkipping && _steps < MostSteps / 100 ? Math.Min(weeks * 2, 32) : 1;
        }
        return from;
    }

    private string? Describe(long from, long to)
    {
        _key.Clear();
        return from >= Week && to <= Tick.End - Week && before.Describe(_key, from, to) && after.Describe(_key, from, to)
            ? new string(MemoryMarshal.Cast<long, char>(CollectionsMarshal.AsSpan(_key)))
            : null;
    }

    private long List(long from, long to)
    {
        using var old = before.Open(from, to);
        using var next = after.Open(from, to);
        while (Math.Min(old.At, next.At) is var at && at < to)
        {
            if (++_steps > MostSteps || (StopsAtFirst && _gained + _lost > 0))
                return at;
            var (isOld, isNew) = (old.At == at, next.At == at);
            if (!isNew && _lost++ == 0)
                _firstLost = old.Time;
            if (!isOld && _gained++ == 0)
                _firstGained = next.Time;
            if (isOld)
                old.Advance();
            if (isNew)
                next.Advance();
        }
        return to;
    }
}
