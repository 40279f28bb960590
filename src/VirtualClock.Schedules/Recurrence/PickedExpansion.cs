namespace VirtualClock.Schedules;

/// <summary>A rule whose BYSETPOS picks among all the times of a week, a month or a year.</summary>
internal sealed class PickedExpansion(RecurrenceParts parts, RecurrenceDays days) : Expansion
{
    private readonly Times _times = new(parts);
    private readonly int[] _positions = parts.Positions!;

    public override long Next(long wall, long limit, ref Cursor cursor)
    {
        Span<int> found = stackalloc int[parts.Frequency == Frequency.Yearly ? 366 : 31];
        var lastDay = (int)(Math.Min(limit, Tick.End - 1) / Tick.Day);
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
