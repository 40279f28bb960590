namespace VirtualClock.Schedules;

/// <summary>An action at one instant.</summary>
/// <typeparam name="T">The type of the payload.</typeparam>
/// <param name="Action">The action, with its name and payload.</param>
/// <param name="At">When it happens, with the offset of the schedule's zone.</param>
public readonly record struct TimedAction<T>(DailyAction<T> Action, DateTimeOffset At)
{
    /// <summary>The action's name and the time in ISO 8601.</summary>
    public override string ToString() => $"{Action?.Name} {TimeText.Iso(At)}";
}
