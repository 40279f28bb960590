namespace VirtualClock.Schedules;

/// <summary>Cron's <c>W</c>: the day from Monday to Friday that is nearest to a day of the month, without leaving the month.</summary>
/// <param name="Day">The day; negative days count from the end.</param>
/// <param name="Back">Days to go back afterwards, but not past the 1st, as in Quartz's <c>LW-2</c>.</param>
/// <param name="Clamps">Whether a day that the month lacks means its last day, as in Quartz.</param>
internal readonly record struct NearestWeekday(int Day, int Back, bool Clamps)
{
    public uint Mask(in CalendarMonth month)
    {
        var index = Day < 0 ? month.Length + Day : (Clamps ? Math.Min(Day, month.Length) : Day) - 1;
        if (index < 0 || index >= month.Length)
            return 0;
        index = ((month.First + index) % 7) switch
        {
            5 => index == 0 ? 2 : index - 1,
            6 => index == month.Length - 1 ? index - 2 : index + 1,
            _ => index,
        };
        return 1u << Math.Max(index - Back, 0);
    }
}
