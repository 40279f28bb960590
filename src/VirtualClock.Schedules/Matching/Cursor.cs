namespace VirtualClock.Schedules;

/// <summary>
/// What one search remembers about one rule: the zone interval and the month that it was last in.
/// Rules stay immutable because this lives with the caller. The default value remembers nothing.
/// </summary>
internal struct Cursor
{
    public ZoneSpan Span;
    public CalendarMonth Month;
    public uint Days;
}
