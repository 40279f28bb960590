namespace VirtualClock;

/// <summary>
/// What a stream does with occurrences whose time passed while the machine slept, the clock was set forward, the application was
/// down or the consumer was busy.
/// </summary>
public enum MissedOccurrences
{
    /// <summary>Delivers them all at once, in order.</summary>
    All,

    /// <summary>Delivers the latest of each id, so a frequent entry does not hide a rare one.</summary>
    Latest,

    /// <summary>Drops them. The latest of an id is still delivered if it is within <see cref="StreamOptions.Grace"/>.</summary>
    None,
}
