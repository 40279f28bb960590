namespace VirtualClock.Schedules;

/// <summary>A rule's times of day. <c>hour: 10</c> matches from 10:00 to 10:59, but fires only at 10:00.</summary>
/// <param name="Matches">The times that it matches.</param>
/// <param name="Fires">The times at which it fires.</param>
/// <param name="Repeating">Whether it fires in both passes of a repeated hour.</param>
internal readonly record struct DayTimes(TimeSet Matches, TimeSet Fires, bool Repeating);
