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

    /// <summary>The distance between firings, if it is the same all round the clock; else zero.</summary>
    public long Pace => IsEmpty || Fractions is not null ? 0
        : Hours != AllHours ? (IsPow2(Minutes) && IsPow2(Seconds) ? Spacing(Hours, 24) * Tick.Hour : 0)
        : Minutes != AllSixty ? (IsPow2(Seconds) ? Spacing(Minutes, 60) * Tick.Minute : 0)
        : Spacing(Seconds, 60) * Tick.Second;

    /// <summary>The first firing at or after a time of day, or a negative number. The set must not be empty.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long Next(long time) =>
        Fractions is null ? NextSecond((uint)((ulong)(time + Tick.Second - 1) / Tick.Second)) * Tick.Second : NextFraction(Fractions, time);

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

    // Values are evenly spaced round a dial if turning it by their mean distance changes nothing.
    private static int Spacing(ulong mask, int count) =>
        Math.DivRem(count, PopCount(mask)) is (var step, 0) && ((mask << step | mask >> (count - step)) & (1UL << count) - 1) == mask
            ? step
            : 0;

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
    private int NextSecond(uint time)
    {
        var hour = (int)(time / 3600);
        if ((Hours >> hour & 1) != 0)
        {
            var minute = (int)(time % 3600 / 60);
            var seconds = Seconds >> (int)(time % 60);
            if (seconds != 0 && (Minutes >> minute & 1) != 0)
                return (int)time + TrailingZeroCount(seconds);
            var minutes = Minutes >> (minute + 1);
            if (minutes != 0)
                return hour * 3600 + (minute + 1 + TrailingZeroCount(minutes)) * 60 + TrailingZeroCount(Seconds);
        }
        var hours = Hours >> (hour + 1);
        return hours == 0
            ? -1
            : (hour + 1 + TrailingZeroCount(hours)) * 3600 + TrailingZeroCount(Minutes) * 60 + TrailingZeroCount(Seconds);
    }

    private long NextFraction(BitSet fractions, long time)
    {
        var second = (uint)(time / Tick.Second);
        var part = fractions.Next((int)((time % Tick.Second + Unit - 1) / Unit));
        if (part != BitSet.None && NextSecond(second) == second)
            return second * Tick.Second + (long)part * Unit;
        var next = NextSecond(second + 1);
        return next < 0 ? -1 : next * Tick.Second + (long)fractions.Next(0) * Unit;
    }
}
