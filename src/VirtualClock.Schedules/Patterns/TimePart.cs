namespace VirtualClock.Schedules;

/// <summary>The part of a time that a question is about.</summary>
public enum TimePart
{
    /// <summary>The date and the time of day.</summary>
    Both,

    /// <summary>The date alone.</summary>
    Date,

    /// <summary>The time of day alone.</summary>
    Time,
}
