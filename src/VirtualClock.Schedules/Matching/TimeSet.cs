using System.Runtime.CompilerServices;
using static System.Numerics.BitOperations;

namespace VirtualClock.Schedules;

/// <summary>
/// Times of day, as one mask per field. Fractions lists parts of a second, each <c>Unit</c> ticks long; without it the unit is a second.
/// A time is in the set anywhere in an allowed unit, and the set fires at the start of each.
/// </summary>
internal readonly record struct TimeSet(ulong Hours, ulong Minutes, ulong Seconds, BitSet? Fractions = null, int Unit = (int)Tick.Second)
{
    public const ulong AllHours = (1UL << 24) - 1;
    public const ulong AllSixty = (1UL << 60) - 1;

    public static readonly TimeSet WholeDay = new(AllHours, AllSixty, AllSixty);
    public static readonly TimeSet Midnight = new(1, 1, 1);

    public bool IsEmpty => Hours == 0 || Minutes == 0 || Seconds == 0 || Fractions is { IsEmpty: true };

    public bool IsWholeDay => Hours == AllHours && Minutes == AllSixty && Seconds == AllSixty && Fractions is null;

    /// <summary>The first and the last firing of a day. The set must not be empty.</summary>
    public DayEnds Ends
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => new(
            (TrailingZeroCount(Hours) * 3600 + FirstInHour) * Tick.Second + (Fractions?.Next(0) ?? 0L) * Unit,
            (Log2(Hours) * 3600 + Log2(Minutes) * 60 + Log2(Seconds)) * Tick.Second + (Fractions?.Last ?? 0L) * Unit);
    }

    private int FirstInHour => TrailingZeroCount(Minutes) * 60 + TrailingZeroCount(Seconds);

    /// <summary>The first firing at or after a time of day, or a negative number. The set must not be empty.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long Next(long time) => NextOrTomorrow(time) is < Tick.Day and var next ? next : -1;

    /// <summary>The reading of the first firing on a day that is not before a reading, or <see cref="Tick.Never"/> for no day.</summary>
    /// <param name="day">A day from <see cref="DayEnds.FirstDay"/> on.</param>
    /// <param name="wall">The reading.</param>
    /// <param name="ends">This set's <see cref="Ends"/>.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long On(int day, long wall, in DayEnds ends)
    {
        if (day == DaySet.None)
            return Tick.Never;
        var midnight = day * Tick.Day;
        return midnight + (wall - midnight <= ends.First ? ends.First : NextOrTomorrow(wall - midnight));
    }

    /// <summary>Whether a time of day is in the set. The answer is the same for every time before <paramref name="until"/>.</summary>
    public bool Probe(long time, out long until)
    {
        until = Tick.Day;
        var second = (int)(time / Tick.Second);
        if (!Probe(Hours, AllHours, second / 3600, 24, Tick.Hour, time, ref until)
            || !Probe(Minutes, AllSixty, second / 60 % 60, 60, Tick.Minute, time, ref until)
            || !Probe(Seconds, AllSixty, second % 60, 60, Tick.Second, time, ref until))
        {
            return false;
        }
        if (Fractions is null)
            return true;
        var part = (int)(time % Tick.Second / Unit);
        var contains = Fractions.Contains(part);
        until = second * Tick.Second + Math.Min((long)(contains ? Fractions.NextMissing(part) : Fractions.Next(part)) * Unit, Tick.Second);
        return contains;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool Probe(ulong mask, ulong all, int value, int count, long unit, long time, ref long until)
    {
        if (mask == all)
            return true;
        var rest = mask >> value;
        var contains = (rest & 1) != 0;
        until = time - time % unit + Math.Min(TrailingZeroCount(contains ? ~rest : rest), count - value) * unit;
        return contains;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private long NextOrTomorrow(long time) => Fractions is { } fractions
        ? NextFraction(this, fractions, time)
        : NextSecond((uint)((ulong)(time + Tick.Second - 1) / Tick.Second)) * Tick.Second;

    // A day or more if none is left. Where a random time falls among the firings cannot be predicted, so nothing here jumps.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int NextSecond(uint time)
    {
        var (minutes, second) = Math.DivRem(time, 60);
        var (hour, minute) = Math.DivRem(minutes, 60);
        var toSecond = TrailingZeroCount(Seconds >> (int)second);
        // A count of 64 zeros means that nothing is left, which clears the bit of the present minute, and then of the present hour.
        var toMinute = TrailingZeroCount(Minutes >> (int)minute & ~((ulong)toSecond >> 6));
        var toHour = TrailingZeroCount((Hours | 3UL << 24) >> (int)hour & ~((ulong)toMinute >> 6));
        var inHour = Branchless.Choose(
            toMinute == 0, (int)(minute * 60 + second) + toSecond, ((int)minute + toMinute) * 60 + TrailingZeroCount(Seconds));
        return ((int)hour + toHour) * 3600 + Branchless.Choose(toHour == 0, inHour, FirstInHour);
    }

    // It takes a copy, so that a caller's set can stay in registers.
    private static long NextFraction(TimeSet set, BitSet fractions, long time)
    {
        var second = (uint)(time / Tick.Second);
        var part = fractions.Next((int)((time % Tick.Second + set.Unit - 1) / set.Unit));
        return part != BitSet.None && set.NextSecond(second) == second
            ? second * Tick.Second + (long)part * set.Unit
            : set.NextSecond(second + 1) * Tick.Second + (long)fractions.Next(0) * set.Unit;
    }
}

/// <summary>The first and the last firing of a day, as times of day. With them, most searches need not look at the times between.</summary>
internal readonly record struct DayEnds(long First, long Last)
{
    /// <summary>The first day that has a firing left at a wall-clock reading.</summary>
    public int FirstDay(long wall) => (int)((ulong)(wall + (Tick.Day - 1 - Last)) / Tick.Day);
}
