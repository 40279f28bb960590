namespace VirtualClock.Schedules;

/// <summary>The half of the Earth whose <see cref="Season"/> is meant.</summary>
public enum Hemisphere
{
    /// <summary>Summer starts in June.</summary>
    Northern,

    /// <summary>Summer starts in December.</summary>
    Southern,
}
