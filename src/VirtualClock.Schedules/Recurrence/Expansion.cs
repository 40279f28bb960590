namespace VirtualClock.Schedules;

/// <summary>
/// The wall-clock readings that a rule's FREQ, INTERVAL and BY parts give. Each is worked out from the calendar, never by walking from
/// the start, so a late one costs the same as an early one. Immutable and thread-safe.
/// </summary>
internal abstract class Expansion
{
    public static Expansion Of(RecurrenceParts parts, long start)
    {
        var days = new RecurrenceDays(parts, (int)(start / Tick.Day));
        return parts is { Positions: not null, Frequency: > Frequency.Daily }
            ? new PickedExpansion(parts, days)
            : new SteppedExpansion(parts, days, start);
    }

    /// <summary>The first reading from one on, which is not before the start. It may be <see cref="Tick.Never"/> past the limit.</summary>
    public abstract long Next(long wall, long limit, ref Cursor cursor);

    /// <summary>Days that have readings and the same shape have them at the same times. A shape of a day or more is never shared.</summary>
    public abstract long ShapeOf(long midnight);

    /// <summary>
    /// The n-th reading from the start on. It may be <see cref="Tick.Never"/> past the limit. Whole days are counted once for each shape.
    /// </summary>
    public long Nth(long start, long n, long limit)
    {
        var (counts, cursor) = (new Dictionary<long, int>(), default(Cursor));
        for (var wall = Next(start, Tick.End, ref cursor); wall < Tick.End && wall <= limit;)
        {
            var midnight = wall - wall % Tick.Day;
            var shape = midnight >= start ? ShapeOf(midnight) : Tick.Day;
            if (counts.TryGetValue(shape, out var count) && count < n)
            {
                (n, wall) = (n - count, Next(midnight + Tick.Day, Tick.End, ref cursor));
                continue;
            }
            for (count = 0; wall < midnight + Tick.Day; count++, wall = Next(wall + Tick.Second, Tick.End, ref cursor))
            {
                if (--n == 0)
                    return wall;
            }
            if (shape < Tick.Day)
                counts[shape] = count;
        }
        return Tick.Never;
    }

    /// <summary>The times within a day, or within a shorter period, in order. BYSETPOS counts these.</summary>
    protected sealed class Times(RecurrenceParts parts)
    {
        private readonly int[] _hours = parts.Frequency > Frequency.Hourly ? parts.Hours! : [0];
        private readonly int[] _minutes = parts.Frequency > Frequency.Minutely ? parts.Minutes! : [0];
        private readonly int[] _seconds = parts.Frequency > Frequency.Secondly ? Array.FindAll(parts.Seconds!, second => second < 60) : [0];

        public int Count => _hours.Length * _minutes.Length * _seconds.Length;

        public TimeSet All => new(RecurrenceParts.Mask(_hours, 24), RecurrenceParts.Mask(_minutes, 60), RecurrenceParts.Mask(_seconds, 60));

        public long this[int index] => _hours[index / _seconds.Length / _minutes.Length] * Tick.Hour
            + _minutes[index / _seconds.Length % _minutes.Length] * Tick.Minute + _seconds[index % _seconds.Length] * Tick.Second;
    }
}
