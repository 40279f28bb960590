namespace VirtualClock.Schedules;

/// <summary>A rule whose BYSETPOS picks among all the times of a week, a month or a year.</summary>
internal sealed class PickedExpansion(RecurrenceParts parts, RecurrenceDays days) : Expansion
{
    private readonly Times _times = new(parts);
    private readonly int[] _positions = Reachable(parts);

    public override long Next(long wall, long limit, ref Cursor cursor)
    {
        Span<int> found = stackalloc int[parts.Frequency == Frequency.Yearly ? 366 : 31];
        var lastDay = _positions.Length == 0 ? -1 : (int)(Math.Min(limit, Tick.End - 1) / Tick.Day);
        for (var day = (int)(wall / Tick.Day); (day = days.Next(day, lastDay, ref cursor)) <= lastDay;)
        {
            var (first, end) = days.PeriodOf(day);
            var next = Pick(found[..Collect(found, Math.Max(first, 0), Math.Min(end, Tick.Days), ref cursor)], wall);
            if (next != Tick.Never)
                return next;
            day = end;
        }
        return Tick.Never;
    }

    public override long ShapeOf(long midnight) => midnight + Tick.Day;

    // The third of two days a week never comes, which the search would find out only after centuries.
    private static int[] Reachable(RecurrenceParts parts)
    {
        var most = new Times(parts).Count * parts.Frequency switch
        {
            Frequency.Weekly => parts.Weekdays!.Length,
            Frequency.Monthly => parts.MonthDays?.Length ?? parts.Weekdays!.Sum(day => day.N == 0 ? 5 : 1),
            _ => 366,
        };
        return Array.FindAll(parts.Positions!, position => Math.Abs(position) <= most);
    }

    private int Collect(Span<int> found, int first, int end, ref Cursor cursor)
    {
        var count = 0;
        for (var day = first; day < end && (day = days.Next(day, end - 1, ref cursor)) < end; day++)
            found[count++] = day;
        return count;
    }

    private long Pick(ReadOnlySpan<int> found, long wall)
    {
        var (next, perDay) = (Tick.Never, _times.Count);
        foreach (var position in _positions)
        {
            var index = position > 0 ? position - 1 : found.Length * perDay + position;
            var at = index >= 0 && index < found.Length * perDay ? found[index / perDay] * Tick.Day + _times[index % perDay] : -1;
            if (at >= wall)
                next = Math.Min(next, at);
        }
        return next;
    }
}
