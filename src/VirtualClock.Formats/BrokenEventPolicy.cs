namespace VirtualClock.Formats;

/// <summary>What becomes of a calendar in which an event or a to-do has a mistake.</summary>
public enum BrokenEventPolicy
{
    /// <summary>The whole calendar is refused with a <see cref="ScheduleFileException"/>.</summary>
    Refuse,

    /// <summary>The rest is read, and <see cref="ScheduleFile.Faults"/> names what was skipped.</summary>
    Skip,
}
