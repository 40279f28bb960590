namespace VirtualClock.Schedules;

/// <summary>
/// The attempts of a shift: attempt n is n steps along a clock. Calendar days use the entry's wall clock, elapsed time UTC.
/// </summary>
/// <param name="Size">One step, in ticks.</param>
/// <param name="Max">The most steps, under both limits; zero if nothing is shifted.</param>
/// <param name="Clock">The zone on whose wall clock the steps are equal.</param>
internal readonly record struct ShiftSteps(long Size, int Max, Zone Clock)
{
    /// <summary>The greatest distance on that clock.</summary>
    public long Reach => Math.Abs(Size) * Max;

    /// <summary>More than a distance on that clock can differ from elapsed time.</summary>
    public long Margin => Clock.IsFixed ? 0 : 2 * Tick.Day;

    public static ShiftSteps Of(VirtualDate entry) => Of(entry, entry.Shift ?? Shift.Omit);

    /// <summary>The steps of a shift under an entry's limits.</summary>
    public static ShiftSteps Of(VirtualDate entry, Shift shift)
    {
        var size = Tick.Of(shift.Step);
        var max = size == 0 ? 0 : Math.Min(entry.MaxShifts, Tick.Of(entry.MaxShift ?? TimeSpan.MaxValue) / Math.Abs(size));
        return new ShiftSteps(size, (int)max, shift.IsCalendarDays ? entry.ResolvedZone : Zone.Utc);
    }

    /// <summary>The instants that are tried for a due time, as far as the calendar goes.</summary>
    public IEnumerable<long> Attempts(long due)
    {
        var (wall, size, clock) = (Clock.ToLocal(due), Size, Clock);
        return Enumerable.Range(1, Max).Select(n => clock.ToUtc(wall + n * size)).TakeWhile(at => at is >= 0 and < Tick.End);
    }
}
